/** Made-up results with the shape of a real study, for measuring and testing the report. No solver is run. */
import { deriveRows } from "../harness/store/derive.js";
import type { ResultRow } from "../harness/store/row.js";
import { createRandom } from "../src/random.js";

export interface Matrix {
  classes: number;
  instancesPerClass: number;
  /** As "strategy/cuts/solver". */
  cells: string[];
  seeds?: number;
  stage?: "bound" | "solve";
}

const TIME_LIMIT = 60;
const FAMILIES = ["integer", "equality", "mixed", "bilinear", "binary"];

/** From 0 to 1, and the same for the same name. */
function traitOf(name: string): number {
  return createRandom([...name].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 1000003, 7)).fraction();
}

export function syntheticRows({ classes, instancesPerClass, cells, seeds = 1, stage = "solve" }: Matrix): ResultRow[] {
  const random = createRandom(1);
  const rows: ResultRow[] = [];
  for (const cell of cells) {
    const [strategy, cuts, solver] = cell.split("/");
    const share = traitOf(strategy + cuts);
    const closed =
      cuts === "none" ? 0 : cuts === "all" ? 0.7 : cuts.startsWith("all") ? 0.7 - 0.2 * share : 0.5 * share;
    const [weakness, slowness] = [0.3 + traitOf(strategy), 30 ** traitOf(cell)];
    for (let index = 0; index < classes * instancesPerClass; index++) {
      const group = Math.floor(index / instancesPerClass);
      const variables = 6 + 2 * Math.floor(group / FAMILIES.length);
      const className = `${FAMILIES[group % FAMILIES.length]}-n${variables}`;
      const optimum = -100 - index;
      const size = Math.round(variables ** 2 * (4 + 40 * closed));
      const lpSeconds = (size * (1 + slowness / 10)) / 1e5;
      for (let seed = 0; seed < seeds; seed++) {
        const search = stage === "solve" ? 0.002 * variables ** 2 * slowness * 10 ** random.fraction() : 0;
        const solved = search < TIME_LIMIT;
        rows.push({
          instance: `${className}-s${1 + (index % instancesPerClass)}`,
          class: className,
          strategy,
          cuts,
          solver,
          seed,
          stage,
          status: stage === "bound" ? "bound_only" : solved ? "optimal" : "time_limit",
          sense: "min",
          variables,
          published: optimum,
          lp_bound: optimum * (1 + weakness * (1 - closed) * (1 + (index % 7) / 10)),
          columns: 4 * variables ** 2,
          rows: size,
          nonzeros: 7 * size,
          lp_seconds: lpSeconds,
          total_seconds: Math.min(TIME_LIMIT, lpSeconds + search),
          time_limit: TIME_LIMIT,
          ...(stage === "solve" && {
            objective: optimum,
            dual_bound: optimum * (solved ? 1 : 1.1),
            nodes: Math.ceil(90 * search),
          }),
        });
      }
    }
  }
  return deriveRows(rows);
}

export function cellsOf(strategies: string[], cuts: string[], solvers: string[]): string[] {
  return strategies.flatMap((strategy) =>
    cuts.flatMap((cut) => solvers.map((solver) => `${strategy}/${cut}/${solver}`)),
  );
}
