import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { reportFiles } from "../../harness/report/files.js";
import { replaceReport } from "../../harness/report/folder.js";
import { scratchFolder } from "../support/environment.js";
import { filesIn, HOSTILE_NAMES, job, studyOf, timed } from "./studies.js";

const NOTHING = { page: false, tables: [], charts: [] };
const withBounds = (seconds) =>
  studyOf(
    ["QPLIB_0633", ...HOSTILE_NAMES].map((name) =>
      job(name, "G/none", seconds, { status: "time_limit", trace: "1|-180|-250" }),
    ),
    { ...NOTHING, charts: ["bounds-over-time"], chartFormats: ["spec"] },
  );
const withPages = (seconds) =>
  studyOf(timed("G/none", Array(120).fill(seconds)), { ...NOTHING, tables: ["instance-results"], bare: true });

async function reported(folder, study) {
  replaceReport(folder, await reportFiles(study));
  return filesIn(folder);
}

test.each([
  ["charts/bounds-over-time-QPLIB_0633.vl.json", withBounds],
  ["tables/instance-results-2.tex", withPages],
])("the next report rewrites %s, or removes it", async (name, study) => {
  const folder = scratchFolder();
  const first = await reported(folder, study(30));
  const second = await reported(folder, study(60));
  expect(second[name]).not.toBe(first[name]);
  expect(second).toEqual(await reported(scratchFolder(), study(60)));

  const empty = studyOf(timed("G/none", [1]), NOTHING);
  expect(await reported(folder, empty)).toEqual(await reported(scratchFolder(), empty));
});

test.each(["../mine.tex", "charts/../../mine.tex", "drafts/mine.tex", "results.json"])(
  "an edited list does not get %s removed",
  (name) => {
    const project = scratchFolder();
    const folder = join(project, "report");
    const files = new Map([["charts/a.svg", "a"]]);
    replaceReport(folder, files);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), "mine");
    const before = filesIn(project);
    appendFileSync(join(folder, ".report-files"), `${name}\n`);
    replaceReport(folder, files);
    expect(filesIn(project)).toEqual(before);
  },
);
