/** Where every value of the objective is its constant plus a multiple of one step, a bound can be rounded up to that grid. */
import { isWide, normalise, type NormalForm } from "./normal-form.js";
import type { Problem } from "./problem.js";
import { coefficientsOf } from "./terms.js";

export interface Grid {
  origin: number;
  step: number;
  /** The most by which a value can lie off the grid, as coefficients such as 0.1 have no exact binary form. */
  noise: number;
}

/** The most steps that a coefficient which is not whole may hold. */
const MOST_STEPS = 1e10;

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** The least d for which d·ratio is whole, give or take d·error, by continued fractions. */
function denominatorOf(ratio: number, error: number): number {
  let [before, d, rest] = [0, 1, ratio % 1];
  while (d < MOST_STEPS && Math.abs(d * ratio - Math.round(d * ratio)) > d * error)
    [before, d, rest] = [d, Math.floor(1 / rest) * d + before, (1 / rest) % 1];
  return d;
}

/** The greatest number of which all the sizes are multiples, to within rounding, whatever they are scaled by. */
export function stepOf(sizes: number[]): number | undefined {
  if (sizes.every(Number.isSafeInteger)) return sizes.reduce(greatestDivisor);
  const [least, largest] = [Math.min, Math.max].map((pick) => sizes.reduce((a, b) => pick(a, b)));
  let parts = 1;
  for (const size of sizes) {
    parts *= denominatorOf((parts * size) / least, (4e-14 * parts * largest) / least);
    if (!((parts * largest) / least <= MOST_STEPS)) return undefined;
  }
  // The largest size has the most digits to give. A step such as 0.1 is then taken as it is written.
  const step = largest / Math.round((parts * largest) / least);
  const short = Number(step.toPrecision(10));
  return Math.abs(short - step) < 1e-15 * step ? short : step;
}

/** Undefined if a continuous variable has a cost, or the coefficients share no step. */
export function objectiveGrid({ variables, objective }: NormalForm): Grid | undefined {
  const factors = [
    ...objective.linear.map(({ variable }) => [variables[variable]]),
    ...objective.quadratic.map(({ first, second }) => [variables[first], variables[second]]),
  ];
  if (factors.length === 0 || factors.some((each) => each.some(({ integer }) => !integer))) return undefined;
  const sizes = coefficientsOf(objective).map(Math.abs);
  const step = stepOf(sizes);
  if (!step) return undefined;
  let noise = 0;
  if (!sizes.every(Number.isSafeInteger))
    sizes.forEach((size, k) => {
      const off = Math.abs(size - step * Math.round(size / step)) + Number.EPSILON * size;
      noise += factors[k].reduce((most, x) => most * (isWide(x) ? Infinity : x.upper), off);
    });
  return noise < 1e-2 * step ? { origin: objective.constant, step, noise } : undefined;
}

/** A bound within this of a grid value is taken to be that value. `error` is what the bound itself may be off by. */
export function gridMargin({ step, noise }: Grid, error = 0): number {
  return Math.max(1e-3 * step, error) + noise;
}

/** The widest gap in which no value can lie. */
export function gapWithinStep(grid: Grid | undefined): number {
  return grid ? grid.step - 2 * gridMargin(grid) : 0;
}

/** Whether a bound is less than the objective's step from a solution's value, and so proves it optimal. */
export function isWithinStep(problem: Problem, value: number, bound: number): boolean {
  return Math.abs(value - bound) <= gapWithinStep(objectiveGrid(normalise(problem)));
}

export function roundUp(grid: Grid | undefined, bound: number, error = 0): number {
  if (!grid || !Number.isFinite(bound)) return bound;
  const { origin, step, noise } = grid;
  return Math.max(bound, origin + step * Math.ceil((bound - origin - gridMargin(grid, error)) / step) - noise);
}
