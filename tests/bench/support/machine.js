// What Linux says of the machine, its disk and its processes.
import { spawnSync } from "node:child_process";
import { closeSync, fdatasyncSync, openSync, readFileSync, writeSync } from "node:fs";
import { availableParallelism, cpus, loadavg, release, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, scratchFolder } from "../../system/support/index.js";
import { PATIENTS, ROUNDS, SCALE } from "./sizes.js";

const TICK_US = 10_000;

function printed(command, ...args) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  return spawnSync(command, args, { cwd: ROOT, env, encoding: "utf8" }).stdout?.split("\n")[0];
}

export function machineDescribe() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const disk = printed("findmnt", "--noheadings", "--output=FSTYPE,SOURCE", "--target", tmpdir());
  const commit = printed("git", "describe", "--always", "--dirty") || "unknown";
  return [
    `Machine: ${availableParallelism()} cores of ${cpus()[0].model}, ${memory}, ${disk}`,
    `Software: Linux ${release()}, ${printed("mosquitto", "-h")}, Node ${process.version}`,
    `Run: commit ${commit}, SCALE=${SCALE} PATIENTS=${PATIENTS} ROUNDS=${ROUNDS}, ` +
      `load average ${loadavg()[0].toFixed(2)} at the start`,
  ].join("\n");
}

/** A child's processor time so far in µs, and its resident memory in MB. */
export function usageOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8")
    .split(") ")[1]
    .split(" ")
    .slice(11);
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const megabytes = (name) => (status.match(`${name}:\\s+(\\d+) kB`)[1] * 1024) / 1e6;
  return {
    processorUs: (Number(user) + Number(system)) * TICK_US,
    peakMb: megabytes("VmHWM"),
    residentMb: megabytes("VmRSS"),
    ownMb: megabytes("RssAnon"),
  };
}

/** The milliseconds that it takes to append a page to a file and sync it, `count` times. */
export async function syncTimes(scope, count) {
  const file = openSync(join(scratchFolder(scope), "synced"), "w");
  const page = Buffer.alloc(4096, 1);
  const times = [];
  while (times.length < count) {
    await sleep(1);
    const began = performance.now();
    writeSync(file, page);
    fdatasyncSync(file);
    times.push(performance.now() - began);
  }
  closeSync(file);
  return times;
}
