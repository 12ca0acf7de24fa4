/**
 * The record of every finished job, from which results.csv is made. Each process appends lines of JSON to a file of
 * its own and no file is ever reopened, so nothing rests on locks or on appending from two hosts, and a torn line
 * stays the last of its file.
 */
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { STATUSES } from "../../src/index.js";
import { checkFormatVersion } from "./csv-rows.js";
import { datedName, parseJson, partOf, unlessMissing } from "./folder.js";
import { FORMAT_VERSION, type ResultRow } from "./row.js";
import type { Execution } from "./run-info.js";

export interface JobResult {
  /** As the job left it, before any cross-check. */
  row: ResultRow & { job_id: string };
  /** 1, and one more each time the job is run again on purpose. It orders results without trusting any clock. */
  attempt: number;
  /** ISO 8601, UTC. */
  finished: string;
}

type Line = { formatVersion: number; execution: Execution } | JobResult | { calibration: number } | { warning: string };

export interface Entry extends JobResult {
  execution?: Execution;
}

export interface Journal {
  /** The result that counts, by job id. */
  entries: Map<string, Entry>;
  /** Each whole line that could not be read, as "file:line". */
  damaged: string[];
}

export function journalFiles(folder: string): string[] {
  const names = unlessMissing(() => readdirSync(partOf(folder, "journal"))) ?? [];
  return names.filter((name) => name.endsWith(".jsonl")).sort();
}

/** Of two results of one job: the later attempt; then a wrong one, which a repeat must not hide; then the newer. */
export function supersedes(entry: JobResult, other: JobResult | undefined): boolean {
  if (!other) return true;
  if (entry.attempt !== other.attempt) return entry.attempt > other.attempt;
  if ((entry.row.status === "wrong") !== (other.row.status === "wrong")) return entry.row.status === "wrong";
  return entry.finished > other.finished;
}

function readFile(path: string, { entries, damaged }: Journal): void {
  // What follows the last newline is torn, or still being written.
  const lines = (unlessMissing(() => readFileSync(path, "utf8")) ?? "").split("\n").slice(0, -1);
  let execution: Execution | undefined;
  for (const [index, text] of lines.entries()) {
    if (text.trim() === "") continue;
    const line: Line = Object(parseJson(text.trim()));
    if ("formatVersion" in line) {
      checkFormatVersion(line.formatVersion, path);
      execution = line.execution;
    } else if ("calibration" in line) execution?.calibrationSeconds.push(line.calibration);
    else if ("warning" in line) execution?.warnings.push(line.warning);
    else if (!line.row?.job_id || !STATUSES.includes(line.row.status) || !(line.attempt >= 1))
      damaged.push(`${path}:${index + 1}`);
    else if (supersedes(line, entries.get(line.row.job_id))) entries.set(line.row.job_id, { ...line, execution });
  }
}

/** With `writer`, only what was written under that name. */
export function readJournal(folder: string, writer = ""): Journal {
  const journal: Journal = { entries: new Map(), damaged: [] };
  for (const name of journalFiles(folder))
    if (name.endsWith(`${writer}.jsonl`)) readFile(join(partOf(folder, "journal"), name), journal);
  return journal;
}

export class JournalWriter {
  #flushing?: Promise<void>;
  #unflushed = false;
  #failure?: unknown;

  private constructor(private readonly file: FileHandle) {}

  static async create(folder: string, writer: string, execution: Execution): Promise<JournalWriter> {
    const path = join(partOf(folder, "journal"), `${datedName()}-${writer}.jsonl`);
    const journal = new JournalWriter(await open(path, "ax"));
    journal.append({ formatVersion: FORMAT_VERSION, execution });
    return journal;
  }

  /** On return the line survives this process. It is forced to the device while the next job runs. */
  append(line: Line): void {
    // After a failed write the file may end in half a line, which would swallow the next.
    if (this.#failure) throw this.#failure;
    try {
      appendFileSync(this.file.fd, `${JSON.stringify(line)}\n`);
    } catch (error) {
      throw (this.#failure = error);
    }
    this.#unflushed = true;
    this.#flushing ??= this.#flush();
  }

  async #flush(): Promise<void> {
    while (this.#unflushed) {
      this.#unflushed = false;
      await this.file.datasync().catch((error) => (this.#failure ??= error));
    }
    this.#flushing = undefined;
  }

  async close(): Promise<void> {
    await this.#flushing;
    await this.file.close();
    if (this.#failure) throw this.#failure;
  }
}
