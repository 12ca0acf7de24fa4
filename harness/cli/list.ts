import type { CommandModule } from "yargs";

export const listCommand: CommandModule = {
  command: "list",
  handler() {
    throw new Error("not written yet");
  },
};
