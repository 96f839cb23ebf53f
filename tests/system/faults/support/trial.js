// A seeded ward to put a fault into, and the one verdict on what came of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  ago,
  assertFields,
  Broker,
  HOUR,
  MINUTE,
  Random,
  run,
  seeds,
  until,
  valuesOf,
  Ward,
} from "../../support/index.js";
import { Receiver } from "../../support/receivers.js";
import { Cuffs } from "./cuffs.js";
import { Machine } from "./machine.js";

/** Whether this is the long form. */
export const SOAK = "CUFFD_FAULT_ROUNDS" in process.env;
/** How often a test repeats its fault. */
export const ROUNDS = Number(process.env.CUFFD_FAULT_ROUNDS ?? 2);
/** The readings in a burst. */
export const READINGS = Number(process.env.CUFFD_FAULT_READINGS ?? 40);

/** How long ago each cuff moved from one patient to the next. */
export const MOVED = HOUR;

/** A critical value for each condition. A patient has each once at most, so none hides another. */
const BREACHES = Object.entries({
  pressure_high: { sys: 215, dia: 95 },
  pressure_low: { sys: 72, dia: 48 },
  pulse_high: { pulse: 150 },
  pulse_low: { pulse: 35 },
  spo2_low: { spo2: 80 },
  temp_high: { temp: 40.5 },
  temp_low: { temp: 32.5 },
  resp_high: { resp: 40 },
  resp_low: { resp: 5 },
});

const isAbout = (due) => (alarm) =>
  alarm?.patient === due.patient && alarm.condition === due.alarm && alarm.priority === "high";

export class Trial {
  patients = [];
  /** While set, the station cannot know whose a reading is, and must leave it for review. */
  inDoubt = false;

  /** Options: `settings` for the station, and `route(broker)` for another URL to reach it by. */
  static async start(t, seed, { settings = "", route } = {}) {
    const trial = Object.assign(new Trial(), { t, random: new Random(seed) });
    trial.machine = new Machine(t);
    trial.pager = await Receiver.start(t);
    const broker = await Broker.start(t);
    trial.ward = await Ward.start(t, {
      broker,
      brokerUrl: await route?.(broker),
      env: trial.machine.env,
      settings: `${settings}\n${trial.pager.webhook("nurse")}`,
    });
    trial.cuffs = new Cuffs(trial.ward);
    await trial.#admit(4 + ROUNDS);
    return trial;
  }

