// While the database cannot be written, limits are still checked and people are still told.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertFields, only, PREFIX, run, until, Ward } from "../support/index.js";
import { Receiver } from "../support/receivers.js";

/** With a limit of 0 bytes on its files, every write that the station makes really fails. */
async function limitFiles(t, ward, bytes) {
  const { code } = await run(t, "prlimit", [`--pid=${ward.child.pid}`, `--fsize=${bytes}:`]);
  assert.equal(code, 0);
}

// Where SQLite writes next. It reuses its log, so the file's size does not say; the log's index does.
function logEnd(ward) {
  const index = readFileSync(`${ward.database}-shm`);
  const [pageSize, frames] = [index.readUInt16LE(14), index.readUInt32LE(16)];
  return 32 + frames * (24 + pageSize);
}

async function signIn(ward, body) {
  const { status, headers, text } = await ward.api.as().request("POST", "/session", body);
  assert.equal(status, 200, text);
  return ward.api.asSessionOf({ headers });
}

const isStorage = ({ condition }) => condition === "storage";

test("a full disk neither blinds the ward nor loses a reading", async (t) => {
  const receiver = await Receiver.start(t);
  const settings = receiver.webhook("nurse") + receiver.webhook("doctor", "after = 1s");
  const ward = await Ward.start(t, { settings });
  const [first, second, known] = [await ward.admit(), await ward.admit(), await ward.admit()];
  await ward.api.patch(`/patients/${second.id}/limits`, { sys: { high: 130 } });
  await ward.send(known.device, { sys: 170, dia: 90 });
  const earlier = await ward.api.post(`/alarms/${only(await ward.alarms(known)).id}/ack`);
  const hears = (name, patient, event) =>
    until(() => receiver.told(name, patient).includes(event), `${event} at ${name}`);
  await hears("nurse", known, "acknowledged");
  const screen = await ward.api.events(t);
  await screen.waitFor("ward");

  await limitFiles(t, ward, 0);
  await ward.publish(first.device, { id: "a", sys: 60, dia: 30, receipt: true });
  const outage = await receiver.waitFor(({ data }) => isStorage(data));
  assert.equal(outage.data.priority, "high");
  await hears("nurse", first, "raised");

  await ward.publish(second.device, { id: "b", sys: 140, dia: 80, receipt: true });
  await ward.publish(known.device, { id: "c", sys: 210, dia: 90 });
  const { data } = await screen.waitFor("alarm", (event) => event.data.patient === second.id);
  assertFields(only(data.causes), { value: 140, limit: 130 });
  await screen.waitFor("patient", (tile) => tile.latest.pressure?.sys === 140);
  await hears("doctor", second, "escalated");
  await hears("nurse", known, "worsened");
  assert.equal(receiver.about("nurse", known).at(-1).data.id, earlier.id);
  await until(() => ward.mqtt.received(`${PREFIX}/alarm`).some((e) => e.data.id === data.id));

  assert.ok((await ward.api.post(`/alarms/${data.id}/ack`)).acknowledged);
  const lateScreen = await (await ward.api.events(t)).waitFor("ward");
  for (const { alarms } of [lateScreen, await ward.api.get("/ward")]) {
    assert.ok(alarms.find(({ id }) => id === data.id).acknowledged);
    only(alarms.filter(isStorage));
  }
  only((await ward.api.list("/alarms?open=true")).filter(isStorage));
  assert.ok((await ward.api.get(`/alarms/${data.id}`)).acknowledged);
  assert.equal((await ward.health()).status, 503);
  assert.deepEqual([...ward.receipts(first.device), ...ward.receipts(second.device)], []);

  await limitFiles(t, ward, "unlimited");
  await ward.healthy();
  await ward.settle();
  await receiver.waitFor(({ type, data }) => type === "alarm.closed" && data.id === outage.data.id);
  await until(() => screen.closed);
  for (const patient of [first, second]) {
    only(await ward.readings(patient));
    only(ward.receipts(patient.device));
    assertFields(only(await ward.alarms(patient)), { open: true, acknowledged: null });
  }
  const history = await ward.api.list("/alarms");
  assert.equal(only(history.filter(isStorage)).open, false);

  // Again at once, and this time the station is stopped in the midst of it.
  await limitFiles(t, ward, 0);
  await ward.publish(first.device, { id: "d", pulse: 30 });
  await receiver.waitFor(({ data }) => data.condition === "pulse_low");
  await ward.restart();
  await ward.settle();
  assert.equal((await ward.readings(first)).length, 2);
});

