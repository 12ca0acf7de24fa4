import { InputError } from "../errors.js";
import type { Problem, Terms } from "../problem/problem.js";
import { formatOf, instanceName } from "./file-name.js";
import { foldObjective } from "./fold-objective.js";
import { readLp } from "./lp/read.js";
import { readMps } from "./mps/read.js";
import { readQplib } from "./qplib/read.js";
import { Source } from "./source.js";
import { mergeTerms } from "./terms.js";

export interface ReadOptions {
  /** For .qplib files whose entries off the diagonal stand for their mirror images too. */
  symmetric?: boolean;
  /** Hears of each choice that the reader made where solvers disagree. */
  warn?(message: string): void;
}

const READERS = { qplib: readQplib, lp: readLp, mps: readMps };

/** Merges in place, and refuses sums of finite numbers that are no longer finite. */
function mergeAll(problem: Problem, fileName: string): Problem {
  const finite = (term: { coefficient: number }): boolean => Number.isFinite(term.coefficient);
  const merge = (terms: Terms, constant: number, what: string): void => {
    Object.assign(terms, mergeTerms(terms));
    if (!Number.isFinite(constant) || !terms.linear.every(finite) || !terms.quadratic.every(finite))
      throw new InputError(`${fileName}: the coefficients of ${what} add up to more than a number can hold`);
  };
  merge(problem.objective, problem.objective.constant, "the objective");
  for (const row of problem.constraints) merge(row, 0, row.name);
  return problem;
}

/** Reads an instance in the format that `fileName`'s extension names. It need not be nice. */
export function readProblem(input: Uint8Array | string, fileName: string, options: ReadOptions = {}): Problem {
  const format = formatOf(fileName);
  const source = new Source(input, fileName);
  const model = READERS[format](source, options.symmetric ?? false);
  const problem = mergeAll({ name: instanceName(fileName), ...model }, fileName);
  for (const warning of source.warnings) options.warn?.(warning);
  const folded = foldObjective(problem, (message) => options.warn?.(`${fileName}: ${message}`));
  return folded === problem ? problem : mergeAll(folded, fileName);
}
