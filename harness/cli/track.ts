import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CommandModule } from "yargs";
import { oneLine } from "../report/text-table.js";
import { replaceFile } from "../store/folder.js";
import { readResults, type StoredResults } from "../store/read-results.js";
import type { Presentation } from "../track/compare/format.js";
import { compareResults } from "../track/compare/index.js";
import { formatSteps } from "../track/format-steps.js";
import { addRun, describeEntry, readHistory, type Entry, type Labels } from "../track/history.js";
import { loadTrend } from "../track/steps.js";
import { trendPage } from "../track/trend-page.js";
import { PRESENTATION_OPTIONS, printComparison } from "./compare.js";

type Selection = Pick<Labels, "config" | "machine"> & { history: string };

const HISTORY = {
  history: { type: "string", default: "history", requiresArg: true, describe: "The history's folder" },
} as const;
const SELECTION = {
  ...HISTORY,
  config: { type: "string", requiresArg: true, describe: "Only runs of the config with this name" },
  machine: { type: "string", requiresArg: true, describe: "Only runs on this machine" },
} as const;

const add: CommandModule<object, Labels & { history: string; results: string }> = {
  command: "add <results>",
  describe: "Append a run to the history",
  builder: (yargs) =>
    yargs
      .positional("results", { type: "string", demandOption: true, describe: "A result folder or CSV file" })
      .options({
        ...HISTORY,
        commit: { type: "string", requiresArg: true, describe: "By default the commit in run.json" },
        machine: { type: "string", requiresArg: true, describe: "By default the CPU, cores and platform in run.json" },
        config: { type: "string", requiresArg: true, describe: "By default the config's name in run.json" },
        date: { type: "string", requiresArg: true, describe: "ISO 8601; by default the run's start, or else now" },
      })
      .example("$0 track add results/nightly --machine lab-1", "File the run under its commit and lab-1"),
  handler(options) {
    const { entry, added } = addRun(options.history, readResults(options.results), options);
    const run = `${describeEntry(entry)} on ${entry.machine}`;
    const advice = "To measure again, run with --fresh.";
    console.log(oneLine(added ? `Added ${run} as ${entry.folder}` : `Already in the history: ${run}. ${advice}`));
  },
};

function readRun(entry: Entry): StoredResults {
  return { ...readResults(entry.folder), source: describeEntry(entry) };
}

const check: CommandModule<object, Selection & Presentation> = {
  command: "check",
  describe: "Compare the latest run with the one before it on the same machine; exit 1 on a regression",
  builder: (yargs) =>
    yargs
      .options({ ...SELECTION, ...PRESENTATION_OPTIONS })
      .example("$0 track check --format markdown", "Judge last night's run"),
  handler(options) {
    const [entries] = readHistory(options.history, options);
    const [latest, previous] = entries.toReversed();
    // A first run has nothing to be held against, but may have failed jobs.
    const older = previous ? readRun(previous) : { source: "none yet on this machine", rows: [] };
    printComparison(compareResults(older, readRun(latest)), options);
  },
};

const steps: CommandModule<object, Selection & Presentation> = {
  command: ["steps", "show"],
  describe: "List the runs at which a bound, status, count or time changed",
  builder: (yargs) =>
    yargs
      .options({ ...SELECTION, ...PRESENTATION_OPTIONS })
      .example("$0 track steps --machine lab-1", "At which commit did it get slower?"),
  handler(options) {
    const trends = readHistory(options.history, options).map(loadTrend);
    console.log(trends.map((trend) => formatSteps(trend, options)).join("\n\n"));
  },
};

const page: CommandModule<object, Selection & { out?: string }> = {
  command: "page",
  describe: "Draw the history as one HTML page that works offline",
  builder: (yargs) =>
    yargs
      .options({ ...SELECTION, out: { type: "string", requiresArg: true, describe: "By default HISTORY/index.html" } })
      .example("$0 track page --out trend.html", "Draw every config and machine"),
  async handler(options) {
    const html = await trendPage(readHistory(options.history, options).map(loadTrend));
    const out = options.out ?? join(options.history, "index.html");
    mkdirSync(dirname(out), { recursive: true });
    replaceFile(out, html);
    console.log(`Wrote ${out}`);
  },
};

export const trackCommand: CommandModule = {
  command: "track",
  describe: "Keep a history of runs, find its steps, and draw it",
  builder: (yargs) =>
    yargs
      .parserConfiguration({ "duplicate-arguments-array": false })
      .command(add)
      .command(check)
      .command(steps)
      .command(page)
      .demandCommand(1, "name one of add, check, steps and page")
      .example("$0 track add results/nightly", "Append a run to ./history")
      .example("$0 track check", "Compare it with the run before")
      .example("$0 track steps", "Find the commits at which something changed")
      .example("$0 track page", "Write history/index.html"),
  handler() {},
};
