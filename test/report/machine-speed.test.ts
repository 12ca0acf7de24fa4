import { expect, test } from "vitest";
import { combineResults } from "../../harness/report/study.js";
import { createRandom } from "../../src/random.js";
import { timed } from "./studies.js";

/** An execution for each slowness, all under one CPU name. Its calibration times scatter by up to `noise` each way. */
function runOn(slownesses, { samples = 30, noise = 1.3, seed = 1, cell = "G/none" } = {}) {
  const random = createRandom(seed);
  const executions = slownesses.map((slowness) => ({
    cpu: "Test CPU",
    calibrationSeconds: Array.from({ length: samples }, () => 0.05 * slowness * noise ** (2 * random.fraction() - 1)),
  }));
  return { source: cell, rows: timed(cell, [1, 2]), info: { name: "study", plannedJobs: 2, executions } };
}

const cautionsOf = (...runs) => combineResults(runs).cautions;
const slower = (ratio) => [expect.stringContaining(`its calibration job took ${ratio} times as long`)];

test("a run resumed on a slower or faster machine of the same name draws a caution, with the largest ratio", () => {
  expect(cautionsOf(runOn([1, 1.8], { noise: 1.01 }))).toEqual(slower("1.8"));
  expect(cautionsOf(runOn([3, 1, 2], { noise: 1.01 }))).toEqual(slower("3.0"));
  expect(cautionsOf(runOn([1, 2]))).toHaveLength(1);
});

test("so do two runs in one report", () => {
  expect(cautionsOf(runOn([1], { noise: 1 }), runOn([2], { noise: 1, cell: "H/none" }))).toEqual(slower("2.0"));
});

test("a small difference, a few samples and the noise among many like tasks draw none", () => {
  expect(cautionsOf(runOn([1, 1.2], { noise: 1 }))).toEqual([]);
  expect(cautionsOf(runOn([1, 2], { samples: 4 }))).toEqual([]);
  for (let seed = 0; seed < 20; seed++) expect(cautionsOf(runOn(Array(50).fill(1), { samples: 12, seed }))).toEqual([]);
});

test("unlike time limits draw a caution only if the report shows both cells", () => {
  const rows = [...timed("G/none", [1]), ...timed("H/none", [1]).map((row) => ({ ...row, time_limit: 999 }))];
  const runs = [{ source: "study", rows }];
  expect(combineResults(runs).cautions).toEqual([expect.stringContaining("Time limits differ")]);
  expect(combineResults(runs, ["G/*"]).cautions).toEqual([]);
});
