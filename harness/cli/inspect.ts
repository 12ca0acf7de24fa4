import type { CommandModule } from "yargs";

export const inspectCommand: CommandModule = {
  command: "inspect",
  handler() {
    throw new Error("not written yet");
  },
};
