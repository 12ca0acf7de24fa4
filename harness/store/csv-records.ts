/** Splits the text of a results file into its header and records, however a spreadsheet saved it. */
import { CsvError, parse, type Info } from "csv-parse/sync";
import { InputError } from "../../src/index.js";

export interface CsvRecord {
  /** Where the record ends, counted from 1. */
  line: number;
  cells: string[];
}

export interface CsvTable {
  delimiter: string;
  header: CsvRecord;
  records: CsvRecord[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Room for a `sep=` line, a title and blank lines. */
const MOST_LINES_ABOVE_HEADER = 20;

/** The header is the first line in which some delimiter sets one of these names apart from other cells. */
const HEADER_NAME = /^\s*"?\s*(instance|strategy)\s*"?\s*$/i;

function findHeader(text: string, fileName: string): { line: number; delimiter: string } {
  for (const [index, line] of text.split("\n", MOST_LINES_ABOVE_HEADER + 1).entries()) {
    const delimiter = DELIMITERS.find(
      (candidate) => line.includes(candidate) && line.split(candidate).some((cell) => HEADER_NAME.test(cell)),
    );
    if (delimiter) return { line: index + 1, delimiter };
  }
  const cause = text.trim() === "" ? "is empty" : "has no header with the columns instance, strategy, cuts and so on";
  throw new InputError(`${fileName}: ${cause}; expected a results.csv, as \`miqp-bench run\` writes it`);
}

export function splitRecords(text: string, fileName: string): CsvTable {
  const { line, delimiter } = findHeader(text, fileName);
  // Blanked, not dropped, so that line numbers hold and a stray quote in a title does no harm.
  const body = text.replace(new RegExp(`^(?:[^\n]*\n){${line - 1}}`), "\n".repeat(line - 1));
  let parsed: { record: string[]; info: Info }[];
  try {
    const options = { delimiter, record_delimiter: "\n", info: true, trim: true, relax_column_count: true };
    parsed = parse(body, options) as unknown as typeof parsed;
  } catch (error) {
    throw error instanceof CsvError ? new InputError(`${fileName}: is not valid CSV: ${error.message}`) : error;
  }
  const [header, ...records] = parsed
    .map(({ record, info }) => ({ line: info.lines, cells: record }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
  const width = header.cells.findLastIndex((cell) => cell !== "") + 1;
  for (const { line, cells } of records) {
    const surplus = cells.length > header.cells.length && (cells.slice(width).some(Boolean) || delimiter === ",");
    if (cells.length >= width && !surplus) continue;
    const cause = surplus ? `a cell with a "${delimiter}" in it needs quotes` : "is the file cut off?";
    throw new InputError(`${fileName}:${line}: has ${cells.length} cells where the header has ${width}; ${cause}`);
  }
  return { delimiter, header, records };
}
