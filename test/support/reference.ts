/** The eight small instances whose bounds and optima come from an independent model. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { readProblem } from "../../src/index.js";
import { ROOT } from "./environment.js";

const read = (name) => readFileSync(join(ROOT, "test/fixtures/reference", name));

export const referenceBounds = parse(read("bounds.csv"), { columns: true });
export const referenceOptima = parse(read("optima.csv"), { columns: true });

export function referenceProblem(name) {
  return readProblem(read(`${name}.qplib`), `${name}.qplib`);
}

export function relativeError(value, expected) {
  return Math.abs(value - expected) / Math.max(1, Math.abs(expected));
}
