// Seeded random shifts: readings on time, late, suspect and repeated; acknowledgements, voids,
// reassignments and cuff moves. After each step, the station must agree with support/model.js.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DAY,
  iso,
  MINUTE,
  only,
  Random,
  seeds,
  thisFile,
  until,
  valuesOf,
  Ward,
} from "./support/index.js";
import { CONDITIONS, Model, severity } from "./support/model.js";

const STEPS = 100;
// Values crowd around the limits and their margins, where mistakes would be.
const SYS = [79, 80, 89, 90, 94, 95, 120, 120, 120, 130, 155, 156, 160, 161, 171, 200, 201, 215];
const DIA = [39, 40, 44, 45, 70, 70, 70, 75, 75, 95, 96, 101, 121];
const PULSE = [39, 49, 50, 54, 55, 70, 70, 70, 115, 116, 121, 141];

const ward = await Ward.start(thisFile);

async function nextMillisecond() {
  const now = Date.now();
  await until(() => Date.now() > now);
  return Date.now();
}

class Shift {
  model = new Model();
  start = Date.now();
  patients = [];
  sent = [];
  alarms = [];
  story = [];

  constructor(seed) {
    this.random = new Random(seed);
  }

  async admit() {
    const patient = await ward.admit({ from: iso(this.start - DAY) });
    this.model.wear(patient.device, patient.id, this.start - DAY);
    // So that a late reading is believed. Slow clocks are the ward simulation's.
    await ward.publish(patient.device, { state: "idle", time: Date.now() }, { leaf: "status" });
    this.model.showClock(patient.device);
    this.patients.push(patient);
  }

  // Each step acts on both the station and the model, and returns what it did.

  async measure() {
    const { random } = this;
    const { device } = random.pick(this.patients);
    const now = await nextMillisecond();
    const longAgo = this.start - random.between(10, 20) * MINUTE;
    const time = random.pick([now, now, now, longAgo, this.sent.at(-2)?.message.time ?? now]);
    const sys = random.pick(SYS);
    const pressure = random.chance(0.8) && {
      sys,
      dia: random.pick(DIA.filter((dia) => dia < sys)),
    };
    const pulse = (!pressure || random.chance(0.5)) && { pulse: random.pick(PULSE) };
    const flags = random.chance(0.15) ? ["movement"] : [];
    const message = { id: `r${this.sent.length}`, time, ...pressure, ...pulse, flags };
    this.sent.push({ device, message });
    await ward.send(device, message);
    return { arrived: this.model.receive(device, message, now) };
  }

  async repeat() {
    const { device, message } = this.random.pick(this.sent);
    await ward.send(device, message);
    return { repeated: message.id };
  }

  async acknowledge() {
    const alarm = this.random.pick(this.alarms.filter(({ open }) => open));
    if (alarm) await ward.api.post(`/alarms/${alarm.id}/ack`);
    return { acknowledged: alarm?.id };
  }

  async strike() {
    const reading = this.model
      .history(this.random.pick(this.patients).id)
      .at(-this.random.between(1, 3));
    if (!reading) return {};
    await ward.api.post(`/readings/${reading.id}/void`, { reason: "Mistake" });
    reading.voided = true;
    return { voided: reading };
  }

  async reassign() {
    const reading = this.random.pick(this.model.readings.slice(-5));
    const patient = this.random.pick(this.patients).id;
    if (reading.voided || reading.patient === patient) return {};
    await ward.api.post(`/readings/${reading.id}/assign`, { patient });
    const left = reading.patient;
    reading.patient = patient;
    return { reassigned: reading, left };
  }

  async move() {
    const { device } = this.random.pick(this.patients);
    const to = this.random.pick(this.patients.filter(({ id }) => id !== this.model.wearer(device)));
    const from = await nextMillisecond();
    await ward.api.post(`/patients/${to.id}/cuffs`, { device, from: iso(from), move: true });
    this.model.wear(device, to.id, from);
    return { moved: device, to: to.id };
  }

  async step() {
    const others = ["repeat", "acknowledge", "acknowledge", "strike", "reassign", "move"];
    const measures = this.sent.length === 0 || this.random.chance(0.55);
    const done = await this[measures ? "measure" : this.random.pick(others)]();
    this.story.push(JSON.stringify(done));
    await this.checkReadings();
    const before = this.alarms;
    this.alarms = (await Promise.all(this.patients.map((p) => ward.alarms(p)))).flat();
    for (const { id } of this.patients) {
      for (const condition of CONDITIONS) {
        const its = (alarm) => alarm.patient === id && alarm.condition === condition;
        this.checkCondition(id, condition, before.filter(its), this.alarms.filter(its), done);
      }
    }
    for (const alarm of this.alarms) {
      checkChange(
        before.find(({ id }) => id === alarm.id),
        alarm,
        done,
      );
    }
  }

