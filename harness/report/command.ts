/** What `miqp-bench report` does. */
import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { InputError } from "../../src/index.js";
import { readResults } from "../store/read-results.js";
import { reportFiles } from "./files.js";
import { holdsReport, replaceReport } from "./folder.js";
import { settingsInFile, withFlags, type Flags } from "./overrides.js";
import { storedSettings, toStudy } from "./study.js";
import { terminalSummary } from "./terminal.js";

/** Where `run` would have put it. Several runs under results/ share reports/A+B. */
function defaultFolder(sources: string[]): string {
  const folders = [
    ...new Set(sources.map((source) => resolve(statSync(source).isDirectory() ? source : dirname(source)))),
  ];
  const [first] = folders;
  const beside = basename(dirname(first)) === "results" && (folders.length > 1 || !holdsReport(join(first, "report")));
  const name = folders.map((folder) => basename(folder)).join("+");
  const folder = beside ? join(first, "../../reports", name) : join(first, "report");
  return isAbsolute(sources[0]) ? folder : relative("", folder);
}

function pathFlag(flags: Flags, name: string): string | undefined {
  const value = flags[name];
  if (value === undefined || (typeof value === "string" && value !== "")) return value;
  throw new InputError(`--${name}: give one path`);
}

export async function reportOn(sources: string[], flags: Flags): Promise<void> {
  const results = sources.map(readResults);
  const config = pathFlag(flags, "config");
  const folder = pathFlag(flags, "out") ?? defaultFolder(sources);
  const study = toStudy(results, withFlags(config ? settingsInFile(config) : storedSettings(results), flags));
  const mistyped = study.complaints.find((complaint) => flags[complaint.split(":")[0]] !== undefined);
  if (mistyped) throw new InputError(`--${mistyped}`);
  replaceReport(folder, await reportFiles(study));
  console.log(`${terminalSummary(study)}\n\nReport: ${join(folder, study.settings.page ? "index.html" : "report.md")}`);
}
