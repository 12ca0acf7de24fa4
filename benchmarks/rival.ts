/** Runs configs/rival.yaml, and holds lifted against the report's models and SCIP. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { PACKAGE_ROOT } from "../harness/package.js";
import { mean, shiftedGeometricMean } from "../harness/report/statistics/index.js";
import { readResults } from "../harness/store/read-results.js";
import type { ResultRow } from "../harness/store/row.js";
import { loadSolver } from "../src/index.js";
import { judge, times } from "./figures.js";

const SHIFT = 10;
const CACHE = join(PACKAGE_ROOT, ".cache");

/** The copy is one folder deep like the original, so that its paths hold. */
function withoutScip(path: string): string {
  const config: { matrices: { solvers?: string }[]; report?: unknown } = parse(readFileSync(path, "utf8"));
  const matrices = config.matrices.filter(({ solvers }) => solvers !== "scip");
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, "rival.yaml"), stringify({ ...config, matrices, report: undefined }));
  return join(CACHE, "rival.yaml");
}

function meanSeconds(rows: ResultRow[]): number {
  const seconds = rows.map((row) => (row.status === "optimal" ? row.total_seconds! : row.time_limit!));
  return shiftedGeometricMean(seconds, SHIFT);
}

function describe(rows: ResultRow[]): string {
  const solved = rows.filter(({ status }) => status === "optimal").length;
  return `${rows[0].strategy} solves ${solved} of ${rows.length}, mean ${meanSeconds(rows).toFixed(2)} s`;
}

export async function rivalBenchmark(): Promise<boolean> {
  const hasScip = await loadSolver("scip").then(Boolean, () => false);
  const [config, out] = [join(PACKAGE_ROOT, "configs/rival.yaml"), join(CACHE, "rival")];
  rmSync(out, { recursive: true, force: true });
  const command = [join(PACKAGE_ROOT, "dist/harness/cli/main.js"), "run", hasScip ? config : withoutScip(config)];
  if (spawnSync(process.execPath, [...command, "--out", out], { stdio: "inherit" }).status !== 0) return false;

  const { rows } = readResults(out);
  const cell = (group: string | undefined, strategy: string): ResultRow[] =>
    rows.filter((row) => row.class === group && row.strategy === strategy);
  for (const group of new Set(rows.map((row) => row.class))) {
    const cells = ["lifted", "direct", "G", "H", "FH"].map((strategy) => cell(group, strategy));
    console.log(`${group}: ${cells.flatMap((jobs) => (jobs.length > 0 ? describe(jobs) : [])).join("; ")}`);
  }
  const faster = (group: string, rivals: string[]): boolean => {
    const ratio =
      Math.min(...rivals.map((name) => meanSeconds(cell(group, name)))) / meanSeconds(cell(group, "lifted"));
    return judge(`${group}: lifted against ${rivals.join(", ")}`, `${times(ratio)} faster`, "5 times", ratio >= 5);
  };
  if (!hasScip) console.log("scip is not on PATH, so the ratios against it were not measured");
  const verdicts = ["hard", "fresh"].flatMap((group) => {
    const lifted = cell(group, "lifted");
    const gap = mean(lifted.map((row) => row.root_gap ?? NaN));
    const solved = lifted.filter(({ status }) => status === "optimal").length;
    return [
      judge(`${group}: mean root gap`, `${(100 * gap).toFixed(2)}%`, "at most 3%", gap <= 0.03),
      judge(`${group}: proven optimal`, `${solved}`, `${lifted.length}`, solved === lifted.length),
      !hasScip || faster(group, ["direct"]),
    ];
  });
  return faster("hard", ["G", "H", "FH"]) && verdicts.every(Boolean);
}
