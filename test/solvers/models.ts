/** Small models for the solver tests, written out densely. */
import { createRandom } from "../../src/random.js";

/** A column is [cost, lower, upper, integer?]; a row is [lower, coefficients, upper]. */
export function model(columns, rows, offset = 0) {
  const entries = rows.map(([, coefficients]) => [...coefficients.entries()].filter(([, value]) => value !== 0));
  const rowStart = [0];
  for (const row of entries) rowStart.push(rowStart.at(-1) + row.length);
  return {
    cost: Float64Array.from(columns, (column) => column[0]),
    columnLower: Float64Array.from(columns, (column) => column[1]),
    columnUpper: Float64Array.from(columns, (column) => column[2]),
    integer: Uint8Array.from(columns, (column) => (column[3] ? 1 : 0)),
    offset,
    rowStart: Int32Array.from(rowStart),
    entryColumn: Int32Array.from(entries.flat(), ([column]) => column),
    entryValue: Float64Array.from(entries.flat(), ([, value]) => value),
    rowLower: Float64Array.from(rows, (row) => row[0]),
    rowUpper: Float64Array.from(rows, (row) => row[2]),
    rowFamily: new Uint8Array(rows.length),
    families: ["constraint"],
  };
}

export function call(settings = {}) {
  return { timeLimit: 120, seed: 0, options: {}, log() {}, progress() {}, ...settings };
}

/**
 * Cornuéjols and Dawande's market split, far beyond branch and bound at this size. A planted point makes the optimum
 * equal to the offset, 1000. With slack any 0-1 point is feasible; without, no solver finds one.
 */
export function marketSplit({ slack }) {
  const [size, count] = [70, 8];
  const random = createRandom(1);
  const planted = Array.from({ length: size }, () => random.integer(0, 1));
  const slacks = slack ? 2 * count : 0;
  const rows = Array.from({ length: count }, (_, row) => {
    const weights = planted.map(() => random.integer(1, 99));
    const target = weights.reduce((sum, weight, column) => sum + weight * planted[column], 0);
    const signs = Array.from({ length: slacks }, (_, k) => (k === 2 * row ? 1 : k === 2 * row + 1 ? -1 : 0));
    return [target, [...weights, ...signs], target];
  });
  const columns = [...planted.map(() => [0, 0, 1, true]), ...Array(slacks).fill([1, 0, Infinity])];
  return { milp: model(columns, rows, 1000), optimal: Float64Array.from([...planted, ...Array(slacks).fill(0)]) };
}

/** A knapsack with three rows that takes some branching. */
export function knapsack(size, seed) {
  const random = createRandom(seed);
  const draw = () => Array.from({ length: size }, () => random.integer(20, 99));
  const rows = [draw(), draw(), draw()].map((weights) => [-Infinity, weights, 25 * size]);
  return model(
    draw().map((profit) => [-profit, 0, 1, true]),
    rows,
    0.5,
  );
}

/** Solves a market split under ever longer limits, as a loaded machine needs, until it has an incumbent and its root bound. */
export async function untilIncumbent(solve, timeLimit = 0.5) {
  const result = await solve(timeLimit);
  return (result.values && result.dualBound > 999) || timeLimit > 30 ? result : untilIncumbent(solve, 4 * timeLimit);
}
