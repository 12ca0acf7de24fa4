/** A Slurm cluster of one node, on loopback, for the length of a test file. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { lacks } from "../support/environment.js";
import { until } from "./studies.js";

const MAX_ARRAY_SIZE = 3;

export function lacksSlurm() {
  return ["sbatch", "slurmctld", "slurmd", "munged"].some(lacks);
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const host = hostname().split(".")[0];
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/munge
AuthInfo=socket=${folder}/socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MaxArraySize=${MAX_ARRAY_SIZE}
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=${host} Default=YES State=UP
`;
}

export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), "miqp-bench-slurm-"));
  const at = (name) => join(folder, name);
  const env = { SLURM_CONF: at("slurm.conf") };
  const options = { env: { ...process.env, ...env }, encoding: "utf8" };
  const call = (program, ...args) => spawnSync(program, args, options).stdout;
  const daemons = [];
  function startDaemon(program, ...args) {
    const daemon = spawn(program, args, { ...options, stdio: "ignore" });
    daemons.unshift({ daemon, exited: once(daemon, "exit") });
  }
  async function stopDaemons() {
    for (const { daemon, exited } of daemons) {
      daemon.kill();
      await exited;
    }
    rmSync(folder, { recursive: true, force: true });
  }
  async function cancelAll() {
    call("scancel", "--partition=main");
    await until(() => call("squeue", "--noheader") === "", 200);
  }

  try {
    chmodSync(folder, 0o755);
    for (const name of ["state", "spool"]) mkdirSync(at(name));
    writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));
    execFileSync("mungekey", ["--create", `--keyfile=${at("key")}`]);
    const files = ["key", "pid", "log", "seed"].map((name) => `--${name}-file=${at(name)}`);
    startDaemon("munged", "--foreground", "--force", `--socket=${at("socket")}`, ...files);
    await until(() => existsSync(at("socket")));
    startDaemon("slurmctld", "-D");
    startDaemon("slurmd", "-D");
    await until(() => call("sinfo", "--noheader", "--format=%t").trim() === "idle", 200);
  } catch (error) {
    await stopDaemons();
    throw error;
  }
  return { env, call, cancelAll, stop: () => cancelAll().finally(stopDaemons) };
}
