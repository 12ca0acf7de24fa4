/** A comparison as plain text or Markdown: the verdict first. */
import { counted } from "../../report/wording.js";
import { escapeMarkdown, oneLine } from "../../report/text-table.js";
import { formatChange, type Finding } from "./finding.js";
import { regressionsOf, type Comparison } from "./index.js";
import { SHORTEST_SECONDS } from "./timing.js";

export const TEXT_FORMATS = ["text", "markdown"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

export interface Presentation {
  format: TextFormat;
  /** List every job of a finding, not just the first few. */
  all?: boolean;
}

const MOST_DETAILS = 5;
const SECTIONS = { regression: "Regressions", improvement: "Improvements", note: "Notes" };

export function formatHeading(text: string, level: number, { format }: Presentation): string {
  return format === "markdown" ? `${"#".repeat(level)} ${escapeMarkdown(text)}\n` : oneLine(text);
}

export function formatFinding({ kind, subject, summary, details }: Finding, { format, all }: Presentation): string {
  const hidden = all || details.length <= MOST_DETAILS + 1 ? 0 : details.length - MOST_DETAILS;
  const shown = hidden ? [...details.slice(0, MOST_DETAILS), `and ${hidden} more (--all lists them)`] : details;
  if (format === "text")
    return [`  ${kind}: ${subject}: ${summary}`, ...shown.map((line) => `      ${line}`)].map(oneLine).join("\n");
  const head = `- ${escapeMarkdown(kind)}: **${escapeMarkdown(subject)}**: ${escapeMarkdown(summary)}`;
  return [head, ...shown.map((line) => `  - ${escapeMarkdown(line)}`)].join("\n");
}

function overview({ sources, compared, timed, calibration }: Comparison): string[] {
  return [
    `Old: ${sources[0]}`,
    `New: ${sources[1]}`,
    `${counted(compared, "job")} compared, ${timed} of them by time (those that finished and took ${1000 * SHORTEST_SECONDS} ms or more).`,
    calibration === undefined
      ? "No calibration times in both runs: jobs are timed against each other only."
      : `Machine: the calibration job's time changed by ${formatChange(calibration)}, which is allowed for.`,
  ];
}

export function formatComparison(comparison: Comparison, presentation: Presentation): string {
  const { length } = regressionsOf(comparison);
  const verdict = formatHeading(length > 0 ? counted(length, "regression") : "No regression", 2, presentation);
  const facts = overview(comparison).map((line) =>
    presentation.format === "markdown" ? `- ${escapeMarkdown(line)}` : `  ${oneLine(line)}`,
  );
  const sections = Object.entries(SECTIONS).flatMap(([key, title]) => {
    const findings = comparison.findings.filter((finding) => finding.verdict === key);
    const lines = findings.map((finding) => formatFinding(finding, presentation));
    return lines.length > 0 ? [[formatHeading(title, 3, presentation), ...lines]] : [];
  });
  return [[verdict, ...facts], ...sections].map((lines) => lines.join("\n")).join("\n\n");
}
