import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lacks, ROOT, SHARED } from "../support/environment.js";
import { BOUND_FINDINGS, BOUND_HEADLINES } from "./bound-figures.js";
import { besidePublished, OWN_FINDINGS, OWN_HEADLINES } from "./own-figures.js";
import { proseOf } from "./pages.js";
import { SEARCH_FINDINGS } from "./search-figures.js";
import { readRows, signTest, study, where } from "./study-rows.js";

/** Numbers that are no results: names, dates, versions and settings. */
const SETTINGS =
  /\b0-1\b|`base4`|u = 1[56]|SCIP 10|Node 20\.19|npm 12|GPL-3\.0|2 GiB|2²⁰|\b20[12]\d\b|limit \d+ s, shift [\d.]+ s|(at|in|within) 30 s/g;
const PUBLISHED_ROWS = /\| (SCIP 10|COPT 8|Gurobi 11|QuBowl)( \| \d+){5} \|/g;

const textOf = (page) => proseOf(page).replace(/\s+/g, " ");

test.each([
  ["README.md", [...BOUND_HEADLINES, ...OWN_HEADLINES]],
  ["docs/findings.md", [...BOUND_FINDINGS, ...SEARCH_FINDINGS, ...OWN_FINDINGS]],
])("%s has the figures that the committed results give, and no others", (page, passages) => {
  const text = textOf(page);
  expect(passages.filter((passage) => !text.includes(passage))).toEqual([]);
  const rest = passages
    .reduce((left, passage) => left.replace(passage, "|"), text.replace(PUBLISHED_ROWS, ""))
    .replace(/\]\([^)]*\)/g, "")
    .replace(SETTINGS, "");
  expect(rest.match(/.{0,30}\d.{0,30}/g)).toBeNull();
});

test("the sign test gives the binomial tails", () => {
  expect(signTest(6, 0)).toBeCloseTo(2 / 64, 12);
  expect(signTest(2, 8)).toBeCloseTo((2 * (1 + 10 + 45)) / 1024, 12);
  expect(signTest(3, 3)).toBe(1);
});

test("in the search, every model had the same start", () => {
  const rows = where(study("search"), { strategy: ["G", "H", "FH"] });
  const distinctBy = (...columns) => new Set(rows.map((row) => columns.map((column) => row[column]).join())).size;
  expect(distinctBy("aids")).toBe(1);
  expect(distinctBy("instance", "seed", "start_objective")).toBe(distinctBy("instance", "seed"));
});

test.skipIf(lacks("shared"))("the findings count Mittelmann's table rightly (needs ../shared)", () => {
  const published = readRows(join(SHARED, "data/qplib-nice/mittelmann.csv"));
  expect(textOf("docs/findings.md").match(PUBLISHED_ROWS)).toEqual(besidePublished(published));
});

test.each(readdirSync(join(ROOT, "configs/study")))(
  "the results of %s have no failed job, and no wrong one but SCIP's",
  (config) => {
    const rows = study(config.replace(".yaml", ""));
    expect(rows).not.toHaveLength(0);
    const faults = where(rows, { status: ["wrong", "error"] }).map(
      (row) => `${row.status} ${row.instance} ${row.solver}`,
    );
    // The findings report these, and docs/verdicts.md has the fault.
    expect(faults).toEqual(config === "search.yaml" ? Array(2).fill("wrong trim-loss-w5-q6-s571 scip") : []);
  },
);
