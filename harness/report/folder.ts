/** Replaces one report by the next. A list of the files written tells ours from anyone else's. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../src/index.js";

const LIST = ".report-files";
const SUBFOLDERS = ["tables", "charts"];
/** Fits every name that a report gives, with a page number or an instance in it, and none that leads outside it. */
const OWN_NAME = /^((tables|charts)\/)?[a-z][\w-]*\.(tex|md|csv|svg|pdf|vl\.json|html)$/;

export type ReportFiles = Map<string, string | Buffer>;

function earlierFiles(folder: string): string[] {
  const path = join(folder, LIST);
  return existsSync(path)
    ? readFileSync(path, "utf8")
        .split(/\r?\n/)
        .filter((name) => OWN_NAME.test(name))
    : [];
}

function writeList(folder: string, names: Iterable<string>): void {
  writeFileSync(
    join(folder, LIST),
    [...new Set(names)]
      .sort()
      .map((name) => `${name}\n`)
      .join(""),
  );
}

export function replaceReport(folder: string, files: ReportFiles): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new InputError(`${folder}: is a file, not a folder`);
  const earlier = earlierFiles(folder);
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (!earlier.includes(name) && existsSync(path) && !readFileSync(path).equals(Buffer.from(content))) {
      throw new InputError(
        `${path}: was not written by an earlier report; move it away, or choose another folder with --out`,
      );
    }
  }
  mkdirSync(folder, { recursive: true });
  // Listed before they are written, so that an interrupted report leaves nothing unlisted.
  writeList(folder, [...earlier, ...files.keys()]);
  for (const [name, content] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  for (const name of earlier) if (!files.has(name)) rmSync(join(folder, name), { force: true });
  for (const subfolder of SUBFOLDERS.filter((name) => earlier.some((file) => file.startsWith(`${name}/`)))) {
    const path = join(folder, subfolder);
    if (existsSync(path) && readdirSync(path).length === 0) rmdirSync(path);
  }
  writeList(folder, files.keys());
}

export function holdsReport(folder: string): boolean {
  return existsSync(join(folder, LIST));
}
