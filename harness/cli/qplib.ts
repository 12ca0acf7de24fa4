import type { CommandModule } from "yargs";

export const qplibCommand: CommandModule = {
  command: "qplib",
  handler() {
    throw new Error("not written yet");
  },
};
