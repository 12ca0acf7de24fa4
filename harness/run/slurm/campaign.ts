/** Jobs on a Slurm cluster: submit what is missing, wait, and submit again what was lost. */
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../src/index.js";
import { errorCode, partOf, replaceFile, unlessMissing } from "../../store/folder.js";
import { readJournal } from "../../store/journal.js";
import { publish } from "../../store/publish.js";
import type { Campaign } from "../local.js";
import type { Assignment } from "../pool.js";
import { Progress } from "../progress.js";
import { isFinished } from "../selection.js";
import { counted, countEach, tally } from "../wording.js";
import { splitIntoTasks } from "./batch.js";
import { queuedTasks, type QueuedTask } from "./commands.js";
import { submit } from "./submit.js";

/** Submissions in a row that finish no job, after which we give up. */
const FRUITLESS_ROUNDS = 3;
const LONGEST_POLL_SECONDS = 30;
/** Failures of squeue in a row that are put down to a busy or restarting controller. */
const TOLERATED_FAILURES = 20;
/** A shared file system can show a node's last lines late. */
const SETTLE_SECONDS = 2;

/** All of a folder's tasks bear one name, stored before the first is submitted, so that none is ever lost track of. */
function storedJobName(folder: string): string | undefined {
  return unlessMissing(() => readFileSync(join(partOf(folder, "slurm"), "job-name"), "utf8").trim());
}

function storeJobName(folder: string, study: string): string {
  const name = `miqp-${study.replace(/[^\w.-]/g, "_").slice(0, 40)}-${randomUUID().slice(0, 8)}`;
  mkdirSync(partOf(folder, "slurm"), { recursive: true });
  replaceFile(join(partOf(folder, "slurm"), "job-name"), `${name}\n`);
  return name;
}

function describeQueue(tasks: QueuedTask[]): string {
  return `tasks: ${tally(countEach(tasks.map(({ state }) => state)))}`;
}

function describeLiveTasks(tasks: QueuedTask[], jobName: string): string {
  const arrays = [...new Set(tasks.map(({ array }) => array))].join(", ");
  return `Slurm still has array ${arrays} (${describeQueue(tasks)}). To cancel: scancel --name=${jobName}`;
}

/** A folder that was copied off the cluster has no Slurm to ask, and no live task either. */
async function liveTasks(jobName: string | undefined): Promise<QueuedTask[]> {
  if (!jobName) return [];
  return queuedTasks(jobName).catch((error: Error) => {
    if (errorCode(error.cause) !== "ENOENT") console.error(`warning: cannot look for live tasks: ${error.message}`);
    return [];
  });
}

export async function refuseLiveTasks(folder: string): Promise<void> {
  const jobName = storedJobName(folder);
  const tasks = await liveTasks(jobName);
  if (jobName && tasks.length > 0)
    throw new InputError(`${folder}: ${describeLiveTasks(tasks, jobName)}\nTo wait for them: run with --slurm alone.`);
}

function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return sleep(1000 * seconds, undefined, { signal }).catch(() => {});
}

/** Returns the tasks last seen: none, unless interrupted. */
async function waitForTasks(
  jobName: string,
  signal: AbortSignal,
  onPoll: (tasks: QueuedTask[]) => void,
): Promise<QueuedTask[]> {
  const start = performance.now();
  let tasks: QueuedTask[] | undefined;
  for (let failures = 0; ;) {
    const interrupted = signal.aborted;
    try {
      tasks = await queuedTasks(jobName);
      failures = 0;
    } catch (error) {
      if (++failures > TOLERATED_FAILURES) throw error;
    }
    if (interrupted || tasks?.length === 0) return tasks ?? [];
    if (tasks) onPoll(tasks);
    const waited = (performance.now() - start) / 1000;
    await pause(Math.min(1 + waited / 30 + failures, LONGEST_POLL_SECONDS), signal);
  }
}

/** Every job has a row, but tasks from an earlier `--retry` may be about to replace some. */
async function waitForRetries({ folder, signal }: Campaign, detach: boolean): Promise<boolean> {
  const jobName = storedJobName(folder);
  let live = await liveTasks(jobName);
  if (!jobName || live.length === 0) return true;
  console.error(describeLiveTasks(live, jobName));
  if (!detach) live = await waitForTasks(jobName, signal, () => {});
  return live.length === 0;
}

/** Returns whether the cluster's work has ended, which it has not after `detach` or an interruption. */
export async function runOnSlurm(campaign: Campaign, detach = false): Promise<boolean> {
  const { plan, matrix, folder, assignments, workers, signal } = campaign;
  if (assignments.length === 0) return waitForRetries(campaign, detach);
  const jobName = storedJobName(folder) ?? storeJobName(folder, plan.name);
  let live = await queuedTasks(jobName);
  if (live.length > 0)
    console.error(`Found ${counted(live.length, "task")} from before; submitting none until they end`);
  const progress = new Progress(detach ? 0 : assignments.length);
  const say = (line: string): void => progress.say(line);
  let missing: Assignment[] = assignments;

  function collect(tasks: QueuedTask[] = []): void {
    const journal = readJournal(folder);
    const before = missing.length;
    missing = missing.filter((assignment) => !isFinished(assignment, journal));
    if (missing.length < before) publish(folder, matrix, journal);
    progress.update(assignments.length - missing.length, tasks.length > 0 ? describeQueue(tasks) : "");
  }

  try {
    // The last task may have ended since the journal was read.
    if (live.length === 0) collect();
    for (let fruitless = 0; missing.length > 0 && fruitless < FRUITLESS_ROUNDS && !signal.aborted;) {
      const before = missing.length;
      const attached = live.length > 0;
      // After a fruitless round each job gets a task of its own, so that one which kills its task holds up no other.
      const settings = fruitless > 0 ? { ...plan.slurm, jobsPerTask: 1 } : plan.slurm;
      if (!attached) await submit(campaign, splitIntoTasks(missing, settings, workers), jobName, say);
      live = detach ? await queuedTasks(jobName) : await waitForTasks(jobName, signal, collect);
      if (detach || signal.aborted) break;
      collect();
      if (missing.length === 0) break;
      await pause(SETTLE_SECONDS, signal);
      collect();
      fruitless = attached || missing.length < before ? 0 : fruitless + 1;
      if (missing.length > 0) say(`The tasks have ended without ${counted(missing.length, "job")}`);
    }
  } finally {
    progress.stop();
  }
  if (live.length > 0) console.error(describeLiveTasks(live, jobName));
  if (missing.length === 0) return true;
  if (detach || signal.aborted) return false;
  console.error(
    `Gave up after ${FRUITLESS_ROUNDS} fruitless submissions. The tasks' output is in ${partOf(folder, "slurm")}`,
  );
  process.exitCode = 1;
  return true;
}
