/** Ctrl-C, a scheduler's cancel and a closed terminal, as an abort signal. */
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** While `work` runs, the first such signal aborts it and sets the exit status; a second one ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  // Node undoes nohup's ignoring of SIGHUP. What is left of nohup is that the output goes elsewhere.
  const onTerminal = process.stdout.isTTY || process.stderr.isTTY;
  function interrupt(name: (typeof SIGNALS)[number]): void {
    if (name === "SIGHUP" && !onTerminal) return;
    process.exitCode = 128 + constants.signals[name];
    // npm passes on a Ctrl-C that we have had already, so only a signal a while later counts as the second.
    setTimeout(stopListening, 1000).unref();
    controller.abort();
  }
  function stopListening(): void {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) stopListening();
  }
}
