/** From the lines of an MPS file to headings and fields. */
import { fieldsOf, type Source } from "../source.js";
import { QUADRATIC_SECTIONS } from "./quadratic.js";

/** Sections that may be present only if empty, with the name of what they hold. */
export const REFUSED_SECTIONS = new Map([
  ["SOS", "SOS constraints"],
  ["SOS1", "SOS constraints"],
  ["SOS2", "SOS constraints"],
  ["SETS", "SOS constraints"],
  ["INDICATORS", "indicator constraints"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "piecewise-linear functions"],
  ["CSECTION", "cone constraints"],
  ["USERCUTS", "user cuts"],
]);

const SECTIONS = new Set([
  ...["NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"],
  ...QUADRATIC_SECTIONS,
  ...REFUSED_SECTIONS.keys(),
]);

/** The six fields of fixed MPS, and the blanks between them. */
const FIXED_FIELDS = /^ (..) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})/;
const FIXED_WIDTH = 61;

/** The section that the line opens, if it opens one. Some free files do not indent their data. */
export function sectionOpenedBy(line: string, fields: string[]): string | undefined {
  const word = fields[0].toUpperCase();
  if (!SECTIONS.has(word)) return undefined;
  if (/^\s/.test(line)) return fields.length === 1 || /^\s+OBJSENSE\s+M\w+\s*$/i.test(line) ? word : undefined;
  return fields.length <= 2 || word === "NAME" || word === "CSECTION" || /^Q(SECTION|CMATRIX)$/.test(word)
    ? word
    : undefined;
}

/** In fixed MPS a name may hold spaces, and columns 73 to 80 are for card numbers. */
export function fixedFields(source: Source, line: string): string[] {
  const match = FIXED_FIELDS.exec(line.padEnd(FIXED_WIDTH));
  if (!match || fieldsOf(line.slice(FIXED_WIDTH, 72)).length > 0)
    source.fail("the fields are not in the columns of fixed MPS");
  return match
    .slice(1)
    .map((field) => field.trim())
    .filter((field) => field !== "");
}
