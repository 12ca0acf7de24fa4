import type { CommandModule } from "yargs";

export const reformulateCommand: CommandModule = {
  command: "reformulate",
  handler() {
    throw new Error("not written yet");
  },
};
