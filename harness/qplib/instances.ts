import { InputError } from "../../src/index.js";
import { fetchInstance, loadCatalogue, type Cache } from "./cache.js";
import { filterCatalogue, findInCatalogue, fullName, type QplibFilter } from "./select.js";

export interface QplibInstance {
  name: string;
  path: string;
  /** The best known objective value. */
  published?: number;
  type: string;
}

export type QplibSelection = (string | number)[] | QplibFilter;

/** The selected instances as files in the cache, fetched one at a time to spare the site. */
export async function fetchSelection(
  cache: Cache,
  selection: QplibSelection,
  refresh = false,
): Promise<QplibInstance[]> {
  const byName = Array.isArray(selection);
  const upcoming = byName ? selection.flatMap((given) => fullName(given) ?? []) : [];
  const catalogue = await loadCatalogue(cache, { refresh, upcoming });
  const entries = byName ? findInCatalogue(catalogue, selection) : filterCatalogue(catalogue, selection);
  if (entries.length === 0) throw new InputError(`no QPLIB instance matches ${JSON.stringify(selection)}`);
  const instances: QplibInstance[] = [];
  for (const entry of entries) {
    const path = await fetchInstance(cache, entry, !byName && selection.skipMissing === true);
    if (path) instances.push({ name: entry.name, path, published: entry.published, type: entry.type });
  }
  const missing = `${cache.mirror.location} lacks ${entries.length - instances.length} of the ${entries.length} QPLIB instances selected`;
  if (instances.length === 0) throw new InputError(missing);
  if (instances.length < entries.length) cache.log?.(`${missing}; they are left out`);
  return instances;
}
