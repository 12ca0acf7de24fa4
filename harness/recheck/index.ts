/** `miqp-bench recheck`: stored rows against the instances, their solutions, each other, and a sample run again. */
import { hash } from "node:crypto";
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { checkSolution, InputError, isWithinStep } from "../../src/index.js";
import { groupBy } from "../collections.js";
import { jobsOf, matricesOf } from "../config/matrix.js";
import { readConfig, type Config } from "../config/schema.js";
import { blame, listed, type Place } from "../input/place.js";
import { addSoluValues, loadInstances } from "../instances/load.js";
import { listSources } from "../instances/sources.js";
import type { Instance, Job } from "../plan.js";
import { loadPlugins } from "../plugins/load.js";
import { runPool, type Assignment } from "../run/pool.js";
import { fittingWorkers } from "../run/provenance.js";
import { counted } from "../run/wording.js";
import { deriveRows } from "../store/derive.js";
import { partOf, PARTS, readSolutions } from "../store/folder.js";
import { readResults } from "../store/read-results.js";
import { columnsAt, isFinished, jobName, type ResultRow } from "../store/row.js";
import { statisticsColumns, toRow } from "../store/to-row.js";
import { hasStrongerLp, isUnsettled, toleranceOf, valuesAgree } from "../store/values.js";
import { compareBounds, separationCutShort } from "../track/compare/bounds.js";
import { DEFAULT_THRESHOLDS } from "../track/compare/finding.js";

// What can be checked without solving anything.

/** Either the row differs, or something in it could not be checked. */
export interface Remark {
  row: ResultRow;
  differs: boolean;
  text: string;
}

export const differs = (row: ResultRow, text: string): Remark => ({ row, differs: true, text });
export const unchecked = (row: ResultRow, text: string): Remark => ({ row, differs: false, text });

/** These are computed again from the same numbers, so only rounding may part them. */
const ROUNDING = 1e-9;

function compareColumns(row: ResultRow, expected: Partial<ResultRow>): Remark[] {
  const known: string[] = columnsAt(row.format_version ?? 1);
  return Object.entries(expected).flatMap(([column, value]) => {
    if (!known.includes(column)) return [];
    const stored = row[column as keyof ResultRow];
    const close =
      typeof stored === "number" && typeof value === "number" && Math.abs(stored - value) <= ROUNDING * Math.abs(value);
    return stored === value || close ? [] : differs(row, `${column} is ${stored ?? "empty"}, not ${value ?? "empty"}`);
  });
}

export function checkInstance(row: ResultRow, instance: Instance | undefined): Remark[] {
  if (!instance) return [differs(row, "the config has no such instance")];
  const facts = { class: instance.class, sense: instance.problem?.sense, published: instance.published };
  if (instance.unpinned && instance.hash !== row.instance_hash)
    return [
      unchecked(row, "the hash, as the instance has several copies and this is another"),
      ...compareColumns(row, facts),
    ];
  const content = {
    instance_hash: instance.hash,
    published_status: instance.publishedStatus,
    ...statisticsColumns(instance),
  };
  return compareColumns(row, { ...content, ...facts });
}

