import type { CommandModule } from "yargs";

export const trackCommand: CommandModule = {
  command: "track",
  handler() {
    throw new Error("not written yet");
  },
};
