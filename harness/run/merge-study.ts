/** `miqp-bench merge`: from the folders of shards to stored results and a report. */
import { explainFullDisk, prepareFolder } from "../store/folder.js";
import { lockFolder } from "../store/lock.js";
import { checkFolderVersion } from "../store/matrix.js";
import { mergeInto, readSources } from "../store/merge.js";
import { publish } from "../store/publish.js";
import { conclude } from "./conclude.js";
import { counted } from "./wording.js";

export async function mergeStudy(folders: string[], out: string, reportFolder?: string): Promise<void> {
  const sources = readSources(folders);
  checkFolderVersion(out);
  for (const place of sources.flatMap(({ journal }) => journal.damaged))
    console.error(`warning: ${place}: this line is damaged and was passed over`);
  let unlock: (() => void) | undefined;
  try {
    unlock = await lockFolder(out);
    const aside = prepareFolder(out);
    if (aside) console.error(`${out} had results but no journal to add to. They are now in ${aside}`);
    const { matrix, conflicts } = mergeInto(out, sources);
    for (const conflict of conflicts) console.error(`conflict: ${conflict}`);
    const results = publish(out, matrix);
    const missing = matrix.jobs.length - results.rows.length;
    if (missing > 0)
      console.error(
        `warning: no folder has ${counted(missing, "job")} of the matrix; is a shard missing or unfinished?`,
      );
    await conclude(out, results, reportFolder);
  } catch (error) {
    throw explainFullDisk(error, out);
  } finally {
    unlock?.();
  }
}
