/**
 * A plug-in with a cut family, a solver and a generator. It imports nothing: the library is handed to it, so it works
 * from any folder. Try it with: npx miqp-bench run examples/plugin.yaml
 */

/** Each row times each row, itself included: (β − α·x)(δ − γ·x) ≥ 0. */
function rowRow({ product }) {
  return {
    name: "row-row",
    description: "each row times each row",
    strategies: ["H", "FH", "lifted"],
    *cuts({ constraints }) {
      for (const [index, first] of constraints.entries())
        for (const second of constraints.slice(index)) yield product(first.slack, second.slack);
    },
  };
}

/** Every integer point of the box, in one array that is overwritten. */
function* pointsOf(variables, point = []) {
  if (point.length === variables.length) return yield point;
  const { lower, upper } = variables[point.length];
  for (let value = lower === upper ? lower : Math.ceil(lower); value <= upper; value++) {
    point.push(value);
    yield* pointsOf(variables, point);
    point.pop();
  }
}

/** Takes the MIQP itself, for strategy `direct`, and tries every point. Linear models go to HiGHS. */
function enumerate({ checkSolution, InputError, loadSolver }) {
  async function solveMiqp(problem, { timeLimit, progress }) {
    if (
      !problem.variables.every(({ integer, lower, upper }) => lower === upper || (integer && upper - lower < Infinity))
    )
      throw new Error("enumerate needs every variable to be fixed or a bounded integer");
    const deadline = Date.now() + 1000 * timeLimit;
    const sign = problem.sense === "min" ? 1 : -1;
    let best;
    for (const point of pointsOf(problem.variables)) {
      if (Date.now() > deadline) return { status: "time_limit", ...best };
      const { objective, violation } = checkSolution(problem, point);
      if (violation || (best && sign * objective >= sign * best.objective)) continue;
      best = { objective, values: [...point] };
      progress(best);
    }
    return best ? { status: "optimal", ...best, dualBound: best.objective } : { status: "infeasible" };
  }

  function checkOptions(options) {
    const [name] = Object.keys(options);
    if (name) throw new InputError(`enumerate has no option "${name}"`);
  }

  return {
    name: "enumerate",
    description: "tries every point of a tiny integer MIQP",
    takesMiqp: true,
    async load() {
      const highs = await loadSolver("highs");
      return {
        version: `1+highs-${highs.version}`,
        checkOptions,
        solveLp: (milp, call) => highs.solveLp(milp, call),
        solveMilp: (milp, call) => highs.solveMilp(milp, call),
        solveMiqp,
      };
    },
  };
}

/** Fill a capacity β with items of weight w and cost c: minimise c·x + (β − w·x)² subject to w·x ≤ β. */
function filling({ buildProblem, createRandom }) {
  const count = (value) => (Number.isInteger(value) && value > 0 ? undefined : "a whole number above 0");
  return {
    name: "filling",
    description: "fill a capacity cheaply, paying the square of what is left",
    knobs: {
      integers: { description: "number of items", letter: "n", default: 3, expected: count },
      upper: { description: "copies of each item", letter: "u", default: 5, expected: count },
    },
    generate({ integers, upper }, seed) {
      const random = createRandom(seed);
      const draw = (_, index) => ({ name: `x${index + 1}`, weight: random.integer(3, 9), cost: random.integer(1, 9) });
      const items = Array.from({ length: integers }, draw);
      const byName = (valueOf) => Object.fromEntries(items.map((item) => [item.name, valueOf(item)]));
      const capacity = Math.floor((upper * items.reduce((sum, { weight }) => sum + weight, 0)) / 2);
      return buildProblem({
        variables: byName(() => ({ upper, integer: true })),
        objective: {
          quadratic: items.flatMap((a) => items.map((b) => [a.name, b.name, a.weight * b.weight])),
          linear: byName(({ weight, cost }) => cost - 2 * capacity * weight),
          constant: capacity ** 2,
        },
        constraints: [{ name: "capacity", linear: byName(({ weight }) => weight), upper: capacity }],
      });
    },
  };
}

export default (library) => ({
  cutFamilies: [rowRow(library)],
  solvers: [enumerate(library)],
  generators: [filling(library)],
});