  /** Each cuff has had another wearer, so that there is a wrong patient to file under. */
  async #admit(count) {
    const { ward, patients } = this;
    while (patients.length < count) patients.push(await ward.admit());
    const devices = patients.map(({ device }) => device);
    for (const [index, patient] of patients.entries()) {
      const before = (index + 1) % count;
      Object.assign(patient, { device: devices[before], predecessor: patients[before].id });
      const move = { device: patient.device, from: ago(MOVED), move: true };
      await ward.api.post(`/patients/${patient.id}/cuffs`, move);
      this.normal(patient); // It proves the cuff's clock.
    }
    const all = patients.flatMap((patient) => BREACHES.map((breach) => [patient, ...breach]));
    this.breaches = this.random.shuffled(all);
    await this.drained();
  }

  #send(patient, values, alarm) {
    const expected = this.inDoubt
      ? { patient: null, alarm: alarm && "unassigned_reading" }
      : { patient: patient.id, alarm };
    return this.cuffs.send(patient.device, { time: ago(0), ...values }, expected);
  }

  #normalValues() {
    return { sys: this.random.between(110, 135), dia: this.random.between(70, 85) };
  }

  /** Each of these three sends one reading, and returns its entry in the ledger. */
  normal(patient = this.random.pick(this.patients)) {
    return this.#send(patient, this.#normalValues());
  }

  late(patient = this.random.pick(this.patients)) {
    const time = ago(MOVED + this.random.between(30, 600) * MINUTE);
    const expected = { patient: patient.predecessor };
    return this.cuffs.send(patient.device, { time, ...this.#normalValues() }, expected);
  }

  breach() {
    const [patient, condition, values] = this.breaches.pop();
    return this.#send(patient, values, condition);
  }

  /** Sends readings of which two are breaches, and a tenth of the rest the last wearer's. */
  burst(count = READINGS) {
    const usual = () => (this.random.chance(0.1) ? "late" : "normal");
    const kinds = ["breach", "breach", ...Array.from({ length: count - 2 }, usual)];
    return this.random.shuffled(kinds).map((kind) => this[kind]());
  }

  /** Strikes while readings are in flight, some just receipted, and goes on measuring. */
  async amid(fault) {
    const first = this.burst();
    await until(() => first.some(({ receipted }) => receipted), "a first receipt");
    this.burst();
    await sleep(this.random.between(0, 10)); // Not a wait: it picks the moment.
    await fault();
    this.burst();
  }

  /** Waits until no cuff keeps a reading. */
  drained() {
    const what = () => `${this.cuffs.waiting} more receipts; the log is:\n${this.ward.log}`;
    return until(() => this.cuffs.waiting === 0, what);
  }

  get #alarmsDue() {
    return [...this.cuffs.ledger.values()].filter(({ alarm }) => alarm);
  }

  /** Waits until the pager has had a high alarm that passes `test`, and returns it. */
  async paged(test, what = String(test)) {
    const passes = ({ data }) => data?.priority === "high" && test(data);
    const story = () => `a page of ${what}; the log is:\n${this.ward.log}`;
    return (await until(() => this.pager.calls.find(passes), story)).data;
  }

  /** Waits until the pager has had each alarm that is due, whether or not it could be stored. */
  async warned() {
    for (const due of this.#alarmsDue) await this.paged(isAbout(due), JSON.stringify(due));
  }

  /** Waits until /healthz fails, and for that cause. */
  unhealthy(cause) {
    const fails = ({ status, json }) => status === 503 && cause.test(json.detail);
    return this.ward.child.until(async () => fails(await this.ward.health()), `health ${cause}`);
  }

  /** The rows that a query finds, through a connection of its own. */
  async query(sql) {
    const args = ["-readonly", "-json", "-cmd", ".timeout 30000", this.ward.database, sql];
    const { code, stdout, stderr } = await run(this.t, "sqlite3", args);
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout || "[]");
  }

  /** All stored readings by the id that they were sent with; each is a list, in case of doubles. */
  async stored() {
    const { ward } = this;
    const lists = await Promise.all(this.patients.map((patient) => ward.readings(patient)));
    const found = new Map();
    for (const reading of [
      ...lists.flat(),
      ...(await ward.api.list("/readings?unassigned=true")),
    ]) {
      found.set(reading.sent_id, [...(found.get(reading.sent_id) ?? []), reading]);
    }
    return found;
  }

  async #judgeReadings() {
    const stored = await this.stored();
    for (const [id, { device, message, patient }] of this.cuffs.ledger) {
      const copies = stored.get(id) ?? [];
      assert.ok(copies.length > 0, `reading ${id} was receipted and is lost`);
      assert.equal(copies.length, 1, `reading ${id} is doubled`);
      assert.equal(copies[0].patient, patient, `reading ${id} is misfiled`);
      assertFields(copies[0], { device, ...valuesOf(message) }, `reading ${id} is altered`);
    }
    assert.equal(stored.size, this.cuffs.ledger.size, "there are readings that no cuff sent");
  }

  async #judgeAlarms() {
    const open = await this.ward.api.list("/alarms?open=true");
    for (const due of this.#alarmsDue) {
      const alarm = open.find(isAbout(due));
      assert.ok(alarm, `the alarm of ${JSON.stringify(due)} is missed`);
      await this.paged(({ id }) => id === alarm.id, JSON.stringify(alarm));
    }
  }

  async #recovered() {
    const isFault = ({ condition, priority }) =>
      ["broker_down", "storage"].includes(condition) && priority === "high";
    await this.ward.healthy();
    const calm = async () => !(await this.ward.api.list("/alarms?open=true")).some(isFault);
    await until(calm, "the end of the station's own alarms");
  }

  /**
   * The station is well again, and receipts all that the cuffs kept. No reading is lost, doubled or
   * misfiled. Each alarm that is due is open, and has reached the pager. The database is sound.
   */
  async verdict() {
    await this.#recovered();
    await this.drained();
    await this.#judgeReadings();
    await this.#judgeAlarms();
    assert.deepEqual(await this.query("PRAGMA integrity_check"), [{ integrity_check: "ok" }]);
    assert.deepEqual(await this.query("PRAGMA foreign_key_check"), []);
  }
}

/** A test for each seed, which calls `story(trial)` and then passes the verdict. */
export function faultTest(name, story, options) {
  for (const seed of seeds(1)) {
    test(`${name} (seed ${seed})`, async (t) => {
      const trial = await Trial.start(t, seed, options);
      await story(trial);
      await trial.verdict();
    });
  }
}
