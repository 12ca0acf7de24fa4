import type { CommandModule } from "yargs";

export const initCommand: CommandModule = {
  command: "init",
  handler() {
    throw new Error("not written yet");
  },
};
