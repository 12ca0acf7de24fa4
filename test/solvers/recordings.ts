/** The problems on which the output in test/fixtures/solvers/scip/ was recorded, with each time limit. */
import { generate, milpAsProblem } from "../../src/index.js";
import { marketSplit } from "./models.js";

const equation = generate("equality", { integers: 4, upper: 5 }, 1);

export const RECORDINGS = {
  optimal: [generate("quadratic-knapsack", { integers: 10, density: 0.75 }, 1), 60],
  "time-limit": [generate("integer", { integers: 30 }, 1), 1],
  "no-incumbent": [milpAsProblem(marketSplit({ slack: false }).milp), 0.2],
  infeasible: [
    { ...equation, constraints: equation.constraints.map((row) => ({ ...row, lower: 1e4, upper: 1e4 })) },
    60,
  ],
};
