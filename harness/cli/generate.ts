import type { CommandModule } from "yargs";

export const generateCommand: CommandModule = {
  command: "generate",
  handler() {
    throw new Error("not written yet");
  },
};
