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
/** Stand in for the scatter that the few samples of a short run cannot show. */
const ASSUMED_DEVIATIONS = [0.1, 0.1];

export function calibrationSeconds(info: RunInfo | undefined): Estimate | undefined {
  const samples = info?.executions.flatMap((execution) => execution.calibrationSeconds).filter((time) => time > 0);
  if (!samples?.length) return undefined;
  const value = median(samples);
  const deviation = median([...samples.map((time) => Math.abs(Math.log(time / value))), ...ASSUMED_DEVIATIONS]);
  return { value, error: (ERROR_PER_DEVIATION * deviation) / Math.sqrt(samples.length) };
}

/** How many times longer the newer run's machine takes over the same work. */
export function calibrationRatio(older: RunInfo | undefined, newer: RunInfo | undefined): Estimate | undefined {
  const [was, is] = [calibrationSeconds(older), calibrationSeconds(newer)];
  return was && is && { value: is.value / was.value, error: Math.hypot(was.error, is.error) };
}