function checkStoredSolution(row: ResultRow, instance?: Instance, text?: string): Remark[] {
  if (row.status === "wrong") return [unchecked(row, "rows that are stored as wrong")];
  if (row.objective === undefined) return text || row.status === "optimal" ? [differs(row, "objective is empty")] : [];
  if (text === undefined) return [unchecked(row, "solutions that are not stored")];
  if (!instance?.problem) return [];
  // Not readSolution: a name from an MPS file may hold a space.
  const values = new Map(
    [...text.matchAll(/^(?!# Objective)(.*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
  const { objective, violation } = checkSolution(
    instance.problem,
    instance.problem.variables.map(({ name }) => values.get(name) ?? 0),
  );
  const faults = violation
    ? [differs(row, `its solution is infeasible: ${violation}`)]
    : compareColumns(row, { objective });
  if (instance.hash === row.instance_hash || faults.length === 0) return faults;
  // Another copy may name its variables, or round its coefficients, otherwise.
  const fits = !violation && valuesAgree(objective, row.objective, toleranceOf({ objective }));
  return fits ? [] : [unchecked(row, "solutions that do not fit this copy of the instance")];
}

/** Each bound against every solution, and the columns that follow from others. */
function checkDerived(rows: ResultRow[], instances: Map<string, Instance>): Remark[] {
  const firsts = new Map(rows.toReversed().map((row) => [jobName(row), row]));
  return deriveRows(rows).flatMap(
    ({ status, message, reference, root_gap, gap_closed, dual_gap, final_gap }, index) => {
      const row = rows[index];
      if (status !== row.status) return differs(row, `${message}`);
      if (firsts.get(jobName(row)) !== row) return differs(row, "an earlier row is of the same job");
      const { objective = NaN, dual_bound = objective, tolerance } = row;
      const problem = instances.get(row.instance)?.problem;
      // A row without a tolerance may have had its gap widened by a solver's option.
      if (
        status === "optimal" &&
        tolerance !== undefined &&
        !valuesAgree(objective, dual_bound, tolerance) &&
        !(problem && isWithinStep(problem, objective, dual_bound))
      )
        return differs(row, `is called optimal, but its dual bound is ${dual_bound}`);
      const gaps = Object.entries({ root_gap, gap_closed, dual_gap, final_gap });
      const held = gaps.filter(([column, gap]) => !(Math.abs(gap! - (row[column as "root_gap"] ?? NaN)) <= ROUNDING));
      return compareColumns(row, { reference, ...Object.fromEntries(held) });
    },
  );
}

// A seeded sample of the stored jobs, run again. Nothing is written.

interface Study {
  config: Config;
  place: Place;
  plugins: string[];
  instances: Instance[];
}

/** By name, or why there is none. Each solver is planned apart, so that one which is not installed costs only its own jobs. */
async function planJobs({ config, place, instances }: Study): Promise<{ jobs: Map<string, Job>; causes: Set<string> }> {
  const [jobs, causes, classes] = [new Map<string, Job>(), new Set<string>(), instances.map((each) => each.class)];
  for (const block of config.matrices ?? [{}])
    for (const solver of listed(block.solvers ?? config.solvers))
      try {
        const part = { ...config, matrices: [{ ...block, solvers: [solver] }] };
        const bare: Place = { ...place, at: () => bare, error: (cause) => new InputError(cause) };
        for (const job of jobsOf(await matricesOf(part, bare, classes, new Set()), instances)) {
          const labels = { strategy: job.recipe.strategy, cuts: job.cutsLabel, solver: job.solver.name };
          jobs.set(jobName({ ...job, ...labels, instance: instances[job.instance].name }), job);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (!error.message.startsWith("no job is left")) causes.add(error.message.split("\n")[0]);
      }
  return { jobs, causes };
}

/** Any root may be stopped to leave time for the search, once it has had this share of the limit. */
const ROOT_SHARE = 0.25;

/** Whether the row's LP bound is all that its cell gives, on a machine of any speed. */
function hasFullBound(row: ResultRow): boolean {
  if (row.lp_bound === undefined || isUnsettled(row) || /separation/i.test(row.message ?? "")) return false;
  if (row.stage === "bound") return isFinished(row);
  return !separationCutShort(row) && (row.build_seconds ?? 0) + (row.lp_seconds ?? NaN) < ROOT_SHARE * row.time_limit!;
}

function compareRerun(row: ResultRow, again: ResultRow, others: ResultRow[]): Remark[] {
  const checked = deriveRows([row, again, ...others]);
  const clash = checked.slice(0, 2).find(({ status }) => status === "wrong");
  if (clash)
    return [differs(row, `run again, ${clash === checked[0] ? "it is refuted" : "it is wrong"}: ${clash.message}`)];
  if (again.status === "error") return [unchecked(row, `jobs that failed when run again (${again.message})`)];
  const before = { ...row, tolerance: again.tolerance };
  const changes = compareBounds([{ before, after: again }], DEFAULT_THRESHOLDS).filter(
    ({ verdict }) => verdict !== "note",
  );
  const texts = changes.map(({ kind, details }) => `run again, ${kind}: ${details}`);
  if (isFinished(row) && isFinished(again) && row.status !== again.status && row.stage !== "root")
    texts.push(`run again, it is ${again.status}`);
  if (row.job_id !== again.job_id)
    return texts.map((text) => unchecked(row, `jobs whose versions or settings are not those here (${text})`));
  const weaker = hasStrongerLp(before, again) ? again : before;
  if (texts.length > 0 && (hasFullBound(weaker) || changes.length === 0))
    return texts.map((text) => differs(row, text));
  const repeats = [row, again].every((each) => isFinished(each) && (each.lp_bound === undefined || hasFullBound(each)));
  return repeats ? [] : [unchecked(row, "what a limit shaped in jobs run again, beyond that both runs are consistent")];
}

async function rerunSample(
  rows: ResultRow[],
  study: Study,
  { sample, seed }: { sample: number; seed: number },
): Promise<{ count: number; remarks: Remark[] }> {
  if (sample === 0) return { count: 0, remarks: [] };
  const { jobs, causes } = await planJobs(study);
  const names = new Map([...jobs].map(([name, job]) => [job.id, name]));
  const remarks: Remark[] = [];
  const candidates: (Assignment & { row: ResultRow; key: string })[] = [];
  for (const row of rows) {
    const [name, job] = [jobName(row), jobs.get(jobName(row))];
    const owner = names.get(row.job_id ?? "") ?? name;
    if (owner !== name) remarks.push(differs(row, `its job_id is that of ${owner}`));
    else if (!job)
      remarks.push(unchecked(row, `jobs that cannot be run here (${[...causes].join("; ") || "not in the config"})`));
    else if (row.status !== "wrong" && row.status !== "error")
      candidates.push({
        row,
        job,
        instance: study.instances[job.instance],
        attempt: 1,
        key: hash("sha256", `${seed} ${name}`),
      });
  }
  const chosen = candidates.sort((a, b) => (a.key < b.key ? -1 : 1)).slice(0, sample);
  await runPool(chosen, {
    workers: Math.min(study.config.workers ?? Infinity, fittingWorkers(chosen.map(({ job }) => job))),
    plugins: study.plugins,
    signal: new AbortController().signal,
    onCalibration() {},
    onResult(assignment, { outcome }) {
      const { row, job, instance } = assignment as (typeof chosen)[number];
      console.error(`ran again: ${jobName(row)}: ${outcome.status}`);
      const others = rows.filter((other) => other !== row && other.instance === row.instance);
      // On another copy of the instance too, the values must not clash.
      remarks.push(
        ...compareRerun(row, { ...toRow(job, instance, outcome), instance_hash: row.instance_hash }, others),
      );
    },
  });
  return { count: chosen.length, remarks };
}

const INSTANCES_SHOWN = 5;

export async function recheck(
  path: string,
  options: { sample: number; seed: number; config?: string },
): Promise<{ differences: string[]; unchecked: string[]; summary: string }> {
  const { rows, info } = readResults(path);
  const folder = statSync(path).isDirectory() ? path : dirname(path);
  if (!info && !options.config) throw new InputError(`${path}: has no run.json, so name its config with --config`);
  const { config, place } = options.config
    ? readConfig(options.config)
    : readConfig(info?.configFile ?? PARTS.info, {
        data: info?.config,
        describe: (keys, cause) =>
          `${partOf(folder, "info")}: config.${keys.join(".")}: ${cause}\nName the study's config with --config.`,
      });
  const plugins = listed(config.plugins ?? []).map(place.resolve);
  await blame(place.at("plugins"), () => loadPlugins(plugins));
  const sources = await listSources(config, place);
  const instances = await loadInstances(sources, new Set());
  await addSoluValues(instances, listed(config.solu ?? []), place.at("solu"), new Set());

  const byName = new Map(instances.map((instance) => [instance.name, instance]));
  const solutions = readSolutions(folder, rows);
  const remarks: Remark[] = rows.flatMap((row) => {
    const instance = byName.get(row.instance);
    return [...checkInstance(row, instance), ...checkStoredSolution(row, instance, solutions.get(row.job_id ?? ""))];
  });
  remarks.push(...checkDerived(rows, byName));
  const { count, remarks: ofSample } = await rerunSample(rows, { config, place, plugins, instances }, options);
  remarks.push(...ofSample);

  const differing = groupBy(
    remarks.filter(({ differs }) => differs),
    ({ row }) => row,
  );
  const differences = [...differing].map(
    ([row, own]) => `${jobName(row)} (job ${row.job_id}): ${[...new Set(own.map(({ text }) => text))].join("; ")}`,
  );
  const unchecked = [
    ...groupBy(
      remarks.filter(({ differs }) => !differs),
      ({ text }) => text,
    ),
  ].map(([text, own]) => {
    const names = [...new Set(own.map(({ row }) => row.instance))];
    return `${text}: ${counted(own.length, "row")}, on ${names.slice(0, INSTANCES_SHOWN).join(", ")}${names.length > INSTANCES_SHOWN ? ", …" : ""}`;
  });
  if (info && info.plannedJobs > rows.length)
    unchecked.push(`${info.plannedJobs - rows.length} of the planned jobs have no row`);
  unchecked.push(
    `times, counts and, outside the ${counted(count, "job")} run again, bounds that no solution contradicts`,
  );
  return { differences, unchecked, summary: `${differences.length} of ${counted(rows.length, "row")} differ` };
}
