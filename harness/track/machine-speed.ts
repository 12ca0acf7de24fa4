/** What a run's calibration jobs say about its machine. */
import { median } from "../report/statistics/index.js";
import type { RunInfo } from "../store/run-info.js";

/** A median, and the standard error of its logarithm. */
export interface Estimate {
  value: number;
  error: number;
}

/** For normal noise, σ is 1.48 median absolute deviations, and a median's error is 1.25 σ/√n. */
const ERROR_PER_DEVIATION = 1.48 * 1.25;
/** Stands in for the scatter that one or two samples cannot show. */
const ASSUMED_DEVIATION = 0.1;

export function calibrationSeconds(info: RunInfo | undefined, leastDeviation = 0): Estimate | undefined {
  const samples = info?.executions.flatMap((execution) => execution.calibrationSeconds).filter((time) => time > 0);
  if (!samples?.length) return undefined;
  const value = median(samples);
  const deviation = Math.max(
    median(samples.map((time) => Math.abs(Math.log(time / value)))),
    leastDeviation,
    samples.length <= 2 ? ASSUMED_DEVIATION : 0,
  );
  return { value, error: (ERROR_PER_DEVIATION * deviation) / Math.sqrt(samples.length) };
}

/**
 * How many times longer the newer run's machine takes over the same work. A few calibration times may agree by luck,
 * so they are taken to be at least as noisy as the jobs, whose ratios between the two runs have `jobScatter`.
 */
export function calibrationRatio(
  older: RunInfo | undefined,
  newer: RunInfo | undefined,
  jobScatter: number,
): Estimate | undefined {
  const [was, is] = [older, newer].map((info) => calibrationSeconds(info, jobScatter / Math.SQRT2));
  return was && is && { value: is.value / was.value, error: Math.hypot(was.error, is.error) };
}
