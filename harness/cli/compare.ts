import type { CommandModule } from "yargs";
import { InputError } from "../../src/index.js";
import { readResults } from "../store/read-results.js";
import { formatComparison, TEXT_FORMATS, type Presentation } from "../track/compare/format.js";
import { compareResults, regressionsOf, type Comparison } from "../track/compare/index.js";

export const PRESENTATION_OPTIONS = {
  format: { choices: TEXT_FORMATS, default: "text", describe: "How to print" },
  all: { type: "boolean", describe: "List every job of a finding, not just the first few" },
} as const;

/** Prints the comparison, and sets the exit status to 1 on a regression. */
export function printComparison(comparison: Comparison, presentation: Presentation): void {
  console.log(formatComparison(comparison, presentation));
  if (regressionsOf(comparison).length > 0) process.exitCode = 1;
}

export const compareCommand: CommandModule<object, Presentation & { old: string; new: string }> = {
  command: "compare <old> <new>",
  describe: "Compare two runs, and exit 1 on a regression",
  builder: (yargs) =>
    yargs
      .positional("old", { type: "string", demandOption: true, describe: "A result folder or CSV file" })
      .positional("new", { type: "string", demandOption: true, describe: "The same, of the run to judge" })
      .options(PRESENTATION_OPTIONS)
      .example("$0 compare results/main results/branch", "Did the branch break or slow anything?")
      .example("$0 compare old.csv new.csv --format markdown", "The same, for a pull request")
      .epilogue(
        "A regression is a wrong or failed job, a weaker LP bound, an instance no longer solved, or a slowdown beyond noise.",
      ),
  handler(options) {
    const comparison = compareResults(readResults(options.old), readResults(options.new));
    if (comparison.common === 0 && regressionsOf(comparison).length === 0)
      throw new InputError(`${options.old} and ${options.new} have no job in common; compare runs of one config`);
    printComparison(comparison, options);
  },
};
