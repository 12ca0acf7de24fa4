import type { CommandModule } from "yargs";

export const mergeCommand: CommandModule = {
  command: "merge",
  handler() {
    throw new Error("not written yet");
  },
};
