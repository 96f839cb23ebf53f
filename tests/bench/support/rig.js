// A station under load, and its broker.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Broker, built, Child, ROOT, Station, until } from "../../system/support/index.js";
import { databaseMake } from "./database.js";
import { flood, Load } from "./load.js";
import { LIVE_RATE, PATIENTS, WARD_BEDS } from "./sizes.js";

/** Calls `work` with a scope, such as a test has, that ends when it does. */
export async function scoped(work) {
  let end = () => {};
  try {
    return await work({
      after(cleanUp) {
        end = cleanUp;
      },
    });
  } finally {
    await end();
  }
}

/** A broker with the limits and the socket option of the one that ships. */
export function brokerStart(scope) {
  const shipped = readFileSync(join(ROOT, "daemon/packaging/settings/mosquitto.conf"), "utf8");
  const settings = shipped.match(/^(max_|set_tcp_).*/gm).join("\n");
  return Broker.start(scope, { plain: true, settings });
}

/** It keeps count of what it has been sent, and fails unless all of that is stored. */
export class Rig extends Station {
  /** A station that is not yet started, whose `patients` have `each` readings already. */
  static async prepare(scope, { patients = PATIENTS, each = 0 } = {}) {
    const rig = new Rig(scope, await brokerStart(scope));
    Object.assign(rig, { patients, next: each, expected: patients * each });
    mkdirSync(rig.state, { mode: 0o700 });
    await databaseMake(scope, rig.database, patients, each);
    return rig;
  }

  static async start(scope, options) {
    const rig = await Rig.prepare(scope, options);
    await rig.start();
    return rig;
  }

  get wards() {
    return Math.ceil(this.patients / WARD_BEDS);
  }

  /** Returns what `work` does. Where PERF is set, perf records the daemon meanwhile. */
  async profiled(name, work) {
    if (!process.env.PERF) return work();
    const options = [...process.env.PERF.split(" "), "-o", built(`bench/${name}.perf`)];
    const perf = new Child(this.scope, "perf", ["record", "-p", this.child.pid, ...options]);
    const result = await work();
    perf.signal("SIGINT");
    console.error((await perf.ended()).stderr.trim());
    return result;
  }

  /** Like `flood` of load.js; by default from every cuff. */
  async flood(options) {
    const usual = { cuffs: this.patients, first: this.next };
    return this.#count(await flood(this.broker, this.child, { ...usual, ...options }));
  }

  /** Keeps up the live readings while `work` runs, and returns the delays of their alarms. */
  async probe(options, work) {
    const usual = { cuffs: this.patients, first: this.next, rate: LIVE_RATE, http: this.port };
    const env = { CUFFD_TOKEN: this.token };
    const probe = await Load.start(this.broker, "probe", { ...usual, ...options }, env);
    const outcome = await work();
    return { ...this.#count(await probe.result()), outcome };
  }

  /** Brings every patient up to date, since a database that was kept finds them all overdue. */
  async warmUp() {
    await this.probe({ screens: 0 }, () => sleep(3000));
    await this.verify();
  }

  #count(result) {
    this.next += result.each;
    this.expected += result.readings;
    return result;
  }

  async verify() {
    const stored = async () => (await this.api.get("/stats")).readings;
    await until(async () => (await stored()).accepted >= this.expected, "every reading", 30_000);
    assert.deepEqual(await stored(), { accepted: this.expected, suspect: 0, rejected: 0 });
    assert.deepEqual((await this.api.get("/readings?unassigned=true")).readings, []);
  }
}
