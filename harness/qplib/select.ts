/** Choosing from the catalogue, by name or by a filter. */
import { z } from "zod";
import { InputError, unknownName } from "../../src/index.js";
import { isNiceCandidate, type CatalogueEntry } from "./catalogue.js";

const typePattern = z
  .string()
  .regex(/^[LDCQldcq?][CBMIGcbmig?][NBLDCQnbldcq?]$/, "must be a type code such as QBL, with ? for any letter");
const size = z.int().nonnegative();

export const qplibFilterSchema = z.strictObject({
  type: z
    .union([typePattern, z.array(typePattern).min(1)])
    .optional()
    .describe("Type codes such as QBL or Q?L."),
  nice: z.boolean().optional().describe("Whether it has integers, a quadratic objective and linear rows."),
  minVariables: size.optional(),
  maxVariables: size.optional(),
  minRows: size.optional(),
  maxRows: size.optional(),
  skipMissing: z.boolean().optional().describe("Leave out the instances that the mirror lacks, where it is partial."),
});

export type QplibFilter = z.infer<typeof qplibFilterSchema>;

export function filterCatalogue(catalogue: CatalogueEntry[], filter: QplibFilter): CatalogueEntry[] {
  const { type = "???", nice, minVariables = 0, maxVariables = Infinity, minRows = 0, maxRows = Infinity } = filter;
  const types = new RegExp([type].flat().join("|").replaceAll("?", "."), "i");
  return catalogue.filter(
    (entry) =>
      types.test(entry.type) &&
      (nice === undefined || nice === isNiceCandidate(entry)) &&
      minVariables <= entry.variables &&
      entry.variables <= maxVariables &&
      minRows <= entry.rows &&
      entry.rows <= maxRows,
  );
}

/** QPLIB_0067, qplib_67, "0067" and 67 all name one instance. Undefined for anything else. */
export function fullName(given: string | number): string | undefined {
  const digits = /^(?:qplib[_-]?)?(\d+)(?:\.qplib)?$/i.exec(String(given).trim())?.[1];
  return digits && `QPLIB_${digits.replace(/^0+/, "").padStart(4, "0")}`;
}

/** An instance that is named twice is given once. */
export function findInCatalogue(catalogue: CatalogueEntry[], names: (string | number)[]): CatalogueEntry[] {
  const byName = new Map(catalogue.map((entry) => [entry.name, entry]));
  const entries = names.map((given) => {
    const name = fullName(given) ?? String(given);
    const entry = byName.get(name);
    if (!entry) throw new InputError(unknownName("QPLIB instance", name, [...byName.keys()]));
    return entry;
  });
  return [...new Set(entries)];
}
