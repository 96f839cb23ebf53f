// What Linux says of the machine, its disk and its processes.
import { spawnSync } from "node:child_process";
import { closeSync, fdatasyncSync, openSync, readFileSync, writeSync } from "node:fs";
import { availableParallelism, cpus, loadavg, release, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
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

/**
 * The delays of a program that only stores: one page falls due each millisecond, and all that are
 * due are written in one sync. No durable subscriber on this disk can do better.
 */
export function syncDelays(scope, count) {
  const file = openSync(join(scratchFolder(scope), "synced"), "w");
  const page = Buffer.alloc(4096, 1);
  const never = new Int32Array(new SharedArrayBuffer(4));
  const delays = [];
  const began = performance.now();
  const elapsed = () => performance.now() - began;
  while (delays.length < count) {
    Atomics.wait(never, 0, 0, delays.length - elapsed());
    const due = Math.min(elapsed(), count - 1);
    writeSync(file, page, 0, page.length, 0);
    fdatasyncSync(file);
    while (delays.length <= due) delays.push(elapsed() - delays.length);
  }
  closeSync(file);
  return delays;
}
