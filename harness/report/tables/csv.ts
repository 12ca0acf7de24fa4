/** A table as CSV. What other formats show by type and marks is in the last two columns. */
import { formatCsv, type CsvCell } from "../../store/csv.js";
import { rounded } from "../numbers.js";
import type { Entry, Section, Table } from "./table.js";

export function csvOf({ sectionKey, columns, sections }: Table): string {
  const counted = sections.some((section) => section.instances !== undefined);

  const notesOn = (entry: Entry, section: Section): string[] => [
    ...(entry.caveat ? [entry.caveat] : []),
    ...(entry.instances !== undefined && entry.instances < (section.instances ?? 0)
      ? [`over ${entry.instances} instances`]
      : []),
    ...(entry.note ? [entry.note] : []),
  ];
  const record = (row: Entry[], section: Section): CsvCell[] => [
    ...(sectionKey ? [section.key] : []),
    ...(counted ? [section.instances] : []),
    ...row.map(({ text, value }, index) => (columns[index].numeric ? value && rounded(value) : text)),
    columns.flatMap(({ key }, index) => (row[index].bold ? [key] : [])).join(" "),
    columns.flatMap(({ key }, index) => notesOn(row[index], section).map((note) => `${key}: ${note}`)).join(", "),
  ];
  const header = [
    ...(sectionKey ? [sectionKey] : []),
    ...(counted ? ["instances"] : []),
    ...columns.map(({ key }) => key),
    "best",
    "notes",
  ];
  return formatCsv([header, ...sections.flatMap((section) => section.rows.map((row) => record(row, section)))]);
}
