/** What a file's name says: the instance and the format. */
import { basename } from "node:path";
import { InputError } from "../errors.js";

export type Format = "qplib" | "lp" | "mps";

const EXTENSIONS = /\.(qplib|lp|mps|qps)(?:\.gz)?$/i;

export function formatOf(fileName: string): Format {
  const extension = EXTENSIONS.exec(fileName)?.[1].toLowerCase();
  if (!extension)
    throw new InputError(`${fileName}: unknown format; the name must end in .qplib, .lp or .mps, with or without .gz`);
  return extension === "qps" ? "mps" : (extension as Format);
}

/** The file's name without its folder, its extension and `.gz`. Other dots stay. */
export function instanceName(fileName: string): string {
  return basename(fileName)
    .replace(/\.gz$/i, "")
    .replace(/(?<=.)\.[^.]*$/, "");
}
