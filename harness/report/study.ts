/** Everything that a report says, before it is laid out. */
import { InputError, unknownName } from "../../src/index.js";
import { compareNames, distinct, groupBy, known } from "../collections.js";
import { deriveRows } from "../store/derive.js";
import type { StoredResults } from "../store/read-results.js";
import { cellLabel, rootSizeOf, type ResultRow } from "../store/row.js";
import { boundPasses, toleranceOf } from "../store/values.js";
import { compareCells, matchesCell, matchesName } from "./analysis/cells.js";
import { baselineOf } from "./analysis/duels.js";
import { classesOf, stageOf, toStages, type Stage } from "./analysis/stage.js";
import { speedMismatch } from "./machine-speed.js";
import { nameClash, unusedNames } from "./name-faults.js";
import { counted, fixed, listed, rounded, valueText } from "./wording.js";
import { reportSettingsSchema, type ReportSettings } from "./settings.js";

// Makes one set of rows, in one order, from the stored results of one or more runs.

const SPREADSHEET_DIGITS = 15;

/** Cut to the digits that a spreadsheet keeps, so that saving the CSV again changes no byte of the report. */
function withStableDigits(row: ResultRow): ResultRow {
  const copy: Record<string, unknown> = { ...row };
  for (const column in copy) {
    const value = copy[column];
    if (typeof value === "number" && !Number.isInteger(value)) copy[column] = rounded(value, SPREADSHEET_DIGITS);
  }
  return copy as unknown as ResultRow;
}

function jobKey(row: ResultRow): string {
  return JSON.stringify([row.instance, cellLabel(row), stageOf(row), row.seed]);
}

function compareRows(a: ResultRow, b: ResultRow): number {
  return (
    compareNames(a.instance, b.instance) ||
    compareNames(stageOf(b), stageOf(a)) ||
    compareCells(a, b) ||
    a.seed - b.seed ||
    compareNames(a.job_id ?? "", b.job_id ?? "")
  );
}

function refuseNamesakes(results: StoredResults[]): void {
  const seen = new Map<string, { hash: string; source: string }>();
  for (const { source, rows } of results) {
    for (const { instance, instance_hash: hash } of rows) {
      if (hash === undefined) continue;
      const first = seen.get(instance) ?? { hash, source };
      seen.set(instance, first);
      if (first.hash !== hash) {
        throw new InputError(
          `${source}: instance "${instance}" has other content than the one of that name in ${first.source}; report them separately`,
        );
      }
    }
  }
}

/** The keys under which the rows disagree about a column. */
function mixed(rows: ResultRow[], keyOf: (row: ResultRow) => string, column: keyof ResultRow): string[] {
  return [...groupBy(rows, keyOf)]
    .filter(([, group]) => distinct(known(group.map((row) => row[column]))).length > 1)
    .map(([key]) => key);
}

/** What results of formats 1 and 2 did not record. */
function olderFormat(rows: ResultRow[]): string | undefined {
  const old = rows.filter((row) => (row.format_version ?? Infinity) < 3);
  if (old.length === 0) return undefined;
  const sizeless = old.filter((row) => row.lp_bound !== undefined && rootSizeOf(row).rows === undefined);
  const lacking = [
    ...(old.some((row) => stageOf(row) === "solve") ? ["bounds over time", "primal-dual integrals"] : []),
    ...(sizeless.length > 0 ? [`root sizes for ${listed(distinct(sizeless.map((row) => row.strategy)))}`] : []),
    "the instances' binaries, density and convexity",
  ];
  const which = old.length === rows.length ? "These results" : `${old.length} of the ${rows.length} jobs`;
  return `${which} are of an older format, which lacks: ${lacking.join("; ")}.`;
}

/** Checked solutions that a published optimum, or a published claim that there is none, rules out. */
function contradictions(rows: ResultRow[]): string[] {
  const contradicting = rows.filter((row) => {
    const { status, sense, objective, published, published_status: claim } = row;
    if (status === "wrong" || objective === undefined || !sense) return false;
    if (claim !== "optimal" || published === undefined) return claim === "infeasible";
    return boundPasses(sense, published, objective, toleranceOf(row));
  });
  return [...groupBy(contradicting, (row) => row.instance)].map(([instance, jobs]) => {
    const best = jobs.reduce((a, b) => (b.objective! < a.objective! === (a.sense === "min") ? b : a));
    const text = (value: number): string => valueText(value, toleranceOf(best), 10);
    const claim = best.published_status === "optimal" ? `with the optimum ${text(best.published!)}` : "as infeasible";
    return `${instance} is published ${claim}, but ${cellLabel(best)} found a checked solution of value ${text(best.objective!)}.`;
  });
}

