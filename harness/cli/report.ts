import type { CommandModule } from "yargs";

export const reportCommand: CommandModule = {
  command: "report",
  handler() {
    throw new Error("not written yet");
  },
};
