/** Slurm's own programs, started without a shell. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { InputError } from "../../../src/index.js";
import { errorCode } from "../../store/folder.js";

/** Slurm's own default. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;

export interface QueuedTask {
  /** The array's job id. */
  array: string;
  /** Such as "running" or "pending on Resources". */
  state: string;
}

async function call(program: string, args: string[]): Promise<string> {
  // A user's defaults for squeue could hide our tasks.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_")));
  try {
    return (await promisify(execFile)(program, args, { env, maxBuffer: 1 << 28, timeout: 120_000 })).stdout;
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const cause =
      errorCode(error) === "ENOENT"
        ? `${program} is not on PATH. Use --slurm on a cluster's login node, or --shard with another scheduler.`
        : `${program} failed: ${stderr?.trim() || message}`;
    throw new InputError(cause, { cause: error });
  }
}

/** The most tasks that one array may have. */
export async function maxArraySize(): Promise<number> {
  const config = await call("scontrol", ["show", "config"]);
  const indices = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (indices === 0) throw new InputError("this cluster has job arrays turned off; use --shard instead");
  return Math.min(indices, Number(/\bmax_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity));
}

/** Returns the job id. */
export async function sbatch(args: string[]): Promise<string> {
  const output = await call("sbatch", ["--parsable", ...args]);
  const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
  if (id === undefined) throw new InputError(`sbatch gave no job id: ${output.trim()}`);
  return id;
}

/** The tasks of this name that wait or run. */
export async function queuedTasks(jobName: string): Promise<QueuedTask[]> {
  const output = await call("squeue", ["--all", "--noheader", "--array", `--name=${jobName}`, "--format=%F|%T|%r"]);
  return [...output.matchAll(/^(\d+)\|(\w+)\|(.*)$/gm)].map(([, array, state, reason]) => ({
    array,
    state: state === "PENDING" && reason !== "None" ? `pending on ${reason}` : state.toLowerCase(),
  }));
}