/** What makes the jobs less comparable than the tables suggest. */
function cautions(results: StoredResults[], rows: ResultRow[], shown: ResultRow[]): string[] {
  const limits = mixed(shown, (row) => `${row.instance} (${stageOf(row)} stage)`, "time_limit");
  const solvers = mixed(shown, (row) => row.solver, "solver_version");
  const repeats = rows.length - distinct(rows.map(jobKey)).length;
  const executions = results.flatMap(({ info }) => info?.executions ?? []);
  const cpus = distinct(executions.map(({ cpu }) => cpu));
  const mismatch = speedMismatch(executions);
  const partial = results.flatMap(({ info, rows: own }) =>
    info && own.length < info.plannedJobs
      ? [`The run ${info.name} is partial: ${own.length} of ${info.plannedJobs} jobs.`]
      : [],
  );
  return known([
    ...partial,
    ...contradictions(rows),
    limits.length > 0
      ? `Time limits differ on ${listed(limits, 3)}. An unsolved job counts at its own limit, which favours the shorter.`
      : undefined,
    solvers.length > 0 ? `The rows come from more than one version of ${listed(solvers)}.` : undefined,
    repeats > 0
      ? `${counted(repeats, "row")} with the instance, cell and seed of another ${repeats === 1 ? "is" : "are"} averaged with it.`
      : undefined,
    olderFormat(rows),
    cpus.length > 1 ? `Times come from different processors: ${listed(cpus)}.` : undefined,
    mismatch === undefined
      ? undefined
      : `Some jobs had a slower machine than others: its calibration job took ${fixed(mismatch, 1)} times as long, so times are not comparable.`,
  ]);
}

/** A job in several runs is taken from the last. Runs lend each other references, and are checked against each other. */
export function combineResults(
  results: StoredResults[],
  cells?: string[],
): { rows: ResultRow[]; selection: ReturnType<typeof selectCells>; cautions: string[] } {
  refuseNamesakes(results);
  let rows: ResultRow[] = [];
  for (const { rows: later } of results) {
    const keys = new Set(rows.length > 0 ? later.map(jobKey) : []);
    rows = rows.filter((row) => !keys.has(jobKey(row))).concat(later.map(withStableDigits));
  }
  rows.sort(compareRows);
  const replaced = results.reduce((sum, own) => sum + own.rows.length, 0) - rows.length;
  const notes =
    replaced > 0 ? [`For ${counted(replaced, "job")} in more than one run, the last run named is used.`] : [];
  const checked = results.length > 1 ? deriveRows(rows) : rows;
  const selection = selectCells(checked, cells);
  return { rows: checked, selection, cautions: [...notes, ...cautions(results, rows, selection.rows)] };
}

/** The rows of the cells that match a pattern, and a complaint about each pattern that matches none. */
function selectCells(rows: ResultRow[], patterns: string[] | undefined): { rows: ResultRow[]; complaints: string[] } {
  if (!patterns) return { rows, complaints: [] };
  const labels = distinct(rows.map(cellLabel));
  const chosen = new Set(labels.filter((label) => patterns.some((pattern) => matchesCell(pattern, label))));
  return {
    rows: rows.filter((row) => chosen.has(cellLabel(row))),
    complaints: patterns
      .filter((pattern) => !labels.some((label) => matchesCell(pattern, label)))
      .map((pattern) => `cells: ${unknownName("cell", pattern, labels)}`),
  };
}

export interface Study {
  title: string;
  settings: ReportSettings;
  rows: ResultRow[];
  stages: Stage[];
  /** Settings that name no cell. A partial run may not have reached it yet, so they do not stop a report. */
  complaints: string[];
  cautions: string[];
  /** Pairs of a heading and its value. */
  provenance: [string, string][];
}

