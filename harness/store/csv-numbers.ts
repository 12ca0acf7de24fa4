/** Numbers as spreadsheets write them. One file has one decimal mark, and nothing is guessed. */

export type DecimalMark = "." | ",";

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** 1,234 and 1.234 are each a fraction in one locale and a thousand and more in another. */
const MAY_BE_GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** How R, pandas and spreadsheets write what is unknown. */
const UNKNOWN = /^(|na|nan|n\/a|#n\/a|null)$/i;

/** A number with an exponent has no thousands separator, so its mark is a decimal one whatever the file's is. */
function markOf(text: string): DecimalMark | undefined {
  if (/e/i.test(text)) return undefined;
  return text.includes(".") ? "." : text.includes(",") ? "," : undefined;
}

/** The mark of the first cell that leaves no doubt. Failing that, a file with commas between cells has points. */
export function findDecimalMark(cells: Iterable<string>, delimiter: string): DecimalMark | undefined {
  for (const cell of cells) {
    const mark = markOf(cell);
    if (mark && NUMBER.test(cell) && !MAY_BE_GROUPED.test(cell)) return mark;
  }
  return delimiter === "," ? "." : undefined;
}

/** Undefined for an unknown value. `refuse` is given the cause. */
export function parseNumber(
  cell: string,
  decimalMark: DecimalMark | undefined,
  refuse: (cause: string) => never,
): number | undefined {
  const text = cell.trim().replaceAll("\u2212", "-");
  if (UNKNOWN.test(text)) return undefined;
  const fix = "save numbers in the General format, without thousands separators";
  if (!NUMBER.test(text)) refuse(`is not a plain number; ${fix}`);
  const mark = markOf(text);
  if (mark && !decimalMark) refuse(`is ambiguous, as "${mark}" may mark decimals or thousands; ${fix}`);
  if (mark && mark !== decimalMark) refuse(`has "${mark}" where this file's decimal mark is "${decimalMark}"; ${fix}`);
  const value = Number(text.replace(",", "."));
  return Number.isFinite(value) ? value : refuse("is too large a number");
}
