// Notes on a patient, and what the handover list is made from.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  ago,
  assertFields,
  Broker,
  HOUR,
  only,
  ROOT,
  run,
  Station,
  thisFile,
  until,
  Ward,
} from "./support/index.js";
import { Receiver } from "./support/receivers.js";

const ward = await Ward.start(thisFile);
const { api } = ward;

const notesPath = ({ id }) => `/patients/${id}/notes`;
const notesOf = (patient, station = ward) => station.api.list(notesPath(patient));
const textsOf = async (patient, station) => (await notesOf(patient, station)).map((n) => n.text);

async function shiftOf({ id }, query = "") {
  return (await api.get(`/handover?${query}`)).patients.find((each) => each.id === id);
}

async function alarmed(station = ward) {
  const patient = await station.admit();
  await station.send(patient.device, { sys: 210, dia: 95 });
  return [patient, only(await station.alarms(patient))];
}

test("a note is kept as it was written, on its own patient alone", async () => {
  const [patient, other] = [await ward.admit(), await ward.admit()];
  const nurse = api.as(await api.post("/tokens", { name: "night", role: "nurse" }));
  const texts = ["<b>x</b> '); DROP TABLE notes; -- %s%n", "=1+1\nÜbel 吐き気", "é".repeat(250)];
  for (const text of texts) {
    const { status, json } = await nurse.request("POST", notesPath(patient), { text });
    assert.equal(status, 201);
    assertFields(json, { patient: patient.id, by: "night", text, alarm: null, voided: null });
  }
  assert.deepEqual(await textsOf(patient), texts);
  assert.deepEqual(await notesOf(other), []);
  const page = await api.get(`${notesPath(patient)}?order=newest&limit=2`);
  const rest = await api.get(`${notesPath(patient)}?order=newest&after=${page.next}`);
  assert.equal(only(rest.notes).text, texts[0]);
});

test("a note that cannot be kept is refused with the reason", async () => {
  const patient = await ward.admit();
  const refuses = (body, ...why) => api.refuses("POST", notesPath(patient), body, ...why);
  await refuses({}, 422, /text/);
  await refuses({ text: " \n\t" }, 422, /text must not be empty/);
  await refuses({ text: 7 }, 422, /text must be text/);
  await refuses({ text: `${"é".repeat(250)}.` }, 422, /at most 500 bytes/);
  await refuses({ text: "Slept", by: "another" }, 422, /by/);
  await api.refuses("POST", "/patients/9999/notes", { text: "Slept" }, 404);
  await api.refuses("GET", "/patients/9999/notes", undefined, 404);
  await api.post(`/patients/${patient.id}/discharge`);
  await refuses({ text: "Slept" }, 409, /discharged/);
  assert.deepEqual(await notesOf(patient), []);
});

test("an acknowledgement's note is on the patient once, even if someone else was first", async () => {
  const [patient, alarm] = await alarmed();
  const path = `/alarms/${alarm.id}/ack`;
  const late = api.as(await api.post("/tokens", { name: "late", role: "nurse" }));
  await api.post(path, { note: "Doctor told" });
  await api.post(path, { note: "Doctor told" });
  await late.post(path);
  await late.post(path, { note: "Cuff refitted" });
  assert.deepEqual(await textsOf(patient), ["Doctor told", "Cuff refitted"]);
  const about = { alarm: alarm.id, alarm_title: alarm.title };
  assertFields((await notesOf(patient))[1], { by: "late", ...about });
});

test("a refused acknowledgement leaves no note, and a station's alarm needs no patient", async () => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 170, dia: 90 });
  const { id, revision } = only(await ward.alarms(patient));
  await ward.send(patient.device, { sys: 215, dia: 90 });
  await api.refuses("POST", `/alarms/${id}/ack`, { revision, note: "Mild" }, 409);
  assert.deepEqual(await notesOf(patient), []);
  await ward.send("stray", { sys: 120, dia: 80 });
  const stray = (await api.list("/alarms?open=true")).find((alarm) => !alarm.patient);
  const { acknowledged } = await api.post(`/alarms/${stray.id}/ack`, { note: "Looking" });
  assert.equal(acknowledged.note, "Looking");
});

test("a voided note stays on the record and leaves the handover", async () => {
  const patient = await ward.admit();
  await api.post(notesPath(patient), { text: "Slept" });
  const { id } = await api.post(notesPath(patient), { text: "Nil by mouth" });
  assert.equal((await shiftOf(patient)).note.text, "Nil by mouth");
  await api.refuses("POST", `/notes/${id}/void`, { reason: " " }, 422, /reason/);
  await api.refuses("POST", "/notes/9999/void", { reason: "None" }, 404);
  await api.post(`/notes/${id}/void`, { reason: "Wrong patient" });
  await api.post(`/notes/${id}/void`, { reason: "Again" });
  assert.equal((await notesOf(patient))[1].voided.reason, "Wrong patient");
  const { note, notes } = await shiftOf(patient);
  assert.deepEqual([note.text, notes], ["Slept", 1]);
});

