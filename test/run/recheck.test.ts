import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, expect, test, vi } from "vitest";
import { runHere } from "./in-process.js";
import { recheck } from "../../harness/recheck/index.js";
import { formatResultsCsv } from "../../harness/store/csv.js";
import { deriveRows } from "../../harness/store/derive.js";
import { runCli, scratchFolder } from "../support/environment.js";
import { stored, tiny, writeStudy } from "./studies.js";

const matrices = [{ strategies: "G" }, { strategies: "H", stage: "bound" }];
const study = writeStudy({ instances: tiny([1]), matrices });
const PACKED = "results/study/solutions.json.gz";
beforeAll(async () => expect((await runHere(study)).status).toBe(0));
vi.spyOn(console, "error").mockImplementation(() => {});

/** What a repository would hold, after `edit` has changed the solved row or the bound's. */
function cloned(edit = () => {}, derive = deriveRows) {
  const clone = writeStudy({ instances: tiny([1]), matrices }, scratchFolder());
  mkdirSync(join(clone, "results/study"), { recursive: true });
  for (const file of ["results/study/run.json", PACKED]) cpSync(join(study, file), join(clone, file));
  const { rows } = stored(study);
  edit(...rows);
  writeFileSync(join(clone, "results/study/results.csv"), formatResultsCsv(derive(rows)));
  return clone;
}
const check = (clone, sample = 0) => recheck(join(clone, "results/study"), { sample, seed: 1 });
const asEdited = (rows) => rows;

test("honest results pass, also after a clone has taken them over", async () => {
  const clone = cloned();
  const passed = { differences: [], unchecked: [expect.stringContaining("outside the 2 jobs")] };
  expect(await check(clone, 9)).toMatchObject(passed);
  expect((await runHere(clone)).stderr).toContain("Took over 2 rows");
  expect(readFileSync(join(clone, PACKED))).toEqual(readFileSync(join(study, PACKED)));
});

test.each([
  ["a hash", (solved) => (solved.instance_hash = "0a"), /instance_hash is 0a/],
  ["a name", (solved) => (solved.instance = "other"), /no such instance/],
  ["a published value", (solved) => (solved.published = 1e6), /published is 1000000, not empty/],
  ["an objective", (solved) => (solved.objective += 1), /objective is -?\d+, not/],
  ["a gap", (_, bound) => (bound.root_gap /= 2), /H\/none.*root_gap is/],
  ["a bound, but not its gap", (_, bound) => (bound.lp_bound -= 1), /H\/none.*root_gap is/],
  [
    "a bound beyond a solution",
    (solved, bound) => (bound.lp_bound = solved.objective + 1),
    /H\/none.*LP bound .* passes/,
  ],
  [
    "a status",
    (solved) => Object.assign(solved, { dual_bound: solved.objective - 9, tolerance: 1e-4 }),
    /called optimal/,
  ],
])("an edit of %s is named without a rerun", async (_, edit, message) => {
  expect((await check(cloned(edit, asEdited))).differences.join("\n")).toMatch(message);
});

test.each([
  [0.99, 0],
  [1, 1],
])("an optimum whose bound is %d of the objective's step short gives %d differences", async (gap, count) => {
  const clone = cloned((solved) => (solved.dual_bound = solved.objective - gap));
  expect((await check(clone)).differences).toEqual(Array(count).fill(expect.stringMatching(/called optimal/)));
});

test.each([1, -1])("an LP bound that is moved by %d with its gaps is found by the sample", async (step) => {
  const clone = cloned((_, bound) => (bound.lp_bound += step));
  expect((await check(clone)).differences).toEqual([]);
  expect((await check(clone, 2)).differences).toEqual([expect.stringMatching(/H\/none.*run again, \w+ LP bound/)]);
});

test("a bound that a limit left weak is no alarm, but one that is too strong is", async () => {
  const stopped = (step) => (solved, bound) => {
    Object.assign(solved, { status: "time_limit", dual_bound: solved.lp_bound });
    Object.assign(bound, { status: "time_limit", lp_settled: "no", lp_bound: bound.lp_bound + step });
  };
  const { differences, unchecked } = await check(cloned(stopped(-5)), 2);
  expect([differences, unchecked[0]]).toEqual([[], expect.stringMatching(/what a limit shaped.*2 rows/)]);
  expect((await check(cloned(stopped(1)), 2)).differences).toHaveLength(1);
});

test("a solver that is missing leaves the other jobs to be run again", async () => {
  const clone = cloned((solved) => Object.assign(solved, { solver: "gone", job_id: "0" }));
  writeStudy(
    { instances: tiny([1]), matrices, solvers: ["glpk", { name: "gone", use: "cbc", path: "./none" }] },
    clone,
  );
  const found = await recheck(join(clone, "results/study"), {
    sample: 2,
    seed: 1,
    config: join(clone, "miqp-bench.yaml"),
  });
  expect(found.differences).toEqual([]);
  expect(found.unchecked.join("\n")).toMatch(/not stored: 1 row[^]*cannot be run here.*none[^]*outside the 1 job /);
});

test("the command names a row whose solution is infeasible, and exits with 1", () => {
  const clone = cloned();
  const text = gunzipSync(readFileSync(join(clone, PACKED))).toString();
  writeFileSync(join(clone, PACKED), gzipSync(text.replace(/ \d+\\n"/, ' 99\\n"')));
  const { status, stdout } = runCli(["recheck", "results/study", "--sample", "0"], { cwd: clone });
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^differs: .*G\/none.*infeasible: .* = 99[^]*1 of 2 rows differ/),
  ]);
});
