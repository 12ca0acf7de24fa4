import { expect, test } from "vitest";
import { readProblem } from "../../src/index.js";
import { read, written } from "./models.js";

const text = (sense, objective, rows, bounds = "t free", rest = "") =>
  `${sense}\n ${objective}\nst\n q: ${rows}\n c: x + y <= 4\nbounds\n x <= 3\n y <= 3\n ${bounds}\ngen\n x y ${rest}\nend`;

test.each([
  ["min", "t", "- t + [ x * y ] <= 0", { "x*y": 1 }, 0],
  ["max", "t", "- t + [ x * y ] >= 0", { "x*y": 1 }, 0],
  ["min", "t", "t - 2 x - [ x * y ] = 5", { x: 2, "x*y": 1 }, 5],
  ["max", "t", "t - 2 x - [ x * y ] = 5", { x: 2, "x*y": 1 }, 5],
  ["min", "x - 3 t + 1", "2 t + 4 x + [ x * y ] <= 6", { x: 7, "x*y": 1.5 }, -8],
  ["max", "- t + [ 2 x^2 ]/2", "2 <= t - [ x * y ] <= 9", { "x*x": 1, "x*y": -1 }, -2],
])("%s %s with %s is folded", (sense, objective, row, terms, constant) => {
  const model = read(text(sense, objective, row), "t.lp");
  expect([model.objective, model.constant]).toEqual([terms, constant]);
  expect(model.rows).toEqual({ c: [-Infinity, { x: 1, y: 1 }, 4] });
  expect(model.bounds).toEqual({ x: [0, 3], y: [0, 3] });
});

test("bounds that cannot bind are no obstacle", () => {
  expect(read(text("min", "t", "- t + [ x * y ] = 0", "t <= 9"), "t.lp").objective).toEqual({ "x*y": 1 });
});

test.each([
  ["the row is slack in the objective's direction", text("max", "t", "- t + [ x * y ] <= 0")],
  ["the cost is negative and the row slack", text("min", "- t", "- t + [ x * y ] <= 0")],
  ["its lower bound may bind", text("min", "t", "- t - [ x * y ] <= 0", "t >= 0")],
  ["its upper bound may bind", text("min", "t", "- t + [ x * y ] <= 0", "-inf <= t <= 8")],
  ["it is fixed", text("min", "t", "- t + [ x * y ] <= 0", "t = 2")],
  ["it is an integer", text("min", "t", "- 2 t + [ x * y ] <= 0", "t free", "t")],
  ["it is in another row", text("min", "t", "- t + [ x * y ] <= 0\n d: t >= 1")],
  ["it is in a product", text("min", "t", "- t + [ x * t ] <= 0")],
  ["it is in the objective's products", text("min", "t + [ t * x ]/2", "- t + [ x * y ] <= 0")],
  ["it has no cost", text("min", "x", "- t + [ x * y ] <= 0")],
  ["the row can never hold", text("min", "t", "3 <= t - [ x * y ] <= 2")],
])("a variable is not folded when %s", (_, model) => {
  const { rows, bounds } = read(model, "t.lp");
  expect([Object.keys(rows), Object.keys(bounds)]).toEqual([
    expect.arrayContaining(["q"]),
    expect.arrayContaining(["t"]),
  ]);
});

test("a bound in the way is named in a warning", () => {
  const { warnings } = read(text("min", "t", "- t - [ x * y ] <= 0", "t >= 0"), "t.lp");
  expect(warnings).toEqual([expect.stringMatching(/row q .*declare it free/)]);
});

test.each(["lp", "mps", "qplib"])("folding works in .%s", (format) => {
  const problem = readProblem(text("max", "t", "- t + [ x * y ] >= 0", "t free", "t"), "t.lp");
  problem.variables[0].integer = false;
  expect(read(written(problem, format), `t.${format}`)).toMatchObject({ sense: "max", objective: { "x*y": 1 } });
});
