// Whose reading it is. The station never guesses.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  assertFields,
  HOUR,
  iso,
  MINUTE,
  only,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);

// The pulse tells the readings of a test apart.
const pulsesOf = async (patient) => (await ward.readings(patient)).map(({ pulse }) => pulse);
const waiting = async (device) => (await ward.unassigned(device)).map(({ pulse }) => pulse);
const showClock = (device, time = ago(0)) =>
  ward.publish(device, { state: "idle", time }, { leaf: "status" });

/** A cuff that went from one patient to the next at `from`. */
async function moved(from) {
  const first = await ward.admit();
  const second = await ward.admit({ device: null });
  const { device } = first;
  await ward.api.post(`/patients/${second.id}/cuffs`, { device, from, move: true });
  return { first, second, device };
}

test("an assignment includes its start", async () => {
  const start = Date.now() - HOUR;
  const patient = await ward.admit({ from: iso(start) });
  await showClock(patient.device);
  await ward.send(
    patient.device,
    { time: iso(start - 1), pulse: 61 },
    { time: iso(start), pulse: 62 },
  );
  assert.deepEqual(await pulsesOf(patient), [62]);
  assert.deepEqual(await waiting(patient.device), [61]);
});

test("assigning a cuff afterwards does not claim its readings", async () => {
  await ward.send("early", { pulse: 61 });
  const patient = await ward.admit({ device: "early", from: ago(HOUR) });
  assert.deepEqual(await pulsesOf(patient), []);
  assertFields(only(await ward.unassigned("early")), { patient: null, verdict: "accepted" });
});

test("a worn cuff moves only when that is asked for", async () => {
  const [first, second] = [await ward.admit(), await ward.admit({ device: null })];
  await ward.api.refuses("POST", `/patients/${second.id}/cuffs`, { device: first.device }, 409);
  await ward.send(first.device, { pulse: 61 });
  assert.deepEqual(await pulsesOf(first), [61]);
});

test("a late reading, and its alarm, go to whoever wore the cuff then", async () => {
  const change = Date.now() - HOUR;
  const { first, second, device } = await moved(iso(change));
  await ward.send(
    device,
    { time: ago(0), pulse: 63 },
    { time: iso(change), pulse: 62 },
    { time: iso(change - 1), pulse: 150 },
  );
  assert.deepEqual(await pulsesOf(first), [150]);
  assert.deepEqual(await pulsesOf(second), [62, 63]);
  assert.equal(only(await ward.alarms(first)).condition, "pulse_high");
  assert.deepEqual(await ward.alarms(second), []);
});

test("a cuff is moved with readings still in flight", async (t) => {
  const first = await ward.admit();
  const second = await ward.admit({ device: null });
  const { device } = first;
  const measured = Date.now();
  const inFlight = [61, 62, 63].map((pulse) => ({ id: `${pulse}`, time: iso(measured), pulse }));
  await until(() => Date.now() > measured);

  t.after(() => ward.broker.thaw());
  ward.broker.freeze();
  const sent = inFlight.map((reading) => ward.publish(device, reading));
  await ward.api.post(`/patients/${second.id}/cuffs`, { device, move: true });
  ward.broker.thaw();
  await Promise.all(sent);
  await ward.send(device, { time: ago(0), pulse: 64 }, ...inFlight);

  assert.deepEqual(await pulsesOf(first), [61, 62, 63]);
  assert.deepEqual(await pulsesOf(second), [64]);
});

test("a clock an hour slow does not misfile after a move", async () => {
  const { first, second, device } = await moved();
  await showClock(device, ago(HOUR));
  await ward.send(device, { time: ago(HOUR), pulse: 61 });
  assert.deepEqual(await waiting(device), [61]);
  assert.deepEqual([await pulsesOf(first), await pulsesOf(second)], [[], []]);
});

test("a clock is shown right by a time within 2 minutes, since the move", async () => {
  const first = await ward.admit();
  const { device } = first;
  await ward.send(device, { time: ago(0), pulse: 60 });
  const shown = Date.now();
  await until(() => Date.now() > shown);
  const second = await ward.admit({ device: null });
  await ward.api.post(`/patients/${second.id}/cuffs`, { device, move: true });

  await ward.send(device, { time: ago(HOUR), pulse: 61 });
  await showClock(device, ago(2 * MINUTE + 1000));
  await ward.send(device, { time: ago(HOUR), pulse: 62 });
  await showClock(device, ago(MINUTE));
  await ward.send(device, { time: ago(HOUR), pulse: 63 });
  assert.deepEqual(await waiting(device), [61, 62]);
  assert.deepEqual(await pulsesOf(first), [63, 60]);
});

test("a wrong clock within 10 minutes of a move leaves the reading unassigned", async () => {
  const message = { time: "1970-01-01T00:10:00Z", pulse: 61 };
  const recent = await moved(ago(9 * MINUTE));
  await ward.send(recent.device, message);
  assert.deepEqual(await waiting(recent.device), [61]);

  const settled = await moved(ago(11 * MINUTE));
  await ward.send(settled.device, message);
  assert.deepEqual(await pulsesOf(settled.second), [61]);

  const firstWearer = await ward.admit({ from: ago(MINUTE) });
  await ward.send(firstWearer.device, message);
  assert.deepEqual(await pulsesOf(firstWearer), [61]);
});

