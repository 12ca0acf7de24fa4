/** Telling a section's heading from a name that is spelt like one. */
import type { Columns } from "../columns.js";
import { isSign, type Tokens } from "./tokens.js";

export type Section = "min" | "max" | "rows" | "bounds" | "integers" | "binaries" | "end" | { refused: string };

/** Longer spellings come first. */
const HEADINGS: [Section, string[]][] = [
  [{ refused: "multiple objectives" }, ["minimize multi - objectives", "maximize multi - objectives"]],
  [{ refused: "general constraints" }, ["general constraints", "general constraint", "gencons"]],
  [
    { refused: "semi-continuous variables" },
    ["semi - continuous", "semi continuous", "semicontinuous", "semi - integer", "semis", "semi"],
  ],
  [{ refused: "SOS constraints" }, ["sos", "sos1", "sos2"]],
  [{ refused: "piecewise-linear functions" }, ["pwlobj", "pwl"]],
  [{ refused: "user cuts" }, ["user cuts"]],
  ["min", ["minimize", "minimise", "minimum", "min"]],
  ["max", ["maximize", "maximise", "maximum", "max"]],
  ["rows", ["subject to", "such that", "st", "s.t.", "s.t", "st.", "lazy constraints"]],
  ["bounds", ["bounds", "bound"]],
  ["integers", ["generals", "general", "gen", "integers", "integer", "int"]],
  ["binaries", ["binaries", "binary", "bin"]],
  ["end", ["end"]],
];

const SPELLINGS = HEADINGS.flatMap(([section, spellings]) =>
  spellings.map((text) => ({ section, words: text.split(" ") })),
);
const FIRST_WORDS = new Set(SPELLINGS.map(({ words }) => words[0]));

/** The heading that comes next, if one does, and its length in tokens. A heading begins a line. */
export function headingAhead(tokens: Tokens, columns: Columns): { section: Section; length: number } | undefined {
  const token = tokens.peek();
  if (!token.first || token.kind !== "name" || !FIRST_WORDS.has(token.text.toLowerCase())) return undefined;
  const spelling = SPELLINGS.find(({ words }) =>
    words.every((word, k) => tokens.peek(k).text.toLowerCase() === word && tokens.peek(k).line === token.line),
  );
  if (!spelling) return undefined;
  const heading = { section: spelling.section, length: spelling.words.length };
  if (heading.length > 1) return heading;

  const after = tokens.peek(1);
  if (!token.flush && columns.find(token.text) !== undefined) return undefined;
  if (after.first) return heading;
  const opensSum = heading.section === "min" || heading.section === "max" || heading.section === "rows";
  const usedAsName = after.kind === "relation" || /^([:*^]|free)$/i.test(after.text) || (isSign(after) && !opensSum);
  return usedAsName ? undefined : heading;
}
