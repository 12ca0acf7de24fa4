/** Ranks from 1 of ascending values. Equal values share their mean rank. */
export function midranks(sorted: readonly number[]): number[] {
  const ranks = new Array<number>(sorted.length);
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    do end++;
    while (sorted[end] === sorted[start]);
    ranks.fill((start + 1 + end) / 2, start, end);
  }
  return ranks;
}
