// What a screen is given: the ward's whole state, and then its changes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ago, HOUR, only, thisFile, until, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Asia/Kathmandu" });
const shows = (tile, number) => new RegExp(`:${number}[,}]`).test(JSON.stringify(tile));

test("the ward has each admitted patient's newest values, and the open alarms", async () => {
  const [patient, gone] = [await ward.admit(), await ward.admit()];
  await ward.send(
    patient.device,
    { sys: 213, dia: 87 },
    { pulse: 73 },
    { sys: 177, time: ago(HOUR) },
  );
  await ward.send(gone.device, { sys: 210 });
  await ward.api.post(`/patients/${gone.id}/discharge`);

  const state = await ward.api.get("/ward");
  assert.equal(state.timezone, "Asia/Kathmandu");
  assert.ok(Math.abs(Date.parse(state.now) - Date.now()) < HOUR);
  const tile = only(state.patients);
  assert.deepEqual([tile.id, tile.name], [patient.id, patient.name]);
  for (const value of [213, 87, 73]) assert.ok(shows(tile, value), JSON.stringify(tile));
  assert.deepEqual(state.alarms, await ward.alarms(patient));
});

test("a stream starts with the whole state", async (t) => {
  const stream = await ward.api.events(t);
  assert.match(stream.response.headers["content-type"], /^text\/event-stream/);
  const { event, data } = await until(() => stream.events[0]);
  assert.equal(event, "ward");
  assert.deepEqual({ ...data, now: 0 }, { ...(await ward.api.get("/ward")), now: 0 });
});

test("every screen follows a patient and an alarm", async (t) => {
  const streams = await Promise.all([1, 2, 3].map(() => ward.api.events(t)));
  const patient = await ward.admit({ name: "data: \u2028 <b>" });
  await ward.send(patient.device, { sys: 217, dia: 90 });
  const alarm = only(await ward.alarms(patient));
  await ward.api.post(`/alarms/${alarm.id}/ack`);

  for (const stream of streams) {
    const tile = await stream.waitFor("patient", (p) => p.id === patient.id && shows(p, 217));
    assert.equal(tile.name, patient.name);
    for (const type of ["alarm.raised", "alarm.acknowledged"]) {
      await stream.waitFor("alarm", (event) => event.type === type && event.data.id === alarm.id);
    }
  }
});

test("a screen that leaves does not disturb one that stays", async (t) => {
  const [leaving, staying] = [await ward.api.events(t), await ward.api.events(t)];
  leaving.response.destroy();
  const patient = await ward.admit();
  for (const sys of [121, 122, 123]) {
    await ward.send(patient.device, { sys });
    await staying.waitFor("patient", (tile) => tile.id === patient.id && shows(tile, sys));
  }
});

test("a quiet stream has a heartbeat", async (t) => {
  await (await ward.api.events(t)).waitFor("heartbeat");
});
