/** The one test of validity. A strategy or cut family is put through it by being registered. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { feasiblePoints } from "../../benchmarks/enumeration.js";
import { tinyProblem } from "../../benchmarks/tiny-problems.js";
import * as library from "../../src/index.js";

const { checkSolution, linearise, listCutFamilies, listStrategies, registerCutFamily } = library;
const SHAPE = { integers: 3, range: 6, continuous: 2 };

/** The first thing in the MILP that is untrue at a feasible point of the problem. */
function fault(problem, { milp, lift, mapBack }) {
  const { rowStart, entryColumn, entryValue } = milp;
  const outside = (value, lower, upper, size) => !(Math.max(lower - value, value - upper) <= 1e-9 * (1 + size));
  for (const point of feasiblePoints(problem)) {
    const z = lift(point);
    if (mapBack(z).some((value, k) => outside(value, point[k], point[k], 1))) return `mapping back at ${point}`;
    if (z.some((value, c) => outside(value, milp.columnLower[c], milp.columnUpper[c], Math.abs(value))))
      return `a column's bound at ${point}`;
    if (z.some((value, c) => milp.integer[c] && !Number.isInteger(value))) return `integrality at ${point}`;
    for (let row = 0; row < milp.rowLower.length; row++) {
      let [sum, size] = [0, 0];
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        sum += entryValue[entry] * z[entryColumn[entry]];
        size += Math.abs(entryValue[entry] * z[entryColumn[entry]]);
      }
      if (outside(sum, milp.rowLower[row], milp.rowUpper[row], size))
        return `a row of ${milp.families[milp.rowFamily[row]]} at ${point}`;
    }
    const wanted = (problem.sense === "min" ? 1 : -1) * checkSolution(problem, point).objective;
    const value = z.reduce((sum, entry, column) => sum + entry * milp.cost[column], milp.offset);
    if (outside(value, wanted, wanted, 1e3)) return `the objective at ${point}`;
  }
  return undefined;
}

/** Gives the number of rows of each family that were checked. */
async function assertValid(recipe, numRuns = 40, spoil = (model) => model) {
  const rows = {};
  const holds = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const problem = tinyProblem(seed, SHAPE);
    const model = spoil(await linearise(problem, recipe));
    for (const k of model.milp.rowFamily) rows[model.milp.families[k]] = (rows[model.milp.families[k]] ?? 0) + 1;
    expect(fault(problem, model)).toBeUndefined();
  });
  await fc.assert(holds, { seed: 2018, numRuns, endOnFailure: true, includeErrorInReport: true });
  return rows;
}

const strategies = listStrategies().flatMap(({ name }) => (name === "direct" ? [] : [name]));
const cells = listCutFamilies().flatMap(({ name, strategies }) => strategies.map((strategy) => [name, strategy]));

describe("at every feasible point, each row holds and the objectives are equal", () => {
  test.each(strategies)("%s without cuts", async (strategy) => {
    expect((await assertValid({ strategy, cuts: ["none"] })).link).toBeGreaterThan(0);
  });

  test.each(cells)("%s for %s", async (family, strategy) => {
    expect((await assertValid({ strategy, cuts: [family], cutMode: "add" }))[family]).toBeGreaterThan(0);
  });

  test.each(strategies)("%s with every family separated, after tightening", async (strategy) => {
    const cuts = listCutFamilies().map(({ name }) => name);
    await assertValid({ strategy, cuts, cutMode: "separate", tighten: true });
  });
});

describe("the test itself fails", () => {
  const changed = (array, index) => array.map((value, k) => (k === index ? value + 1 : value));

  test.each(strategies)("on one broken coefficient of a row of %s", async (strategy) => {
    const spoil = ({ milp, ...rest }) => {
      const last = milp.entryValue.length - 1;
      return { ...rest, milp: { ...milp, entryValue: milp.entryValue.map((v, k) => (k === last ? v - 1 : v)) } };
    };
    await expect(assertValid({ strategy }, 40, spoil)).rejects.toThrow(/a row of/);
  });

  test("on one broken coefficient of the objective", async () => {
    const spoil = ({ milp, ...rest }) => ({ ...rest, milp: { ...milp, cost: changed(milp.cost, 0) } });
    await expect(assertValid({ strategy: "H" }, 40, spoil)).rejects.toThrow(/the objective/);
  });

  test("on a family that is off by one", async () => {
    const { affine, product } = library;
    registerCutFamily({
      name: "wide-tangent",
      strategies: ["H"],
      cuts: ({ integers }) => integers.map(({ value }) => product(value, affine(value, 1, -2))),
    });
    await expect(assertValid({ strategy: "H", cuts: ["wide-tangent"] })).rejects.toThrow(/a row of wide-tangent/);
  });
});
