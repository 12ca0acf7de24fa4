/** The bound of H and FH with every cut: our two ways to it, against the whole model under HiGHS's default LP method. */
import { generate, solve, type Outcome, type SolveOptions } from "../src/index.js";
import { judge, times } from "./figures.js";

const SIZES = [20, 25, 30];
/** A baseline that reaches this counts at it, which understates the ratio. */
const LIMIT = 60;

export async function boundsBenchmark(): Promise<boolean> {
  const verdicts: boolean[] = [];
  for (const strategy of ["H", "FH"]) {
    const seconds = { plain: 0, add: 0, separate: 0 };
    let agree = true;
    for (const integers of SIZES) {
      const problem = generate("integer", { integers, upper: 30 }, 1);
      const bound = (options: SolveOptions): Promise<Outcome> =>
        solve(problem, { strategy, cuts: ["all"], stage: "bound", timeLimit: LIMIT, ...options });
      const plain = await bound({ solverOptions: { solver: "choose" } });
      const [add, separate] = [await bound({}), await bound({ cutMode: "separate" })];
      const shown = Object.entries({ plain, add, separate }).map(([way, { status, lpBound, totalSeconds }]) => {
        seconds[way as keyof typeof seconds] += totalSeconds;
        if (status === "bound_only") agree &&= Math.abs(lpBound! / add.lpBound! - 1) <= 1e-6;
        return `${way} ${totalSeconds.toFixed(1)} s (${status === "bound_only" ? lpBound!.toFixed(1) : status})`;
      });
      console.log(`${strategy}, ${integers} variables: ${shown.join(", ")}`);
    }
    const [byAdding, bySeparating] = [seconds.plain / seconds.add, seconds.plain / seconds.separate];
    const measured = `${times(byAdding)} faster by default, ${times(bySeparating)} with cutMode separate`;
    verdicts.push(
      judge(`${strategy}: the bounds are equal to 1e-6`, agree ? "yes" : "no", "yes", agree),
      judge(`${strategy}: total time`, measured, "3 times by default", byAdding >= 3),
    );
  }
  return verdicts.every(Boolean);
}
