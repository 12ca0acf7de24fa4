/** Where this package is installed, whether it runs from its source or from dist/. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const parent = dirname(import.meta.dirname);

export const PACKAGE_ROOT = existsSync(join(parent, "package.json")) ? parent : dirname(parent);
export const PACKAGE_VERSION: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