/** The settings that the first run with a run.json was made with. */
export function storedSettings(results: StoredResults[]): ReportSettings {
  const first = results.find(({ info }) => info);
  const { data, error } = reportSettingsSchema.safeParse(first?.info?.config.report ?? {});
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(
    `${first?.source}: run.json: ${["config", "report", ...path].join(".")}: ${message}; use --config`,
  );
}

function baselineComplaints(stages: Stage[], { baseline }: ReportSettings): string[] {
  const labels = distinct(stages.flatMap((stage) => stage.cells.map((cell) => cell.label)));
  if (baseline === undefined || labels.length === 0 || stages.some(baselineOf)) return [];
  const matches = labels.filter((label) => matchesCell(baseline, label));
  const cause =
    matches.length > 1 ? `"${baseline}" could be any of ${listed(matches)}` : unknownName("cell", baseline, labels);
  return [`baseline: ${cause}`];
}

function instanceComplaints(rows: ResultRow[], { chartInstances = [] }: ReportSettings): string[] {
  const names = distinct(rows.map((row) => row.instance));
  return chartInstances
    .filter((pattern) => !names.some((name) => matchesName(pattern, name)))
    .map((pattern) => `chartInstances: ${unknownName("instance", pattern, names)}`);
}

/** A name may be for a cell that the `cells` setting hides, but only those that are shown can clash. */
function nameComplaints(all: ResultRow[], shown: ResultRow[], settings: ReportSettings): string[] {
  return (["cells", "classes"] as const).flatMap((kind) => {
    if (!settings.names?.[kind] || all.length === 0) return [];
    const labelsOf = (rows: ResultRow[]): string[] =>
      distinct(kind === "cells" ? rows.map(cellLabel) : classesOf(rows, settings).values());
    const clash = nameClash(kind, labelsOf(shown), settings);
    if (clash) throw new InputError(`names.${kind}: ${clash}`);
    return unusedNames(kind, labelsOf(all), settings).map(([, cause]) => `names.${kind}: ${cause}`);
  });
}

/** No path and no date of its own, so that a report is the same wherever and whenever it is made. */
function provenanceOf(results: StoredResults[], rows: ResultRow[]): Study["provenance"] {
  const executions = results.flatMap(({ info }) => info?.executions ?? []);
  const starts = executions.map(({ started }) => started).sort();
  // run.json has the versions too, and there no spreadsheet turns 5.0 into 5.
  const solverOf = ({ solver, solver_version: version }: ResultRow): string =>
    version && executions.length === 0 ? `${solver} ${version}` : solver;
  const facts: [string, string[]][] = [
    ["Jobs", [String(rows.length)]],
    ["Started", [distinct([...starts.slice(0, 1), ...starts.slice(-1)]).join(" to ")]],
    ["Machine", executions.map(({ cpu, cores, platform }) => `${cpu}, ${cores} cores, ${platform}`)],
    ["Workers", executions.map(({ workers }) => String(workers))],
    ["Versions", executions.flatMap(({ versions }) => Object.entries(versions).map((pair) => pair.join(" ")))],
    ["Solvers", rows.map(solverOf)],
    [
      "Commit",
      executions.map(({ gitCommit = "", gitDirty }) => gitCommit && gitCommit + (gitDirty ? " with changes" : "")),
    ],
    ["Warnings", executions.flatMap(({ warnings }) => warnings)],
  ];
  return facts
    .map(([heading, values]): [string, string] => [heading, distinct(values.filter(Boolean)).join("; ")])
    .filter(([, value]) => value);
}

export function toStudy(results: StoredResults[], settings: ReportSettings): Study {
  const combined = combineResults(results, settings.cells);
  const { rows, complaints } = combined.selection;
  const stages = toStages(rows, settings);
  const names = distinct(results.flatMap(({ info }) => (info ? [info.name] : [])));
  const hidden = combined.rows.length - rows.length;
  return {
    title: names.length > 0 ? `Results of ${listed(names)}` : "Results",
    settings,
    rows,
    stages,
    complaints: [
      ...complaints,
      ...baselineComplaints(stages, settings),
      ...instanceComplaints(rows, settings),
      ...nameComplaints(combined.rows, rows, settings),
    ],
    cautions: [
      ...combined.cautions,
      ...(hidden > 0 ? [`The cells setting leaves out ${hidden} of ${combined.rows.length} jobs.`] : []),
    ],
    provenance: provenanceOf(results, rows),
  };
}
