/**
 * The quadratic sections. An entry `x y v` adds
 *
 *   QUADOBJ, QSECTION   v·x·y, or ½·v·x² on the diagonal   (one triangle of Q in ½·xᵀQx)
 *   QMATRIX             ½·v·x·y                            (all of Q in ½·xᵀQx)
 *   QCMATRIX            v·x·y                              (all of Q in xᵀQx)
 */
import type { Terms, Variable } from "../../problem/problem.js";
import type { Source } from "../source.js";

export const QUADRATIC_SECTIONS = ["QUADOBJ", "QSECTION", "QMATRIX", "QCMATRIX"];

export interface MatrixEntry {
  first: number;
  second: number;
  value: number;
  line: number;
}

/** Calls `visit` for each pair off the diagonal, with the sums of its entries above and below. */
function forEachPair(entries: MatrixEntry[], visit: (entry: MatrixEntry, above: number, below: number) => void): void {
  const compare = (a: MatrixEntry, b: MatrixEntry): number =>
    Math.min(a.first, a.second) - Math.min(b.first, b.second) ||
    Math.max(a.first, a.second) - Math.max(b.first, b.second);
  const sorted = entries.filter(({ first, second }) => first !== second).sort(compare);
  let [above, below] = [0, 0];
  for (const [k, entry] of sorted.entries()) {
    if (entry.first < entry.second) above += entry.value;
    else below += entry.value;
    if (k + 1 < sorted.length && compare(entry, sorted[k + 1]) === 0) continue;
    visit(entry, above, below);
    [above, below] = [0, 0];
  }
}

export function addMatrix(
  source: Source,
  section: string,
  entries: MatrixEntry[],
  target: Terms,
  variables: Variable[],
): void {
  const triangle = section === "QUADOBJ" || section === "QSECTION";
  forEachPair(entries, ({ first, second, line }, above, below) => {
    const pair = `${variables[first].name} and ${variables[second].name}`;
    if (triangle && above !== 0 && below !== 0)
      source.fail(
        `${section} takes one triangle, but has ${pair} in both orders; a whole matrix belongs in QMATRIX`,
        line,
      );
    if (!triangle && above !== below)
      source.warn(
        "symmetry",
        `${section} is not symmetric in ${pair}; entries count as written, and none is mirrored`,
        line,
      );
  });
  for (const { first, second, value } of entries) {
    const halved = triangle ? first === second : section === "QMATRIX";
    target.quadratic.push({ first, second, coefficient: halved ? value / 2 : value });
  }
}
