/** The committed results and plain statistics on them, by code that shares nothing with the reports. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { mean, median, shifted } from "../report/recount.js";
import { ROOT } from "../support/environment.js";

export function readRows(path) {
  return parse(readFileSync(path), { columns: true });
}

export function study(name) {
  return readRows(join(ROOT, "results", name, "results.csv"));
}

/** The rows with these values; a list allows any of its own. */
export function where(rows, values) {
  return rows.filter((row) => Object.entries(values).every(([column, value]) => [value].flat().includes(row[column])));
}

/** The rows of "H/all", or of "lifted" with whatever cuts it had. */
export function cell(rows, name) {
  const [strategy, cuts] = name.split("/");
  return where(rows, cuts ? { strategy, cuts } : { strategy });
}

export function job(rows, name, instance) {
  return where(cell(rows, name), { instance })[0];
}

export const distinct = (rows, column) => [...new Set(rows.map((row) => row[column]))];
export const isSolved = (row) => row.status === "optimal" || row.status === "infeasible";
export const solved = (rows) => rows.filter(isSolved).length;
export const secondsOf = (row) => Number(isSolved(row) ? row.total_seconds : row.time_limit);

/** As in the reports, the seeds of an instance are averaged first. */
export function meanSeconds(rows, shift) {
  const seeds = {};
  for (const row of rows) (seeds[`${row.instance} ${row.solver}`] ??= []).push(secondsOf(row));
  return shifted(shift)(Object.values(seeds).map(mean));
}

/** An empty entry is not a number, so that no figure can rest on one unnoticed. */
export const percents = (rows, column) => rows.map((row) => 100 * parseFloat(row[column]));

/** One decimal below 10, and none from there on. */
export const short = (value) => value.toFixed(value < 9.95 ? 1 : 0);

export const medianGap = (rows, name, column = "root_gap") => short(median(percents(cell(rows, name), column)));

/** "0.58", or "0.85 (78)" where only 78 were solved. */
export function timeEntry(rows, shift) {
  return meanSeconds(rows, shift).toFixed(2) + (solved(rows) < rows.length ? ` (${solved(rows)})` : "");
}

export const PAPER = ["G/none", "H/none", "FH/none", "H/all", "FH/all"];

export const label = (name) => (name.includes("/") ? name : `\`${name}\``);

/** The two-sided exact sign test. */
export function signTest(wins, losses) {
  const count = wins + losses;
  let [term, tail] = [2 ** -count, 0];
  for (let k = 0; k <= Math.min(wins, losses); term *= (count - k) / ++k) tail += term;
  return Math.min(1, 2 * tail);
}

export const tableRow = (...entries) => `| ${entries.join(" | ")} |`;
