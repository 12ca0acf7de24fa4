/** What the bundled solvers take and refuse before a run. */
import { expect, test } from "vitest";
import { loadSolver } from "../../src/index.js";

test("HiGHS takes an advanced option, which its list of names leaves out, and checks the value", async () => {
  const { checkOptions } = await loadSolver("highs");
  await expect(checkOptions({ presolve_rule_off: 4096 })).resolves.toBeUndefined();
  await expect(checkOptions({ presolve_rule_off: -1 })).rejects.toThrow(/refuses -1 for presolve_rule_off/);
});

test("HiGHS says why it has no threads option", async () => {
  await expect((await loadSolver("highs")).checkOptions({ threads: 4 })).rejects.toThrow(/has one thread/);
});

test.each(["highs", "glpk"])("%s refuses a path, which would pass for a native build", async (name) => {
  await expect(loadSolver(name, { path: "/usr/bin/solver" })).rejects.toThrow(/is bundled, so it takes no path/);
});
