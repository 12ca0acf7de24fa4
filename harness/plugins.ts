/** Modules of the user's that add solvers, strategies, cut families or generators. */
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import * as library from "../src/index.js";
import { validate } from "./config/validate.js";
import { readInputFile } from "./instances/read-file.js";

const { InputError } = library;

const method = z.custom((value) => typeof value === "function", "expected a function");
const named = z.looseObject({
  name: z.string().regex(/^[A-Za-z][\w.-]*$/, "must begin with a letter and hold only letters, digits, _ . and -"),
  description: z.string(),
});
const knob = z.looseObject({ description: z.string(), default: z.unknown() });

const pluginSchema = z
  .strictObject({
    solvers: z.array(named.extend({ load: method, takesMiqp: z.boolean().optional() })),
    strategies: z.array(named),
    cutFamilies: z.array(named.extend({ strategies: z.array(z.string()).min(1) })),
    generators: z.array(named.extend({ knobs: z.record(z.string(), knob), generate: method })),
  })
  .partial();

type Kind = keyof z.infer<typeof pluginSchema>;

const REGISTRIES: Record<Kind, { list(): { name: string }[]; register(part: never): void }> = {
  solvers: { list: library.listSolvers, register: library.registerSolver },
  strategies: { list: library.listStrategies, register: library.registerStrategy },
  cutFamilies: { list: library.listCutFamilies, register: library.registerCutFamily },
  generators: { list: library.listGenerators, register: library.registerGenerator },
};

const loading = new Map<string, Promise<void>>();
const moduleHashes = new Map<string, string>();

async function importPlugin(path: string): Promise<Partial<Record<Kind, { name: string }[]>>> {
  let plugin: unknown;
  try {
    const { default: exported } = await import(pathToFileURL(path).href);
    plugin = typeof exported === "function" ? await exported(library) : exported;
  } catch (error) {
    throw new InputError(`${path}: the plug-in failed to load: ${String(error)}`, { cause: error });
  }
  const result = validate(pluginSchema, plugin);
  if ("faults" in result) {
    const lines = result.faults.map(
      (fault) => `${path}: ${["default export", ...fault.path].join(".")}: ${fault.cause}`,
    );
    throw new InputError(lines.join("\n"));
  }
  if (Object.values(result.value).flat().length === 0)
    throw new InputError(`${path}: the plug-in has none of ${Object.keys(REGISTRIES).join(", ")}`);
  // Not the checked copy: that has lost the prototypes, and with them the methods of a class.
  return plugin as typeof result.value;
}

async function loadPlugin(path: string, content: Uint8Array): Promise<void> {
  const plugin = await importPlugin(path);
  const hash = createHash("sha256").update(Buffer.from(content).toString().replaceAll("\r\n", "\n")).digest("hex");
  for (const kind of Object.keys(REGISTRIES) as Kind[]) {
    for (const part of plugin[kind] ?? []) {
      if (REGISTRIES[kind].list().some(({ name }) => name === part.name))
        throw new InputError(`${path}: there is already one called "${part.name}" among the ${kind}`);
      try {
        REGISTRIES[kind].register(part as never);
      } catch (error) {
        throw new InputError(`${path}: ${(error as Error).message}`, { cause: error });
      }
      moduleHashes.set(`${kind}/${part.name}`, hash);
    }
  }
}

/** Registers what each module exports, once a thread however often it is asked. */
export async function loadPlugins(paths: string[]): Promise<void> {
  for (const given of paths) {
    const content = readInputFile(given);
    const path = realpathSync(given);
    if (!loading.has(path)) loading.set(path, loadPlugin(path, content));
    await loading.get(path);
  }
}

/** A hash of the module that registered `name`; undefined for what is built in. */
export function pluginHash(kind: Kind, name: string): string | undefined {
  return moduleHashes.get(`${kind}/${name}`);
}
