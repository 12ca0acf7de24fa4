/** What the commands for one instance print. Results go to standard output, and all else to standard error. */
import { plainTable } from "../report/text-table.js";

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, (_, each) => each ?? null, 2));
}

/** Aligned columns without a header, leaving out each row that has an unknown cell. */
export function printColumns(rows: (string | undefined)[][], indent = ""): void {
  const known = rows.filter((row): row is string[] => !row.includes(undefined));
  if (known.length === 0) return;
  const [, , ...lines] = plainTable({ header: known[0].map(() => ""), rows: known }).split("\n");
  console.log(lines.map((line) => indent + line).join("\n"));
}

/** Twelve digits: all that a solver's tolerances leave, without the noise of rounding. */
export function showValue(value: number | undefined): string | undefined {
  return value === undefined ? undefined : String(Number(value.toPrecision(12)));
}
