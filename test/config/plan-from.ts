import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadPlan } from "../../harness/config/index.js";
import { InputError } from "../../src/index.js";
import { scratchFolder } from "../support/environment.js";

export const TINY = "instances:\n  - generate: { family: integer, integers: 3, upper: 3 }\n";

/** max x·y + c·x over x + y ≤ 5 and the integers 0 … 4. For c = 1 the optimum is 9, at (3, 2). */
export function lpText(c = 1, sections = "") {
  return `Maximize\n obj: ${c} x + [ 2 x * y ] / 2\nSubject To\n c1: x + y <= 5\nBounds\n x <= 4\n y <= 4\nGenerals\n x y\n${sections}End\n`;
}

export const WITH_SOS = lpText(1, "SOS\n s1: S1:: x:1 y:2\n");

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function planFrom(yaml, files = {}) {
  return loadPlan(join(folderWith({ ...files, "study.yaml": yaml }), "study.yaml"));
}

/** The message that the config is refused with. */
export async function refusal(yaml, files = {}) {
  const error = await planFrom(yaml, files).then(
    () => new Error("the config was accepted"),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error.message;
}
