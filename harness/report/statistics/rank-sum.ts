/** The rank-sum test of Wilcoxon, Mann and Whitney: do the values of a sample tend to lie above those of a control? */
import { midranks } from "./midranks.js";
import { normalTail } from "./normal.js";

/** The p-value is exact while the smaller sample has at most this many values, and the larger at most MOST_OTHERS. */
const MOST_EXACT = 10;
const MOST_OTHERS = 200;

export interface RankSumTest {
  /** Standard deviations by which the sample's rank sum lies above its expectation. */
  z: number;
  /** One-sided. */
  p: number;
}

/** The share of all choices of `size` ranks whose sum is at most `limit`. Doubled, midranks are whole. */
function exactTail(ranks: number[], size: number, limit: number): number {
  const ways = Array.from({ length: size + 1 }, () => new Float64Array(2 * limit + 1));
  ways[0][0] = 1;
  for (const rank of ranks)
    for (let count = size; count > 0; count--)
      for (let sum = 2 * rank; sum <= 2 * limit; sum++) ways[count][sum] += ways[count - 1][sum - 2 * rank];
  let choices = 1;
  for (let count = 0; count < size; count++) choices *= (ranks.length - count) / (count + 1);
  return Math.min(1, ways[size].reduce((total, count) => total + count) / choices);
}

/** Ties are allowed for. The normal approximation has no continuity correction. */
export function rankSumTest(sample: readonly number[], control: readonly number[]): RankSumTest {
  const pooled = [...sample, ...control];
  const order = [...pooled.keys()].sort((a, b) => pooled[a] - pooled[b]);
  const ranks = midranks(order.map((index) => pooled[index]));
  const [n, m, total] = [sample.length, control.length, pooled.length];
  const sampleSum = ranks.reduce((sum, rank, place) => (order[place] < n ? sum + rank : sum), 0);
  const spread = ranks.reduce((sum, rank) => sum + (rank - (total + 1) / 2) ** 2, 0);
  if (n * m * spread === 0) return { z: 0, p: 1 };
  const z = (sampleSum - (n * (total + 1)) / 2) / Math.sqrt((n * m * spread) / (total * (total - 1)));
  if (Math.min(n, m) > MOST_EXACT || Math.max(n, m) > MOST_OTHERS) return { z, p: normalTail(z) };
  // The sample's ranks are high exactly when the control's are low, and when its own are low counted from the top.
  if (m < n) return { z, p: exactTail(ranks, m, (total * (total + 1)) / 2 - sampleSum) };
  const fromTop = ranks.map((rank) => total + 1 - rank);
  return { z, p: exactTail(fromTop, n, n * (total + 1) - sampleSum) };
}
