import { randomInt } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { createServer } from "node:net";

/**
 * A free loopback port. It lies below the kernel's range for outgoing connections, so that none
 * of those takes it while a server is being restarted.
 */
export async function freePort() {
  for (;;) {
    const port = randomInt(10_000, 32_000);
    const free = await new Promise((resolve) => {
      const probe = createServer().once("error", () => resolve(false));
      probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
    });
    if (free) return port;
  }
}

/** Returns `start(port)` for a free port, and tries another if someone took it meanwhile. */
export async function onFreePort(start) {
  for (let tries = 1; ; tries++) {
    try {
      return await start(await freePort());
    } catch (error) {
      if (tries === 5 || !/in use/i.test(error.message)) throw error;
    }
  }
}

function descriptorsOf(pid) {
  const folder = `/proc/${pid}/fd`;
  try {
    return readdirSync(folder).map((name) => readlinkSync(`${folder}/${name}`));
  } catch {
    return []; // It closed one meanwhile, or has ended: the caller asks again.
  }
}

/** Waits until this very child listens on the port, so that no test talks to another's server. */
export function listening(child, port) {
  const suffix = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const LISTEN = "0A";
  return child.until(() => {
    const descriptors = descriptorsOf(child.pid);
    return readFileSync("/proc/net/tcp", "utf8")
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([, local, , state]) => state === LISTEN && local.endsWith(suffix))
      .some((fields) => descriptors.includes(`socket:[${fields[9]}]`));
  }, `listening on port ${port}`);
}
