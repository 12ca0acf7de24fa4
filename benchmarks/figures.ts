/** How every benchmark prints a figure beside its target. */

/** Prints the line, and gives `met`. */
export function judge(what: string, measured: string, target: string, met: boolean): boolean {
  console.log(`${met ? "met   " : "MISSED"}  ${what}: ${measured} (target: ${target})`);
  return met;
}

export function under(what: string, value: number, limit: number): boolean {
  return judge(what, value.toFixed(2), `under ${limit}`, value < limit);
}

export function times(ratio: number): string {
  return `${ratio.toFixed(1)} times`;
}
