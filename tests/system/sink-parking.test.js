// What a patient record refuses is parked: kept, in order, in sight, and tried again.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, freePort, only, until, Ward } from "./support/index.js";
import { ack, caughtUp, scriptedRecord, sinkOnce } from "./support/sinks.js";

const settingsFor = (port, more = "") =>
  `[sink.record]\nkind = hl7\nurl = mllp://127.0.0.1:${port}\n${more}`;

/** A record that takes all but what matches `refused`, and a ward with the patients A and B. */
async function start(t, refuse = (id, socket) => socket.write(ack("AE", id, "Who is Ann?"))) {
  const record = { refused: /^A /, taken: [] };
  const { port, messages } = await scriptedRecord(t, (id, socket, count) => {
    const [pid, obx] = [/PID.*/, /OBX.*/].map((n) =>
      messages[count - 1].text.match(n)[0].split("|"),
    );
    const gist = `${pid[3].split("^")[0]} ${obx[11]} ${obx[5]}`;
    if (record.refused?.test(gist)) return refuse(id, socket);
    record.taken.push(gist);
    socket.write(ack("AA", id));
  });
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  return { record, ward, a: await ward.admit({ mrn: "A" }), b: await ward.admit({ mrn: "B" }) };
}

const alarmsOf = async (ward) =>
  (await ward.api.list("/alarms?open=true")).filter(
    ({ condition }) => condition === "sink_failing",
  );
const alarmRaised = (ward) => until(async () => (await alarmsOf(ward))[0], "sink_failing");
const alarmEnded = (ward) => until(async () => !(await alarmsOf(ward)).length, "the alarm's end");
const holds = (ward, count) => sinkOnce(ward, ({ parked }) => parked === count);
const audited = async (ward, action) =>
  (await ward.api.list("/audit")).filter((entry) => entry.action === action);

const refusals = {
  AE: (id, socket) => socket.write(ack("AE", id)),
  CE: (id, socket) => socket.write(ack("CE", id)),
  AR: (id, socket) => socket.write(ack("AR", id)),
  "AR without an id": (_, socket) => socket.write(ack("AR", "")),
  "hanging up": (_, socket) => socket.end(),
};
for (const [name, refuse] of Object.entries(refusals)) {
  test(`what is refused by ${name} holds up only its patient, and arrives in order after a crash`, async (t) => {
    const { record, ward, a, b } = await start(t, refuse);
    record.refused = /^A R 61/;
    await ward.send(a.device, { pulse: 61 }, { pulse: 62 });
    await ward.send(b.device, { pulse: 71 });
    await until(() => record.taken.includes("B R 71"), "the other patient's reading");
    assert.deepEqual(record.taken, ["B R 71"]);
    await ward.send(a.device, { pulse: 63 });
    await holds(ward, 3);
    assert.equal((await alarmRaised(ward)).priority, "medium");
    await ward.kill();
    record.refused = null;
    await ward.start();
    await caughtUp(ward);
    assert.deepEqual(record.taken, ["B R 71", "A R 61", "A R 62", "A R 63"]);
    await alarmEnded(ward);
  });
}

test("an administrator sees, resends and dismisses what is parked, and that is audited", async (t) => {
  const { record, ward, a, b } = await start(t);
  record.refused = /R 61|^B/;
  await ward.send(a.device, { pulse: 61 }, { pulse: 62 });
  await ward.send(b.device, { pulse: 71 }, { pulse: 72 });
  await holds(ward, 4);
  const [first, second, , last] = await ward.api.list("/parked");
  assertFields(first, { patient: a.id, change: "filed", error: "It answered AE: Who is Ann?" });
  assertFields(second, { sink: "record", mrn: "A", attempts: 0, error: null });
  assert.doesNotMatch((await alarmRaised(ward)).message + ward.log, /Ann/);
  assert.deepEqual(await ward.api.list("/parked?sink=other"), []);

  assert.deepEqual(await ward.api.post("/sinks/record/resend"), { count: 4 });
  await ward.api.refuses("POST", "/sinks/other/resend", {}, 404, /other/);
  const path = `/parked/${first.id}/dismiss`;
  await ward.api.refuses("POST", path, { reason: " " }, 422, /reason/);
  await ward.api.post(path, { reason: "Entered by hand" });
  await ward.api.refuses("POST", path, { reason: "Again" }, 404);
  await holds(ward, 2);
  const all = { reason: "Not in the record", whole_patient: true };
  assert.deepEqual(await ward.api.post(`/parked/${last.id}/dismiss`, all), { count: 2 });
  await alarmEnded(ward);
  assert.equal((await caughtUp(ward)).refused, 3);
  assert.deepEqual(record.taken, ["A R 62"]);
  assert.equal(only(await audited(ward, "sink.resent")).by, "admin");
  const [entry] = await audited(ward, "sink.dismissed");
  assertFields(entry, { patient: a.id, detail: "record, reading 1, 1 in all: Entered by hand" });
});

