import type { CommandModule } from "yargs";

export const runCommand: CommandModule = {
  command: "run",
  handler() {
    throw new Error("not written yet");
  },
};
