import { mean } from "./averages.js";

/** (Π (value + shift))^(1/n) − shift. The shift keeps the smallest values from ruling the mean. NaN for no values. */
export function shiftedGeometricMean(values: readonly number[], shift: number): number {
  // Exact, where rounding would make ten jobs at a limit of 60 s average 59.99999999999999 s.
  if (values.length > 0 && values.every((value) => value === values[0])) return values[0];
  if (shift === 0) return Math.exp(mean(values.map(Math.log)));
  return shift * Math.expm1(mean(values.map((value) => Math.log1p(value / shift))));
}
