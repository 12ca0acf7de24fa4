import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cellLabel, type ResultRow } from "../store/row.js";
import { plainTable } from "./text-table.js";

export function summaryTable(rows: ResultRow[]): string {
  return plainTable({
    header: ["Instance", "Cell", "Status"],
    rows: rows.map((row) => [row.instance, cellLabel(row), row.status]),
  });
}

export async function writeReport(results: { rows: ResultRow[] }[], outFolder: string): Promise<void> {
  mkdirSync(outFolder, { recursive: true });
  writeFileSync(join(outFolder, "summary.txt"), summaryTable(results.flatMap(({ rows }) => rows)));
}
