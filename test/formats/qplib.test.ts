import { expect, test } from "vitest";
import { read, sampleText } from "./models.js";

const sample = sampleText("qplib");

test("the sample is the LP sample's model", () => {
  expect(read(sample, "t.qplib")).toEqual(read(sampleText("lp"), "t.lp"));
});

test("the symmetric convention doubles the entries off the diagonal, and only those", () => {
  expect(read(sample, "t.qplib", { symmetric: true }).objective).toMatchObject({ "x*x": 0.5, "x*y": 4, "y*z": -2 });
});

test("comments need no mark, and may begin with a number", () => {
  const unmarked = sample.replaceAll("# ", "").replace("1 1 1\n", "1 1 1 4 lines follow\n% note\n\n");
  expect(read(unmarked, "t.qplib")).toEqual(read(sample, "t.qplib"));
});

test("a file without rows may lack the list of row names", () => {
  const text = "t\nQBN\nMinimize\n2\n1\n2 1 6\n-1\n0\n0\n1e19\n0\n0\n0\n0\n0\n";
  for (const ending of ["", "0\n"])
    expect(read(text + ending, "t.qplib").objective).toEqual({ x1: -1, x2: -1, "x1*x2": 3 });
});

test.each([
  ["4 # variables", "1000000000000", /line 5: 1000000000000 variables are more than the limit of 5000000/],
  ["3 # constraints", "1e12", /line 6: .*rows are more than the limit/],
  ["4 # quadratic", "1e12 #", /line 7: .*more than the file could hold/],
  ["4 # quadratic", "5 #", /line 12: expected 3 value.* that line 7 announces/],
  ["4 # quadratic", "3 #", /line 11: .*is a count above it wrong/],
  ["4 # variables", "-4", /line 5: .*not a whole number/],
  ["3 2 -2", "5 2 -2", /line 10: variable index 5 is outside 1 to 4/],
  ["3 4 1", "0 4 1", /line 26: row index 0 is outside 1 to 3/],
  ["3 2 -2", "3 2 NaN", /line 10: expected a number/],
  ["3 2 -2", "3 2 1e999", /line 10: .*finite/],
  ["3 1.5", "3 1,5", /line 16: .*decimal point/],
  ["3 1.5", "2 1.5", /line 16: variable 2 is listed twice/],
  ["4 2\n", "4 3\n", /line 47: a variable type is 0, 1 or 2/],
  ["QGL", "QXL", /line 3: expected a type code/],
  ["maximize", "4", /line 4: expected minimize or maximize/],
  ["2 y", "2 x", /line 56: two variables are named "x"/],
  ["3 # constraint names", "2", /line 62: .*after the last section/],
])("%j as %j is refused with its line", (before, after, message) => {
  expect(() => read(sample.replace(before, after), "t.qplib")).toThrow(message);
});