test("correcting a refused record number sends all under the new one, and ends the alarm", async (t) => {
  const { record, ward, a } = await start(t);
  await ward.send(a.device, { pulse: 61 }, { pulse: 62 });
  await holds(ward, 2);
  await ward.api.patch(`/patients/${a.id}`, { mrn: "C" });
  await caughtUp(ward);
  await alarmEnded(ward);
  assert.deepEqual(record.taken, ["C R 61", "C R 62"]);
});

test("a parked reading that is refiled never reaches the first record, but is withdrawn if it may have", async (t) => {
  const { record, ward, a, b } = await start(t, refusals["hanging up"]);
  await ward.send(a.device, { pulse: 61 });
  await holds(ward, 1);
  await ward.api.post(`/readings/${only(await ward.readings(a)).id}/assign`, { patient: b.id });
  await until(() => record.taken.length, "the refiled reading");
  await ward.api.post(`/patients/${b.id}/discharge`);
  await ward.api.refuses("DELETE", `/patients/${b.id}`, undefined, 409, /withdraw reading 1/);
  record.refused = null;
  await ward.api.post("/sinks/record/resend");
  await caughtUp(ward);
  assert.deepEqual(record.taken, ["B R 61", "A W 61"]);
  await ward.api.delete(`/patients/${b.id}`);
});

test("erasure takes what is parked, and what the receiver said of it", async (t) => {
  const { ward, a } = await start(t);
  await ward.send(a.device, { pulse: 61 }, { pulse: 62 });
  await holds(ward, 2);
  await ward.api.post(`/patients/${a.id}/discharge`);
  await ward.api.delete(`/patients/${a.id}`);
  await alarmEnded(ward);
  assertFields(await caughtUp(ward), { parked: 0, error: null });
  assert.doesNotMatch(JSON.stringify(await ward.api.list("/audit")), /Ann/);
  assert.match(only(await audited(ward, "sink.dismissed")).detail, /^2 in all/);
});

test("a receiver that hangs is an alarm long before the timeout, until it answers", async (t) => {
  let answer;
  const { port } = await scriptedRecord(t, (id, socket) => {
    answer = () => socket.write(ack("AA", id));
  });
  const settings = settingsFor(port, "timeout = 10m\nfailing_after = 1s");
  const ward = await Ward.start(t, { settings });
  await ward.send((await ward.admit({ mrn: "A" })).device, { pulse: 61 });
  await alarmRaised(ward);
  await sinkOnce(ward, ({ failing }) => failing);
  (await until(() => answer))();
  await alarmEnded(ward);
});

test("a receiver that is down is one alarm across a restart, until its sink is taken out", async (t) => {
  const port = await freePort();
  const ward = await Ward.start(t, { settings: settingsFor(port, "failing_after = 1s") });
  await ward.send((await ward.admit({ mrn: "A" })).device, { pulse: 61 });
  const { id } = await alarmRaised(ward);
  ward.settings = settingsFor(port);
  await ward.restart();
  const started = Date.now();
  await sinkOnce(ward, ({ error_time }) => Date.parse(error_time) > started);
  assert.equal(only(await alarmsOf(ward)).id, id);
  ward.settings = "";
  await ward.restart();
  await alarmEnded(ward);
});

test("a connection ends in order, with every ACK read whole", async (t) => {
  const { port, endings } = await scriptedRecord(t, (id, socket) =>
    socket.write(ack("CA", id) + ack("AA", id)),
  );
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  await ward.send((await ward.admit({ mrn: "A" })).device, { pulse: 61 });
  await caughtUp(ward);
  assert.equal(await until(() => endings[0]), "end");
});

test("a receiver that takes everything, but too slowly, is an alarm until it catches up", async (t) => {
  let delay = 200;
  const { port } = await scriptedRecord(t, (id, socket) =>
    setTimeout(() => socket.write(ack("AA", id)), delay),
  );
  const ward = await Ward.start(t, { settings: settingsFor(port, "failing_after = 3s") });
  const readings = Array.from({ length: 200 }, (_, id) => ({ id, pulse: 61 }));
  await ward.send((await ward.admit({ mrn: "A" })).device, ...readings);
  assert.match((await alarmRaised(ward)).message, /slow to reach record/);
  delay = 0;
  await caughtUp(ward);
  await alarmEnded(ward);
});
