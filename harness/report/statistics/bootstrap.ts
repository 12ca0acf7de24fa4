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

/** The percentile bootstrap interval of a statistic, the same for the same seed. To keep pairs together, pass pairs. */
export function bootstrapInterval<T>(
  values: readonly T[],
  statistic: (sample: T[]) => number,
  { level = 0.95, resamples = 2000, seed = 1 }: BootstrapOptions = {},
): [low: number, high: number] {
  if (values.length === 0) return [NaN, NaN];
  const stream = mersenne(seed);
  const draw = (): T => values[uniformInt(stream, 0, values.length - 1)];
  const estimates = Array.from({ length: resamples }, () => statistic(values.map(draw)));
  return [quantile(estimates, (1 - level) / 2), quantile(estimates, (1 + level) / 2)];
}
