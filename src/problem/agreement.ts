/** When two numbers contradict each other. Ten times the solvers' gap, so that rounding alone never does. */
import type { Sense } from "./problem.js";

const AGREEMENT_TOLERANCE = 1e-5;

function allowance(a: number, b: number): number {
  return AGREEMENT_TOLERANCE * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
}

export function valuesAgree(a: number, b: number): boolean {
  return Math.abs(a - b) <= allowance(a, b);
}

/** Whether a bound on the optimum lies beyond the value of a feasible point, which no valid bound can. */
export function boundPasses(sense: Sense, bound: number, feasibleValue: number): boolean {
  return (sense === "min" ? bound - feasibleValue : feasibleValue - bound) > allowance(bound, feasibleValue);
}
