import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { quantile } from "./averages.js";

export interface BootstrapOptions {
  /** By default 0.95. */
  level?: number;
  /** By default 2,000. */
  resamples?: number;
  seed?: number;
}

let last: { key: string; indices: Uint32Array } | undefined;

/** Drawing is the slow part, and the rows of a table ask for the same draws, so the last ones are kept. */
function drawIndices(count: number, resamples: number, seed: number): Uint32Array {
  const key = `${count} ${resamples} ${seed}`;
  if (last?.key !== key) {
    const stream = mersenne(seed);
    last = { key, indices: new Uint32Array(count * resamples).map(() => uniformInt(stream, 0, count - 1)) };
  }
  return last.indices;
}

/** The percentile bootstrap interval of a statistic, the same for the same seed. To keep pairs together, pass pairs. */
export function bootstrapInterval<T>(
  values: readonly T[],
  statistic: (sample: T[]) => number,
  { level = 0.95, resamples = 2000, seed = 1 }: BootstrapOptions = {},
): [low: number, high: number] {
  if (values.length === 0) return [NaN, NaN];
  const indices = drawIndices(values.length, resamples, seed);
  const sample = [...values];
  const estimates = Array.from({ length: resamples }, (_, resample) => {
    for (let k = 0; k < sample.length; k++) sample[k] = values[indices[resample * sample.length + k]];
    return statistic(sample);
  });
  return [quantile(estimates, (1 - level) / 2), quantile(estimates, (1 + level) / 2)];
}
