/** Holm's step-down correction, in the order given. Rejecting those at most α errs anywhere with chance at most α. */
export function holm(pValues: readonly number[]): number[] {
  const ascending = [...pValues.keys()].sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = new Array<number>(pValues.length);
  let largest = 0;
  for (const [rank, index] of ascending.entries()) {
    largest = Math.max(largest, (pValues.length - rank) * pValues[index]);
    adjusted[index] = Math.min(1, largest);
  }
  return adjusted;
}
