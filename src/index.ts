export { DeclinedError, InputError, TooLargeError, UnsupportedError } from "./errors.js";
export { unknownName } from "./suggest.js";
export type * from "./model/problem.js";
export { boundPasses, valuesAgree } from "./model/tolerance.js";
export { isWithinStep } from "./model/objective-step.js";
export { checkSolution, type Verdict } from "./model/check.js";
export { milpAsProblem } from "./model/milp/as-problem.js";
export type { Milp } from "./model/milp/milp.js";
export { SWITCHES, type Recipe, type Switch } from "./solve/recipe.js";
export { recipeToSolve, resolveRecipe, variantLabel } from "./solve/select.js";
export { STAGES, STATUSES, type Outcome, type Phase, type Progress, type Stage, type Status } from "./solve/outcome.js";
export { primalDualIntegral, type TracePoint } from "./solve/trace.js";
export * from "./io/index.js";
export * from "./generators/index.js";
export * from "./solvers/index.js";
export { watchKernelKills } from "./solvers/native/kernel-kill.js";
export { buildProblem, type ProblemDescription } from "./model/build.js";
export type * from "./formulations/cuts/cut-family.js";
export * from "./formulations/algebra/factor.js";
export { atomFactor, bitSum, type AtomInfo } from "./formulations/algebra/atoms.js";
export type { Multiply, TermSink } from "./formulations/algebra/expand.js";
export * from "./formulations/formulation.js";
export type { Model } from "./formulations/algebra/model.js";
export type { Job } from "./solve/job.js";
export type { RelaxedResult } from "./solve/search.js";
export type { Tuning } from "./solve/tuning.js";
export type { Algorithm, Choice } from "./solve/strategy.js";
export type { Scheme, Strategy } from "./solve/released.js";
export {
  familiesOf,
  FORMULATION_VERSION,
  formulationVersion,
  listCutFamilies,
  listStrategies,
  registerCutFamily,
  registerStrategy,
} from "./solve/registry.js";
export { DEFAULT_MAX_NONZEROS } from "./formulations/algebra/size.js";
export { inspect, type Inspection } from "./solve/inspect.js";
export { statisticsOf, type InstanceStatistics } from "./solve/statistics.js";
export { linearise, type Linearisation, type LineariseOptions } from "./solve/reformulate.js";
export { whyUnable, type SolveOptions } from "./solve/settings.js";
export { prepareSolve, solve } from "./solve/solve.js";
export * from "./verify/index.js";
