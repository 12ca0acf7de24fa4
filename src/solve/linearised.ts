/** One solve by linearisation: normal form, root LP, incumbent, shrinking, MILP. */
import { deadlineIn } from "../deadline.js";
import type { Model } from "../linearise/model.js";
import { Relaxation } from "../linearise/relaxation.js";
import type { FamilyCut } from "../linearise/separation.js";
import { isCutFamily } from "../linearise/registry.js";
import type { Milp } from "../milp/milp.js";
import { linearPart } from "../problem/linear-part.js";
import type { NormalForm } from "../problem/normal-form.js";
import { prepare } from "../problem/prepare.js";
import { localSearch } from "../search/local-search.js";
import { highs as highsSolver } from "../solvers/highs.js";
import type { SolverResult } from "../solvers/solver.js";
import { search, type Attempt } from "./attempt.js";
import type { Outcome } from "./outcome.js";

void highsSolver;

function cutCounts({ rowFamily, families }: Milp): Record<string, number> {
  const counts = families.map(() => 0);
  for (const family of rowFamily) counts[family]++;
  return Object.fromEntries(families.flatMap((name, k) => (isCutFamily(name) ? [[name, counts[k]]] : [])));
}

function finish({ record }: Attempt, model: Model): Milp {
  model.addTies();
  const milp = model.milp();
  record.note({ columns: milp.cost.length, rows: milp.rowLower.length, nonzeros: milp.entryValue.length });
  return milp;
}

/** A relaxation without a bound leaves the problem unbounded if it has any feasible point, and else infeasible. */
async function settleUnbounded({ solver, call, record }: Attempt, form: NormalForm): Promise<Outcome> {
  const { status } = await solver.solveMilp(linearPart(form), call());
  return record.outcome(status === "optimal" ? "unbounded" : status === "unbounded" ? "infeasible" : status);
}

export async function solveLinearised(attempt: Attempt): Promise<Outcome> {
  const { problem, recipe, stage, highs, deadline, solver, call, record, maxNonzeros } = attempt;
  const sign = problem.sense === "min" ? 1 : -1;
  record.enter("buildSeconds");
  const form = prepare(highs, problem, recipe.tighten, deadline);
  const relaxation = new Relaxation(form, recipe, maxNonzeros);
  relaxation.requireSize();
  let kept: FamilyCut[] = [];
  let status: SolverResult["status"] = "optimal";
  let generated = {};
  if (relaxation.separated.length > 0 && form.variables.length > 0) {
    const separation = relaxation.startSeparation(highs);
    try {
      record.enter("lpSeconds");
      const end = separation.run(stage === "solve" ? deadlineIn(deadline() / 2) : deadline);
      if (end.status === "infeasible" || end.status === "unbounded") status = end.status;
      else if (separation.bound > -Infinity) record.note({ lpBound: sign * separation.bound });
      record.note({ rounds: separation.rounds, lpIterations: separation.lp.iterations });
      kept = separation.tight;
      generated = separation.generated;
    } finally {
      separation.lp.dispose();
    }
    record.enter("buildSeconds");
  }
  const model = relaxation.build(kept);
  const root = model.milp();
  const milp = finish(attempt, model);
  record.note({ cutsKept: cutCounts(root), cutsGenerated: { ...cutCounts(root), ...generated } });
  if (relaxation.separated.length === 0 || form.variables.length === 0) {
    record.enter("lpSeconds");
    const lp = await solver.solveLp(root, call());
    status = lp.status;
    if (status === "optimal") record.note({ lpBound: sign * lp.objective! + 0, lpIterations: lp.iterations });
  }
  if (status === "unbounded") return settleUnbounded(attempt, form);
  if (status !== "optimal") return record.outcome(status);
  if (stage === "bound") return record.outcome("bound_only");
  void localSearch;
  record.enter("solveSeconds");
  const point = (values: ArrayLike<number>): number[] => form.restore(model.columns.read(values));
  return search(attempt, { point, sign }, (call) => solver.solveMilp(milp, call));
}
