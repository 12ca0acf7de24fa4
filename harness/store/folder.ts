/** What a result folder holds, and how its files are replaced and set aside. */
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** The journal comes first, so that a `setAside` that is cut short is finished by the next run. */
const PARTS = {
  journal: "journal",
  logs: "logs",
  solutions: "solutions",
  slurm: "slurm",
  matrix: "matrix.json",
  info: "run.json",
  csv: "results.csv",
};

export function partOf(folder: string, part: keyof typeof PARTS): string {
  return join(folder, PARTS[part]);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Undefined where `read` finds no such file. */
export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

/** Undefined for a file that is missing or is not JSON. */
export function readJson<T>(path: string): T | undefined {
  const text = unlessMissing(() => readFileSync(path, "utf8"));
  return text === undefined ? undefined : parseJson(text);
}

export function parseJson<T>(text: string): T | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Readers see the old content or the new. (write-file-atomic passes over a short write, as on a full disk.) */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    writeFileSync(partial, content, { flush: true });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** A name that sorts by time and is unique among hosts. */
export function datedName(): string {
  return `${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}-${randomUUID().slice(0, 8)}`;
}

/** Moves the results to a new folder under `previous`, and returns that; undefined when there are none. */
function setAside(folder: string): string | undefined {
  const present = Object.values(PARTS).filter((name) => existsSync(join(folder, name)));
  if (!present.includes(PARTS.journal) && !present.includes(PARTS.csv)) return undefined;
  const aside = join(folder, "previous", datedName());
  mkdirSync(aside, { recursive: true });
  for (const name of present) unlessMissing(() => renameSync(join(folder, name), join(aside, name)));
  return aside;
}

/** Makes the folder ready for a journal. Returns where its old results went, if they had to go. */
export function prepareFolder(folder: string, fresh = false): string | undefined {
  const aside = fresh || !existsSync(partOf(folder, "journal")) ? setAside(folder) : undefined;
  for (const part of ["journal", "logs", "solutions"] as const) mkdirSync(partOf(folder, part), { recursive: true });
  return aside;
}

/** Rewords a failure for lack of space; any other error is returned as it is. */
export function explainFullDisk(error: unknown, folder: string): unknown {
  if (error instanceof Error && ["ENOSPC", "EDQUOT", "EFBIG"].includes(errorCode(error) ?? ""))
    error.message =
      `${folder}: stopped because the disk or a quota is full (${error.message}).\n` +
      "No stored job is lost. Free some space, then run the same command again.";
  return error;
}
