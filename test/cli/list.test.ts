import { expect, test } from "vitest";
import { runCli } from "../support/environment.js";

test("shows every kind, and says which solvers are missing", () => {
  const { status, stdout } = runCli(["list"], { env: { ...process.env, PATH: "" } });
  expect(status).toBe(0);
  for (const line of [/^ {2}FH /m, /^ {2}symmetry +H\* /m, /^ {2}highs +\d/m, /^ {2}cbc +not found/m, /upper=5\.\.20/])
    expect(stdout).toMatch(line);
});

test("--json of one kind", () => {
  const listing = JSON.parse(runCli(["list", "cuts", "--json"]).stdout);
  expect(Object.keys(listing)).toEqual(["cuts"]);
  expect(listing.cuts.find(({ name }) => name === "triangle")).toMatchObject({ strategies: ["FH"], inAll: [] });
});

test("an unknown kind is refused", () => {
  expect(runCli(["list", "solver"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "solvers"'),
  });
});
