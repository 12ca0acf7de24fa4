/** One submission: the tasks' files, their script, and as many arrays as the cluster's size limit calls for. */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../../package.js";
import { datedName, partOf } from "../../store/folder.js";
import type { Campaign } from "../local.js";
import type { Assignment } from "../pool.js";
import { gitStateOf } from "../provenance.js";
import { counted, shellCommand } from "../wording.js";
import { resourceArguments } from "./batch.js";
import { maxArraySize, sbatch } from "./commands.js";
import { writeTasks } from "./task-files.js";

/** Its one argument is the number of its array's first task. */
function scriptOf(batch: string): string {
  const command = shellCommand([process.execPath, join(PACKAGE_ROOT, "dist/harness/run/slurm/task.js"), batch]);
  return `#!/bin/sh\nexec ${command} "$(($1 + SLURM_ARRAY_TASK_ID))"\n`;
}

/** In sbatch's file patterns % is special, unless there is a backslash: that turns patterns off. */
function outputArguments(batch: string, first: number): string[] {
  const pattern = batch.includes("\\")
    ? join(batch, `tasks-${first}.out`).replaceAll("\\", "\\\\")
    : join(batch.replaceAll("%", "%%"), "%A_%a.out");
  return [`--output=${pattern}`, "--open-mode=append"];
}

/** Where Slurm takes some arrays and refuses the next, as under a limit on queued jobs, the rest wait for a later round. */
export async function submit(
  { plan, folder, workers, signal }: Campaign,
  tasks: Assignment[][],
  jobName: string,
  say: (line: string) => void,
): Promise<void> {
  const arraySize = await maxArraySize();
  const batch = resolve(partOf(folder, "slurm"), datedName());
  const script = join(batch, "task.sh");
  writeTasks(batch, tasks, {
    folder: resolve(folder),
    plugins: plan.plugins,
    workers,
    git: gitStateOf(plan.configFile),
  });
  writeFileSync(script, scriptOf(batch));

  const { throttle } = plan.slurm;
  let previous: string | undefined;
  for (let first = 0; first < tasks.length && !signal.aborted; first += arraySize) {
    const array = tasks.slice(first, first + arraySize);
    try {
      previous = await sbatch([
        ...outputArguments(batch, first),
        ...resourceArguments(array, plan.slurm, workers),
        `--job-name=${jobName}`,
        `--array=0-${array.length - 1}${throttle ? `%${throttle}` : ""}`,
        // A throttle holds within one array only, so throttled arrays take turns.
        ...(throttle && previous ? [`--dependency=afterany:${previous}`] : []),
        script,
        String(first),
      ]);
    } catch (error) {
      if (!previous) throw error;
      return say(`warning: ${counted(tasks.length - first, "task")} must wait: ${(error as Error).message}`);
    }
    say(`Submitted array ${previous}: ${counted(array.length, "task")}, ${counted(array.flat().length, "job")}`);
  }
}