test("people can sign in while the disk is full, and stay signed in afterwards", async (t) => {
  const ward = await Ward.start(t);
  const [patient, nurse] = [await ward.admit(), { name: "nurse", password: "a long password" }];
  await ward.api.post("/users", { ...nurse, role: "nurse" });
  await limitFiles(t, ward, 0);
  await ward.publish(patient.device, { id: "a", sys: 60, dia: 30 });
  await ward.child.printed(/checking limits in memory/);

  await ward.api.as().refuses("POST", "/session", { ...nurse, password: "not that one" }, 401);
  const [byPassword, byToken] = [
    await signIn(ward, nurse),
    await signIn(ward, { token: ward.token }),
  ];
  await byPassword.refuses("GET", "/users", undefined, 403);
  const screen = await byPassword.events(t);
  await until(() => screen.events.filter(({ event }) => event === "heartbeat").length >= 2);
  const isLow = ({ condition }) => condition === "pressure_low";
  const alarm = await until(async () => (await byToken.get("/ward")).alarms.find(isLow));
  assert.equal((await byPassword.post(`/alarms/${alarm.id}/ack`)).acknowledged.by, "nurse");
  for (let look = 0; look < 2; look++) await byPassword.get(`/patients/${patient.id}`);

  await limitFiles(t, ward, "unlimited");
  await ward.healthy();
  for (const api of [byPassword, byToken]) await api.get("/ward");
  const audit = (await ward.api.list("/audit")).filter(({ by }) => by === "nurse");
  assert.deepEqual(
    audit.map(({ action }) => action),
    ["session.started", "alarm.acknowledged", "patient.opened"],
  );
  for (const { action } of audit) await ward.child.printed(new RegExp(`audit: ${action} by nurse`));
});

test("people can sign out while the disk is full, and stay signed out afterwards", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  const session = () => signIn(ward, { token: ward.token });
  const [before, staying] = [await session(), await session()];
  const [screen, other] = [await before.events(t), await staying.events(t)];
  await limitFiles(t, ward, 0);
  await ward.publish(patient.device, { id: "a", sys: 120, dia: 80 });
  await ward.child.printed(/checking limits in memory/);

  const leaving = [before, await session()];
  for (const api of leaving) {
    assert.equal((await api.request("DELETE", "/session")).status, 204);
    await api.refuses("GET", "/ward", undefined, 401);
  }
  await until(() => screen.closed);
  assert.equal(other.closed, false);

  await limitFiles(t, ward, "unlimited");
  await until(() => other.closed);
  for (const api of leaving) await api.refuses("GET", "/ward", undefined, 401);
  await staying.get("/ward");
});

test("a change that would fit on the disk is refused until the outage is over", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  await limitFiles(t, ward, 0);
  await ward.publish(patient.device, { id: "a", sys: 120, dia: 80 });
  await ward.child.printed(/checking limits in memory/);
  await limitFiles(t, ward, logEnd(ward) + 500_000);
  await ward.api.refuses("PATCH", `/patients/${patient.id}/limits`, { sys: { high: 130 } }, 503);
});

test("a mapped source is still heard", async (t) => {
  const receiver = await Receiver.start(t);
  const source = "[source.box]\ntopic = box/bp\ndevice = box\nsys = upper\ndia = lower\n";
  const ward = await Ward.start(t, { settings: source + receiver.webhook("nurse") });
  const patient = await ward.admit({ device: "box" });
  const hears = (condition) => receiver.waitFor(({ data }) => data.condition === condition);
  await limitFiles(t, ward, 0);
  // The first waits in the station's own session; only the live link can hear the second.
  await ward.mqtt.publish("box/bp", { upper: 60, lower: 30 });
  assert.equal((await hears("pressure_low")).data.patient, patient.id);
  await until(async () => {
    await ward.mqtt.publish("box/bp", { upper: 220, lower: 110 }, { qos: 0 });
    return receiver.calls.some(({ data }) => data.condition === "pressure_high");
  });
});

test("room for a small write, but not for a reading, does not end the outage", async (t) => {
  const receiver = await Receiver.start(t);
  const ward = await Ward.start(t, { settings: receiver.webhook("nurse") });
  const patient = await ward.admit();
  const screen = await ward.api.events(t);
  await limitFiles(t, ward, logEnd(ward) + 25_000);
  await ward.publish(patient.device, { id: "a", sys: 60, dia: 30 });
  const beats = () => screen.events.filter(({ data }) => data.storage_fault).length;
  await until(() => screen.closed || beats() >= 3);
  await until(() => receiver.told("nurse", patient).length > 0);
  assert.deepEqual(receiver.told("nurse", patient), ["raised"]);
  assert.equal(screen.closed, false);
});

test("little space is a medium alarm, until there is enough", async (t) => {
  const ward = await Ward.start(t, { settings: "[storage]\nleast_free_mb = 1000000000" });
  const open = async () => (await ward.api.list("/alarms?open=true")).find(isStorage);
  assert.equal((await until(open)).priority, "medium");
  ward.settings = "[storage]\nleast_free_mb = 1";
  await ward.restart();
  await until(async () => !(await open()));
});
