import type { CommandModule } from "yargs";

export const compareCommand: CommandModule = {
  command: "compare",
  handler() {
    throw new Error("not written yet");
  },
};
