/** A YAML file as data, with the way back from any value to its line. */
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from "yaml";
import { decodeText, InputError } from "../../src/index.js";
import { readInputFile } from "../instances/read-file.js";

const MAX_CHARACTERS = 1_000_000;
const MAX_ALIAS_COPIES = 1000;

/** Keys and list indices, from the top of the file. */
export type KeyPath = readonly PropertyKey[];

export interface YamlSource {
  data: unknown;
  /** "FILE:LINE: KEY: cause", for the value at `path`, or for the nearest one around it that is written down. */
  describe(path: KeyPath, cause: string): string;
}

function locate(document: Document, path: KeyPath): { offset: number; key: string } {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  let key = "";
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    let mark: unknown;
    if (typeof step === "number") {
      // One value may stand for a list of one.
      if (!isSeq(node)) continue;
      key += `[${step}]`;
      node = mark = node.items[step];
    } else {
      key += key ? `.${String(step)}` : String(step);
      const pairs = isMap(node) ? node.items : [];
      const pair = pairs.find((item) => isScalar(item.key) && String(item.key.value) === step);
      [mark, node] = [pair?.key, pair?.value];
    }
    if (isNode(mark) && mark.range) offset = mark.range[0];
  }
  return { offset, key };
}

export function readYaml(file: string): YamlSource {
  const text = decodeText(readInputFile(file), file);
  if (text.length > MAX_CHARACTERS)
    throw new InputError(`${file}: a config may have at most ${MAX_CHARACTERS.toLocaleString("en")} characters`);
  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${file}:${Math.max(1, lineCounter.linePos(offset).line)}`;
  // The core schema even under "%YAML 1.1", where 0067 would be octal and 01:00:00 a number.
  const options = { lineCounter, schema: "core", merge: true, prettyErrors: false, logLevel: "error" } as const;
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), options);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const cause = fault.code === "MULTIPLE_DOCS" ? "a config is one YAML document" : fault.message;
    throw new InputError(`${at(fault.pos[0])}: ${cause}`);
  }
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: MAX_ALIAS_COPIES });
  } catch (error) {
    const { message } = error as Error;
    if (message.startsWith("Excessive alias"))
      throw new InputError(`${file}: its aliases expand past the limit of ${MAX_ALIAS_COPIES} copies of one value`);
    const hint = message.startsWith("Unresolved alias") ? "; put a pattern that begins with * in quotes" : "";
    throw new InputError(`${file}: ${message}${hint}`);
  }
  return {
    data,
    describe(path, cause) {
      const { offset, key } = locate(document, path);
      return `${at(offset)}: ${key ? `${key}: ` : ""}${cause}`;
    },
  };
}
