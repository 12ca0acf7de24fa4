/** Time and memory to build FH with every cut. Each size has a process of its own, so that its peak can be read. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { BuildCost } from "./build-once.js";
import { judge, times } from "./figures.js";

const SCRIPT = fileURLToPath(new URL("build-once.js", import.meta.url));
/** The nonzeros grow with the square of this, so the second has ten times as many. */
const SIZES = [60, 190];
const REPEATS = 3;

function medianCost(integers: number): BuildCost {
  const once = (): BuildCost => JSON.parse(execFileSync(process.execPath, [SCRIPT, `${integers}`]).toString());
  const cost = Array.from({ length: REPEATS }, once).sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
  const { nonzeros, seconds, bytes } = cost;
  console.log(
    `${integers} variables: ${nonzeros} nonzeros, ${seconds.toFixed(2)} s, ${(bytes / 2 ** 20).toFixed(0)} MiB`,
  );
  return cost;
}

export async function buildBenchmark(): Promise<boolean> {
  const [small, large] = SIZES.map(medianCost);
  const each = small.bytes / small.nonzeros;
  const fast = (when: string, seconds: number): boolean => {
    const rate = small.nonzeros / seconds / 1e6;
    return judge(`million nonzeros a second, ${when}`, rate.toFixed(1), "at least 5", rate >= 5);
  };
  const growth = large.nonzeros / small.nonzeros;
  const linear = (what: string, ratio: number): boolean =>
    judge(
      `${what} at ${times(growth)} the nonzeros`,
      times(ratio),
      "at most 1.25 times linear",
      ratio <= 1.25 * growth,
    );
  return [
    fast("in a new process", small.coldSeconds),
    fast("from its second build on", small.seconds),
    judge("bytes of peak memory a nonzero", each.toFixed(0), "under 60", each < 60),
    linear("time", large.seconds / small.seconds),
    linear("memory", large.bytes / small.bytes),
  ].every(Boolean);
}