  async checkReadings() {
    const devices = this.patients.map(({ device }) => device);
    const unassigned = await ward.api.list("/readings?unassigned=true");
    const lists = [[null, unassigned.filter(({ device }) => devices.includes(device))]];
    for (const patient of this.patients) lists.push([patient.id, await ward.readings(patient)]);

    for (const [patient, listed] of lists) {
      const stored = listed.filter(({ voided }) => !voided);
      const expected = this.model.history(patient);
      assert.deepEqual(
        stored.map((r) => [r.device, Date.parse(r.time), valuesOf(r), r.verdict === "suspect"]),
        expected.map((r) => [r.device, r.time, r.values, r.suspect]),
        `the readings of patient ${patient}`,
      );
      for (const [index, { id }] of stored.entries()) expected[index].id = id;
    }
  }

  checkCondition(patient, condition, before, now, { arrived, reassigned }) {
    const causes = this.model.causes(patient, condition);
    const active = Object.keys(causes).length > 0;
    const joined = arrived ?? reassigned;
    const breach = joined?.patient === patient && severity(condition, joined.values);
    const about = `${condition} of patient ${patient}: ${JSON.stringify({ causes, now })}`;

    const total = (alarms) => alarms.reduce((sum, { breaches }) => sum + breaches, 0);
    if (arrived || breach)
      assert.equal(total(now) - total(before), breach ? 1 : 0, `breaches, ${about}`);
    if (!active && !breach) {
      assert.equal(now.length, before.length, `raised for nothing, ${about}`);
    }

    const open = now.filter((alarm) => alarm.open);
    if (open.length === 0) {
      assert.ok(!active && !breach, `missed, ${about}`);
      return;
    }
    const alarm = only(open);
    assert.equal(alarm.active, active, `active, ${about}`);
    if (active) {
      assert.deepEqual(
        Object.fromEntries(alarm.causes.map((c) => [c.vital, c.value])),
        causes,
        about,
      );
    }
    const critical = severity(condition, this.model.newest(patient)) === "high";
    if (critical || (breach === "high" && !alarm.acknowledged)) {
      assert.equal(alarm.priority, "high", `priority, ${about}`);
    }
    if (alarm.acknowledged && severity(condition, causes) === "medium") {
      assert.equal(alarm.priority, "medium", `priority, ${about}`);
    }
  }
}

/** What may happen to one alarm in one step. `before` is undefined if the step raised it. */
function checkChange(before, alarm, { acknowledged, arrived, reassigned, left }) {
  const about = JSON.stringify({ before, alarm });
  // An alarm goes with the reading that raised it.
  const disowned = left === alarm.patient;
  if (before?.open !== false && !(disowned && !alarm.active))
    assert.equal(alarm.open, alarm.active || !alarm.acknowledged, `latching, ${about}`);
  if (acknowledged === alarm.id) {
    assert.ok(alarm.acknowledged, about);
    return;
  }
  if (!before?.acknowledged) assert.equal(alarm.acknowledged, null, `silenced, ${about}`);
  if (!before) return;
  if (!before.open) assert.deepEqual(alarm, before, `changed when closed, ${about}`);
  if (!arrived && !reassigned) assert.equal(alarm.breaches, before.breaches, `recounted, ${about}`);
  if (before.priority === alarm.priority) return;
  if (alarm.priority === "high") assert.equal(alarm.acknowledged, null, `rose unheard, ${about}`);
  else assert.ok(before.acknowledged || disowned, `fell unacknowledged, ${about}`);
}

for (const seed of seeds(6)) {
  test(`a random shift keeps the rules, seed ${seed}`, async (t) => {
    const shift = new Shift(seed);
    await shift.admit();
    await shift.admit();
    try {
      for (let step = 0; step < STEPS; step++) await shift.step();
    } catch (error) {
      t.diagnostic(`the last steps:\n${shift.story.slice(-12).join("\n")}`);
      throw error;
    }
    assert.ok(shift.alarms.length > 0);
    for (const alarm of shift.alarms) {
      const events = await ward.alarmEvents(alarm);
      assert.equal(events.lastIndexOf("raised"), 0, String(events));
      assert.equal(events.indexOf("closed"), alarm.open ? -1 : events.length - 1, String(events));
    }
  });
}
