#!/usr/bin/env node
import yargs from "yargs";
import { hideBin } from "yargs/helpers";
import { InputError, TooLargeError, UnsupportedError } from "../../src/index.js";
import { PACKAGE_VERSION } from "../package.js";
import { compareCommand } from "./compare.js";
import { generateCommand } from "./generate.js";
import { initCommand } from "./init.js";
import { inspectCommand } from "./inspect.js";
import { listCommand } from "./list.js";
import { mergeCommand } from "./merge.js";
import { qplibCommand } from "./qplib.js";
import { reformulateCommand } from "./reformulate.js";
import { reportCommand } from "./report.js";
import { runCommand } from "./run.js";
import { solveCommand } from "./solve.js";
import { trackCommand } from "./track.js";

// A reader that leaves early, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await yargs(hideBin(process.argv))
    .scriptName("miqp-bench")
    .locale("en")
    .version(PACKAGE_VERSION)
    .command(runCommand)
    .command(initCommand)
    .command(solveCommand)
    .command(reformulateCommand)
    .command(inspectCommand)
    .command(generateCommand)
    .command(qplibCommand)
    .command(listCommand)
    .command(reportCommand)
    .command(mergeCommand)
    .command(compareCommand)
    .command(trackCommand)
    .example("$0 init", "Write a starter config")
    .example("$0 run configs/small.yaml", "Run a matrix, then report")
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .fail((message, error) => {
      throw error && error.name !== "YError" ? error : new InputError(`${message}\nSee miqp-bench --help.`);
    })
    .parseAsync();
} catch (error) {
  const refused = error instanceof InputError || error instanceof UnsupportedError || error instanceof TooLargeError;
  const fromSystem = error instanceof Error && "syscall" in error;
  console.error("miqp-bench:", refused || fromSystem ? error.message : error);
  process.exitCode = refused ? 2 : 1;
}
