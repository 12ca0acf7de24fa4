/** Does nightly tracking cry wolf, and does it see one? Real runs of one config: unchanged, then with planted faults. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readResults, type StoredResults } from "../harness/store/read-results.js";
import type { Finding } from "../harness/track/compare/finding.js";
import { compareResults, regressionsOf } from "../harness/track/compare/index.js";
import { findSteps } from "../harness/track/steps.js";
import { family, PLANT_VARIABLE, SLOWDOWN, solver, strategy, type Plant } from "./alarms-plugin.js";

const RERUNS = 20;
const MOST_ALARMS = 1;

const CLI = fileURLToPath(new URL("../harness/cli/main.js", import.meta.url));
const CONFIG = {
  name: "alarms",
  plugins: [fileURLToPath(new URL("alarms-plugin.js", import.meta.url))],
  instances: [
    { generate: { family: "mixed", integers: 3, continuous: 2, upper: 5, seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] } },
  ],
  strategies: ["G", strategy.name, "FH"],
  cuts: ["none", family.name],
  solvers: [solver.name],
  timeLimit: 30,
  workers: 1,
};

function run(config: string, out: string, plant: Plant): StoredResults {
  const { status, stderr } = spawnSync(process.execPath, [CLI, "run", config, "--out", out, "--no-report"], {
    encoding: "utf8",
    env: { ...process.env, [PLANT_VARIABLE]: plant },
  });
  if (status !== 0) throw new Error(`the run into ${out} ended with status ${status}:\n${stderr}`);
  return readResults(out);
}

function alarmsBetween(older: StoredResults, newer: StoredResults): Finding[] {
  return regressionsOf(compareResults(older, newer));
}

function print(findings: Finding[]): void {
  for (const { kind, subject, summary } of findings) console.log(`  ${kind}: ${subject}: ${summary}`);
}

function staysQuiet(runs: StoredResults[]): boolean {
  const alarms = runs.slice(1).map((newer, before) => alarmsBetween(runs[before], newer));
  const count = alarms.filter(({ length }) => length > 0).length;
  console.log(`Unchanged: ${count} of ${RERUNS} reruns raised an alarm (target: at most ${MOST_ALARMS})`);
  print(alarms.flat());
  const pairs = runs.flatMap((older) =>
    runs.filter((newer) => newer !== older).map((newer) => alarmsBetween(older, newer)),
  );
  const steps = findSteps(runs).filter(({ verdict }) => verdict !== "note");
  console.log(`  ${pairs.filter(({ length }) => length > 0).length} of all ${pairs.length} ordered pairs of runs did`);
  console.log(`  ${steps.length} steps in their history`);
  print(steps);
  return count <= MOST_ALARMS;
}

/** The target is for the run before, as on a real night. The other runs show how much of that was luck. */
function catches(
  title: string,
  runs: StoredResults[],
  planted: StoredResults,
  names: (found: Finding) => boolean,
): boolean {
  const alarms = runs.map((older) => alarmsBetween(older, planted));
  const caught = alarms.at(-1)!.some(names);
  console.log(`${title}: ${caught ? "caught and named" : "missed"} (target: caught and named)`);
  print(alarms.at(-1)!);
  const placed = findSteps([...runs, planted]).some((step) => step.run === runs.length && names(step));
  console.log(`  named against ${alarms.filter((found) => found.some(names)).length} of ${runs.length} unchanged runs`);
  console.log(`  ${placed ? "placed" : "not placed"} at its run in the history`);
  return caught;
}

export async function alarmsBenchmark(): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), "miqp-bench-alarms-"));
  try {
    const config = join(folder, "alarms.yaml");
    writeFileSync(config, JSON.stringify(CONFIG));
    const runs = Array.from({ length: RERUNS + 1 }, (_, night) => run(config, join(folder, `run-${night}`), "none"));
    const [slower, weaker] = (["slowdown", "weaker-cut"] as const).map((plant) =>
      run(config, join(folder, plant), plant),
    );
    const loaded = runs.filter(({ info }) => info?.executions.some(({ warnings }) => warnings.length > 0)).length;
    console.log(`${runs.length} unchanged runs of ${runs[0].rows.length} jobs, ${loaded} of them on a loaded machine`);
    return [
      staysQuiet(runs),
      catches(
        `Strategy ${strategy.name} ${100 * SLOWDOWN}% slower`,
        runs,
        slower,
        ({ kind, subject }) => kind === "slowdown" && subject === `strategy ${strategy.name}`,
      ),
      catches(
        `Family ${family.name} weaker`,
        runs,
        weaker,
        ({ kind, subject }) => kind === "weaker LP bound" && subject.includes(family.name),
      ),
    ].every(Boolean);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