test("a reading flagged time_unknown is unassigned", async () => {
  const { device } = await ward.admit();
  await ward.send(device, { pulse: 61, flags: ["time_unknown"] });
  assert.deepEqual(await waiting(device), [61]);
});

test("a cuff that nobody wears may name an admitted patient", async () => {
  const patient = await ward.admit({ device: null, mrn: "H-1042" });
  await ward.send(
    "round",
    { mrn: "H-1042", pulse: 61 },
    { mrn: "H-104", pulse: 62 },
    { pulse: 63 },
  );
  assert.deepEqual(await pulsesOf(patient), [61]);
  assert.deepEqual(await waiting("round"), [62, 63]);
});

test("a wristband that is not the wearer's leaves the reading with neither", async () => {
  const [wearer, other] = [await ward.admit({ mrn: "W-1" }), await ward.admit({ mrn: "W-2" })];
  await ward.send(wearer.device, { mrn: "W-1", pulse: 61 }, { mrn: "W-2", pulse: 62 });
  assert.deepEqual([await pulsesOf(wearer), await pulsesOf(other)], [[61], []]);
  assert.deepEqual(await waiting(wearer.device), [62]);

  const nameless = await ward.admit();
  await ward.send(nameless.device, { mrn: "W-2", pulse: 63 });
  assert.deepEqual(await waiting(nameless.device), [63]);
});

test("taking a cuff off ends its assignment", async () => {
  const patient = await ward.admit();
  await ward.api.delete(`/patients/${patient.id}/cuffs/${patient.device}`);
  await ward.send(patient.device, { time: ago(0), pulse: 61 }, { time: ago(HOUR), pulse: 62 });
  assert.deepEqual(await waiting(patient.device), [61]);
  assert.deepEqual(await pulsesOf(patient), [62]);
});

test("a discharged patient gets no readings, and their cuff is free", async () => {
  const patient = await ward.admit({ mrn: "D-1" });
  const { device } = patient;
  await ward.api.post(`/patients/${patient.id}/discharge`);
  await showClock(device);
  await ward.send(device, { time: ago(HOUR), pulse: 61 }, { pulse: 62 }, { mrn: "D-1", pulse: 63 });
  assert.deepEqual(await waiting(device), [61, 62, 63]);
  await ward.admit({ device, from: ago(0) });
});

test("a person may give a discharged patient their reading, which raises no alarm", async () => {
  const patient = await ward.admit();
  await ward.api.post(`/patients/${patient.id}/discharge`);
  await ward.send(patient.device, { time: ago(HOUR), pulse: 150 });
  const { id } = only(await ward.unassigned(patient.device));
  await ward.api.post(`/readings/${id}/assign`, { patient: patient.id });
  assert.deepEqual([await pulsesOf(patient), await ward.alarms(patient)], [[150], []]);
});

test("a move that is recorded late refiles readings by the same rules", async () => {
  const first = await ward.admit({ mrn: "L-1" });
  const second = await ward.admit({ device: null });
  const { device } = first;
  await ward.send(
    device,
    { time: ago(HOUR), pulse: 61 },
    { time: ago(MINUTE), pulse: 150 },
    { mrn: "L-1", pulse: 63 },
    { time: "1970-01-01T00:10:00Z", pulse: 64 },
  );
  await ward.api.post(`/patients/${second.id}/cuffs`, {
    device,
    from: ago(5 * MINUTE),
    move: true,
  });
  assert.deepEqual([await pulsesOf(first), await pulsesOf(second)], [[61], [150]]);
  assert.deepEqual(await waiting(device), [63, 64]);
  assert.equal(only(await ward.alarms(second)).active, true);
});

test("a move to the wrong patient can be undone, and leaves no trace on later readings", async () => {
  const from = ago(HOUR);
  const { device } = await moved(from);
  const right = await ward.admit({ device: null });
  await ward.api.post(`/patients/${right.id}/cuffs`, { device, from, move: true });
  await ward.api.post(`/patients/${right.id}/cuffs`, { device, from: ago(2 * HOUR), move: true });
  await ward.send(device, { pulse: 61 });
  assert.deepEqual(await pulsesOf(right), [61]);
});

test("unassigned readings keep one alarm up until none waits", async () => {
  const alarmsOf = async () =>
    (await ward.api.list("/alarms?open=true")).filter(
      ({ condition, subject }) => condition === "unassigned_reading" && subject === "stray",
    );
  await ward.send("stray", { sys: 200, dia: 90 });
  assertFields(only(await alarmsOf()), { kind: "technical", priority: "low", patient: null });
  await ward.send("stray", { sys: 201, dia: 90 });
  assert.equal(only(await alarmsOf()).priority, "high");

  const [first, critical] = await ward.unassigned("stray");
  const patient = await ward.admit();
  await ward.api.post(`/readings/${critical.id}/assign`, { patient: patient.id });
  assert.equal(only(await ward.readings(patient)).id, critical.id);
  assertFields(only(await ward.alarms(patient)), { priority: "high", active: true });
  only(await alarmsOf());

  await ward.api.post(`/readings/${first.id}/dismiss`);
  assert.deepEqual(await ward.unassigned("stray"), []);
  assert.deepEqual(await alarmsOf(), []);
});
