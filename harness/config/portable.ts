/** The config as it is kept beside results, which get shared: nothing in it belongs to one machine. */
import { basename, isAbsolute } from "node:path";
import type { Config } from "./schema.js";

/** Absolute paths are cut down to their last part. The mirror, which no result depends on, goes. */
export function portableConfig({ $schema: _schema, qplibMirror: _mirror, ...config }: Config): Record<string, unknown> {
  const withoutFolders = (_key: string, value: unknown): unknown =>
    typeof value === "string" && isAbsolute(value) ? basename(value) : value;
  return { ...JSON.parse(JSON.stringify(config, withoutFolders)), report: config.report };
}