test("the shift's range is of this stay's chart, in the hours asked for", async () => {
  const patient = await ward.admit({ ward: "Range", mrn: "RANGE-1" });
  await ward.send(
    patient.device,
    { time: ago(13 * HOUR), sys: 95, dia: 60 },
    { time: ago(9 * HOUR), sys: 150, dia: 70, temp: 38.2 },
    { time: ago(2 * HOUR), sys: 120, dia: 85, temp: 36.6 },
    { time: ago(HOUR), sys: 158, dia: 99 },
  );
  await api.post(`/readings/${(await ward.readings(patient)).at(-1).id}/void`, { reason: "Moved" });
  const file = `time,sys,dia\n${ago(3 * HOUR)},180,100\n`;
  await api.call("POST", `/patients/${patient.id}/import`, file, { "Content-Type": "text/csv" });
  const { range } = await shiftOf(patient);
  assertFields(range, { sys: { min: 120, max: 150 }, temp: { min: 36.6, max: 38.2 } });
  assert.equal(range.pulse, undefined);
  assert.deepEqual((await shiftOf(patient, "hours=8")).range.sys, { min: 120, max: 120 });
  assert.deepEqual((await shiftOf(patient, "hours=24")).range.sys, { min: 95, max: 150 });
  assert.equal(only((await api.get("/handover?ward=Range")).patients).id, patient.id);
  await api.refuses("GET", "/handover?hours=25", undefined, 422, /hours .* 1 to 24/);

  await api.post(notesPath(patient), { text: "Going home" });
  await until(async () => Date.parse((await notesOf(patient))[0].time) < Date.now() - 1);
  await api.post(`/patients/${patient.id}/discharge`);
  assert.equal(await shiftOf(patient), undefined);
  await api.post("/patients", { name: patient.name, mrn: patient.mrn });
  assert.deepEqual(await shiftOf(patient), { id: patient.id, range: {}, notes: 0, note: null });
  assert.deepEqual(await textsOf(patient), ["Going home"]);
});

test("notes reach no log, destination or screen's stream; they outlast a full disk, but not erasure", async (t) => {
  const receiver = await Receiver.start(t);
  const own = await Ward.start(t, { settings: receiver.webhook("desk", "names = yes") });
  const stream = await own.api.events(t);
  const [[patient, alarm], [other, second]] = [await alarmed(own), await alarmed(own)];
  const told = (who) => until(() => receiver.told("desk", who).includes("acknowledged"));
  const limit = (bytes) => run(t, "prlimit", [`--pid=${own.child.pid}`, `--fsize=${bytes}:`]);
  const { id } = await own.api.post(notesPath(patient), { text: "Private: written" });
  await own.api.post(`/notes/${id}/void`, { reason: "Private: reason" });
  await own.api.post(`/alarms/${alarm.id}/ack`, { note: "Private: given" });
  await told(patient);

  await limit(0);
  await own.publish(other.device, { pulse: 70 });
  await own.child.printed(/checking limits in memory/);
  await own.api.refuses("POST", notesPath(other), { text: "Private: refused" }, 503);
  await own.api.post(`/alarms/${second.id}/ack`, { note: "Private, in the outage" });
  await told(other);
  await limit("unlimited");
  await own.healthy();
  await own.settle();
  const kept = { text: "Private, in the outage", alarm_title: second.title };
  assertFields(only(await notesOf(other, own)), kept);

  const audit = await own.api.list("/audit");
  assert.equal(audit.filter(({ action }) => action.startsWith("note.")).length, 4);
  const said = [own.child.output, receiver.calls, own.mqtt.messages, stream.events, audit];
  assert.match(own.child.output, /note\.added/);
  assert.doesNotMatch(JSON.stringify(said), /Private/);

  await own.api.post(`/patients/${patient.id}/discharge`);
  await own.api.delete(`/patients/${patient.id}`);
  await own.stop();
  const file = readFileSync(own.database);
  assert.deepEqual([file.includes("Private:"), file.includes("Private,")], [false, true]);
});

test("an upgrade puts the notes of earlier acknowledgements on their patients", async (t) => {
  const station = new Station(t, await Broker.start(t));
  mkdirSync(station.state);
  writeFileSync(join(station.state, "admin.token"), "");
  const sample = `.read '${join(ROOT, "tests/system/releases/version-1.sql")}'`;
  const sql = async (...script) =>
    (await run(t, "sqlite3", [station.database, ...script])).stdout.trim();
  const given = await sql(
    sample,
    `SELECT patient, time, actor, e.note, alarm FROM alarm_events e JOIN alarms a ON a.id = alarm
     WHERE e.note != '' AND patient`,
  );
  assert.notEqual(given, "");
  await station.start();
  await station.stop();
  assert.equal(await sql("SELECT patient, time, actor, text, alarm FROM notes"), given);
});
