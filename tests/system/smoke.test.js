// The main job, once, through the real daemon and broker. `make check` runs this file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, only, Ward } from "./support/index.js";

test("a cuff's high reading is stored, receipted, and raises an alarm that is heard", async (t) => {
  const ward = await Ward.start(t);
  const [patient, neighbour] = [await ward.admit(), await ward.admit()];
  const screen = await ward.api.events(t);

  await ward.send(patient.device, { id: "r1", receipt: true, sys: 210, dia: 95 });
  assert.deepEqual(ward.receipts(patient.device), ["r1"]);
  assertFields(only(await ward.readings(patient)), { sys: 210, dia: 95 });
  assert.deepEqual(await ward.readings(neighbour), []);

  const alarm = only(await ward.alarms(patient));
  assertFields(alarm, { condition: "pressure_high", priority: "high" });
  assert.deepEqual(await ward.alarmEvents(alarm), ["raised"]);
  await screen.waitFor("alarm", ({ data }) => data.id === alarm.id);

  await ward.api.post(`/alarms/${alarm.id}/ack`, {});
  await ward.restart();
  assert.equal(only(await ward.alarms(patient)).acknowledged.by, "admin");
});
