import type { CommandModule } from "yargs";

export const solveCommand: CommandModule = {
  command: "solve",
  handler() {
    throw new Error("not written yet");
  },
};
