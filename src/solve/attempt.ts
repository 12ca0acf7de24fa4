/** What the steps of one solve share. */
import type { Highs } from "highs";
import type { Deadline } from "../deadline.js";
import type { Problem } from "../problem/problem.js";
import type { LoadedSolver, SolverCall, SolverProgress, SolverResult } from "../solvers/solver.js";
import type { Outcome } from "./outcome.js";
import type { Recipe } from "./recipe.js";
import type { SolveRecord } from "./record.js";

export interface Attempt {
  problem: Problem;
  /** 1 to minimise, −1 to maximise: it turns values of the normal form into the problem's. */
  sign: number;
  recipe: Recipe;
  stage: "bound" | "solve";
  maxNonzeros: number;
  deadline: Deadline;
  /** For our own LPs: separation, tightening and shrinking. */
  highs: Highs;
  solver: LoadedSolver;
  /** The settings for a call of the solver that starts now. */
  call(extra?: Partial<SolverCall>): SolverCall;
  log(line: string): void;
  record: SolveRecord;
}

/** How a solver's numbers read on the problem. */
export interface Reading {
  point(values: ArrayLike<number>): ArrayLike<number>;
  sign: number;
  /** The root LP's point, in the problem's variables. Presolvers have been seen to lose the optimum where the LP has it. */
  witness?: number[];
}

/** Runs a search, recording its progress and checking its result. */
export async function search(
  { record, call }: Attempt,
  { point, sign, witness }: Reading,
  run: (call: SolverCall) => Promise<SolverResult>,
): Promise<Outcome> {
  const signed = (value: number | undefined): number | undefined => (value === undefined ? value : sign * value);
  let lastValues: SolverProgress["values"];
  const progress = ({ values, dualBound, nodes, iterations }: SolverProgress): void => {
    if (values && values !== lastValues) record.offer(point(values));
    lastValues = values;
    record.noteDualBound(signed(dualBound));
    record.note({ nodes, iterations });
  };
  const result = await run(call({ progress }));
  const { status, values, objective, dualBound, nodes, iterations } = result;
  record.note({ nodes, iterations });
  if (witness && status === "infeasible") record.challenge(witness);
  if (status === "infeasible" || status === "unbounded") return record.outcome(status);
  const fault = values && record.offer(point(values), signed(objective));
  record.noteDualBound(signed(dualBound ?? (status === "optimal" ? objective : undefined)));
  if (witness && values && status === "optimal") record.challenge(witness);
  return fault ? record.outcome("wrong", fault) : record.outcome(status);
}
