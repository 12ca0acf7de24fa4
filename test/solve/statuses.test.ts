import { describe, expect, test } from "vitest";
import { buildProblem, generate, InputError, loadSolver, solve } from "../../src/index.js";

const integer = (upper, lower = 0) => ({ lower, upper, integer: true });
const product = { quadratic: [["x", "y", -1]] };
const run = (description, options) => solve(buildProblem({ objective: product, ...description }), options);

describe.each(["G", "H", "FH", "lifted"])("%s", (strategy) => {
  test.each([Infinity, 1e10, 1e15])("takes a product's bounds from the rows when they are %d", async (upper) => {
    const variables = { x: integer(upper), y: integer(upper, -upper) };
    const constraints = [
      { linear: { x: 1, y: 1 }, upper: 10 },
      { linear: { x: 1, y: -1 }, upper: 4 },
    ];
    expect(await run({ variables, constraints }, { strategy })).toMatchObject({ status: "optimal", solution: [5, 5] });
  });

  test("names a variable that nothing bounds", async () => {
    const { status, message } = await run({ variables: { x: integer(3), y: integer(1e15) } }, { strategy });
    expect([status, message]).toEqual(["unsupported", expect.stringMatching(/not boundable: y /)]);
  });

  test("names a product of continuous variables, unless one of them is fixed", async () => {
    const { status, message } = await run({ variables: { x: { upper: 3 }, y: { upper: 2 } } }, { strategy });
    expect([status, message]).toEqual(["unsupported", expect.stringMatching(/x.*y/)]);
    const fixed = await run({ variables: { x: { upper: 3 }, y: { lower: 2, upper: 2 } } }, { strategy });
    expect(fixed).toMatchObject({ status: "optimal", objective: -6 });
  });

  test("leaves a wide variable outside the products as it is", async () => {
    const variables = { x: integer(5), y: integer(6), z: integer(Infinity, -Infinity) };
    const objective = { ...product, linear: { z: 1 } };
    const constraints = [{ linear: { z: 1, x: -4, y: -1 }, lower: -2e6 }];
    const outcome = await run({ variables, objective, constraints }, { strategy, cuts: ["all"] });
    expect(outcome).toMatchObject({ status: "optimal", objective: -2e6 - 4 });
  });

  test.each(["highs", "glpk"])("tells infeasible from unbounded with %s", async (solver) => {
    const variables = { x: integer(3), y: integer(3), z: {} };
    const objective = { ...product, linear: { z: -1 } };
    const odd = [{ linear: { x: 2, y: 2 }, lower: 3, upper: 3 }];
    const status = async (more) => (await run({ variables, ...more }, { strategy, solver })).status;
    expect(await status({ objective })).toBe("unbounded");
    expect(await status({ objective, constraints: odd })).toBe("infeasible");
    expect(await status({ constraints: odd })).toBe("infeasible");
    expect(await status({ variables: { x: integer(0.8, 0.2), y: integer(3) } })).toBe("infeasible");
  });

  test("solves an instance whose variables are all fixed", async () => {
    const outcome = await run({ sense: "max", variables: { x: integer(2, 2), y: integer(3, 3) } }, { strategy });
    expect(outcome).toMatchObject({ status: "optimal", objective: -6, lpBound: -6, solution: [2, 3] });
  });

  test("is too_large before anything is built", async () => {
    const outcome = await solve(generate("integer", {}, 1), { strategy, maxNonzeros: 500 });
    expect(outcome.status).toBe("too_large");
    expect(outcome.nonzeros).toBeUndefined();
  });
});

test("lifted shrinks wide ranges down to a point", async () => {
  const outcome = await solve(generate("integer", { integers: 10, upper: 10000 }, 1));
  expect(outcome.status, outcome.message).toBe("optimal");
});

test("tightening every variable strengthens the bound", async () => {
  const description = { variables: { x: integer(100), y: integer(100) } };
  const constraints = [{ linear: { x: 1, y: 1 }, upper: 10 }];
  const bound = async (tighten) => (await run({ ...description, constraints }, { strategy: "H", tighten })).lpBound;
  expect(await bound(true)).toBeGreaterThan(await bound(false));
});

test("a seed changes the search, and neither the bound nor the optimum", async () => {
  const problem = generate("mixed", { integers: 4, continuous: 2, upper: 6 }, 1);
  const outcomes = [];
  for (const seed of [0, 1, 2, 1]) outcomes.push(await solve(problem, { strategy: "H", seed }));
  for (const { lpBound, objective } of outcomes) {
    expect(lpBound).toBeCloseTo(outcomes[0].lpBound, 5);
    expect(objective).toBeCloseTo(outcomes[0].objective, 3);
  }
  expect(new Set(outcomes.map(({ iterations }) => iterations)).size).toBeGreaterThan(1);
  expect(outcomes[3].iterations).toBe(outcomes[1].iterations);
});

test.each([
  ["a value that its solution lacks", (result) => ({ ...result, objective: result.objective - 5 }), /claims/],
  ["an infeasible solution", (result) => ({ ...result, values: result.values.map(() => 1) }), /infeasible/],
  ["a bound beyond its solution", (result) => ({ ...result, dualBound: result.objective + 5 }), /passes/],
  ["optimal with a gap left", (result) => ({ ...result, dualBound: result.objective - 5 }), /called optimal/],
])("a solver that reports %s is wrong", async (_, lie, reason) => {
  const highs = await loadSolver("highs");
  const quietly = (milp, call) => highs.solveMilp(milp, { ...call, progress() {} });
  const solver = { ...highs, solveMilp: async (milp, call) => lie(await quietly(milp, call)) };
  const { status, message } = await solve(generate("integer", { integers: 4, upper: 6 }, 2), { strategy: "G", solver });
  expect([status, message]).toEqual(["wrong", expect.stringMatching(reason)]);
});

test("bad options are refused with the nearest name", async () => {
  const problem = generate("integer", { integers: 3 }, 1);
  await expect(solve(problem, { cuts: ["rtl"] })).rejects.toThrow(/rlt/);
  await expect(solve(problem, { strategy: "direct" })).rejects.toThrow(InputError);
});

test("a gap that the user has set may be left open", async () => {
  const problem = generate("integer", { integers: 6, upper: 10 }, 1);
  const { status, objective, dualBound } = await solve(problem, { strategy: "G", solverOptions: { mip_rel_gap: 0.5 } });
  expect(status).toBe("optimal");
  expect(objective - dualBound).toBeGreaterThan(1e-3 * Math.abs(objective));
});
