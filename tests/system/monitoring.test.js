// Commands, silence and NEWS2 from outside. Their timers are tested in tests/unit/station/.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cuffTopic, thisFile, until, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { settings: "[monitoring]\ncuff_lost = 1s" });
const { api } = ward;

const commands = (device, on = ward) => on.mqtt.received(cuffTopic(device, "command"));
const tileOf = async ({ id }) => (await api.get("/ward")).patients.find((tile) => tile.id === id);
const openAlarms = async (on, condition) =>
  (await on.api.list("/alarms?open=true")).filter((a) => !condition || a.condition === condition);

async function status(device, message) {
  await ward.publish(device, { state: "idle", ...message }, { leaf: "status" });
  await ward.settle();
}

async function schedules(device) {
  await ward.settle();
  return commands(device).map((command) => command.interval_min);
}

/** Posts a command, and resolves once the cuff has it. */
async function ask(device, what, on = ward) {
  const asked = on.api.post(`/cuffs/${device}/${what}`, {});
  const command = await until(() => commands(device, on).find((c) => c.do === what), what);
  return { asked, command };
}

test("a cuff's answer to a command reaches the caller", async () => {
  const { device } = await ward.admit();
  const measure = await ask(device, "measure");
  assert.equal(Date.parse(measure.command.expires) - Date.parse(measure.command.now), 30_000);
  await ward.publish(
    device,
    { state: "idle", command: measure.command.id, answer: "resting" },
    { leaf: "status" },
  );
  assert.deepEqual(await measure.asked, { taken: false, answer: "resting" });

  const stop = await ask(device, "stop");
  await status(device, { command: stop.command.id, answer: "taken" });
  assert.deepEqual(await stop.asked, { taken: true, answer: "taken" });
});

test("an answer from another cuff, or to another command, is none", async () => {
  const { device } = await ward.admit();
  const { asked, command } = await ask(device, "measure");
  await status("stranger", { command: command.id, answer: "taken" });
  await status(device, { command: "earlier", answer: "taken" });
  assert.deepEqual(await asked, { taken: false, answer: "no_answer" });
  await api.refuses("POST", "/cuffs/unheard-of/measure", {}, 404);
});

test("a cuff is neither put on nor started on a patient whom it does not suit", async () => {
  const baby = await ward.admit({ profile: "neonatal" });
  await api.refuses("POST", `/cuffs/${baby.device}/measure`, {}, 409, /unknown.*neonatal/);
  await status(baby.device, { category: "adult" });
  await api.refuses("POST", `/cuffs/${baby.device}/measure`, {}, 409, /adult.*neonatal/);
  assert.deepEqual([...new Set(await schedules(baby.device))], [0]);
  await status("large", { category: "adult" });
  await api.refuses("POST", `/patients/${baby.id}/cuffs`, { device: "large" }, 409, /adult/);
});

test("away shows on the tile, and stops the schedule and cuff_lost", async () => {
  const patient = await ward.admit({ interval_min: 15 });
  const path = `/patients/${patient.id}/away`;
  const before = await tileOf(patient);
  assert.equal(Date.parse(before.due) - Date.parse(patient.admitted), 15 * 60_000);
  await status(patient.device, { state: "lost" });
  await until(async () => (await openAlarms(ward, "cuff_lost")).length, "cuff_lost");

  await api.refuses("POST", path, { minutes: 721 }, 422, /minutes/);
  await api.post(path, { minutes: 30, reason: "X-ray" });
  const { away, due } = await tileOf(patient);
  assert.deepEqual([away.by, away.reason, due], ["admin", "X-ray", null]);
  assert.deepEqual(await openAlarms(ward, "cuff_lost"), []);
  await api.refuses("POST", `/cuffs/${patient.device}/measure`, {}, 409, /away/);

  await api.delete(path);
  assert.equal((await tileOf(patient)).away, null);
  await api.post(`/patients/${patient.id}/discharge`, {});
  assert.deepEqual(await schedules(patient.device), [15, 0, 15, 0]);
});

test("NEWS2 merges a cuff's values with a nurse's", async () => {
  const patient = await ward.admit();
  const path = `/patients/${patient.id}`;
  assert.equal((await tileOf(patient)).news2, null);
  await api.patch(`${path}/monitoring`, { news2_alarm: true });
  await ward.send(patient.device, { sys: 105, dia: 70, pulse: 95 });
  await api.post(`${path}/readings`, { oxygen: true });
  const partial = (await tileOf(patient)).news2;
  assert.deepEqual([partial.total, partial.complete, partial.band], [4, false, "low"]);
  assert.deepEqual(partial.missing, ["resp", "spo2", "consciousness", "temp"]);

  await api.refuses("POST", `${path}/readings`, { consciousness: "asleep" }, 422, /consciousness/);
  await api.refuses("POST", `${path}/readings`, { oxygen: false, resp: "x" }, 422, /resp/);
  const rest = { resp: 16, spo2: 97, temp: 37, consciousness: "alert", spo2_scale: 2 };
  await api.post(`${path}/readings`, rest);
  const { news2 } = await api.get(`${path}/monitoring`);
  assert.deepEqual([news2.total, news2.complete, news2.band], [7, true, "high"]);
  const [alarm] = await ward.alarms(patient);
  assert.deepEqual([alarm.priority, alarm.message], ["high", "NEWS2 is 7"]);

  await api.patch(path, { profile: "obstetric" });
  assert.equal((await tileOf(patient)).news2, null);
});

test("a ward that no screen watches raises no_display", async (t) => {
  const settings = "[monitoring]\ndisplays_needed = yes\nno_display = 2s";
  const own = await Ward.start(t, { settings });
  await own.admit({ ward: "4B" });
  const alarm = await until(async () => (await openAlarms(own, "no_display"))[0], "no_display");
  assert.equal(alarm.ward, "4B");
  await until(async () => {
    await own.api.post("/displays", { ward: "4B" });
    return !(await openAlarms(own, "no_display")).length;
  }, "its end");
});

test("a station stops cleanly while a caller waits for a cuff", async (t) => {
  const own = await Ward.start(t);
  const { asked } = await ask((await own.admit()).device, "measure", own);

  const [{ answer }] = await Promise.all([asked, own.stop()]);
  assert.equal(answer, "no_answer");
});
