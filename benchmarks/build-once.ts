/** One build for build.ts, from a cold start: prints its cost as JSON. */
import { generate, linearise, prepareSolve } from "../src/index.js";

export interface BuildCost {
  nonzeros: number;
  seconds: number;
  /** The process's peak resident memory, less what it held before the build. */
  bytes: number;
}

const problem = generate("integer", { integers: Number(process.argv[2]), upper: 30 }, 1);
await prepareSolve();
const [before, started] = [process.memoryUsage.rss(), performance.now()];
const { milp } = await linearise(problem, { strategy: "FH", cuts: ["all"], maxNonzeros: Infinity });
const cost: BuildCost = {
  nonzeros: milp.entryValue.length,
  seconds: (performance.now() - started) / 1000,
  bytes: 1024 * process.resourceUsage().maxRSS - before,
};
console.log(JSON.stringify(cost));
