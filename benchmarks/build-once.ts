/** Builds one model twice for build.ts, in a new process, and prints the cost as JSON. */
import { generate, linearise, prepareSolve } from "../src/index.js";

export interface BuildCost {
  nonzeros: number;
  /** The first build, during which the JavaScript is compiled. */
  coldSeconds: number;
  /** The second, as in a worker that has run a job. */
  seconds: number;
  /** The process's peak resident memory after the first build, less what it held before. */
  bytes: number;
}

const problem = generate("integer", { integers: Number(process.argv[2]), upper: 30 }, 1);

async function build(): Promise<{ nonzeros: number; seconds: number }> {
  const started = performance.now();
  const { milp } = await linearise(problem, { strategy: "FH", cuts: ["all"], maxNonzeros: 20_000_000 });
  return { nonzeros: milp.entryValue.length, seconds: (performance.now() - started) / 1000 };
}

await prepareSolve();
const before = process.memoryUsage.rss();
const coldSeconds = (await build()).seconds;
const bytes = 1024 * process.resourceUsage().maxRSS - before;
const cost: BuildCost = { ...(await build()), coldSeconds, bytes };
console.log(JSON.stringify(cost));
