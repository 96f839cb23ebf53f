// A quieter ward: its choices, suggested limits, and the alarm report.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ago, assertFields, DAY, MINUTE, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const { api } = ward;

/** A patient alone on a ward, and the path of that ward's choices. */
async function admitted(name, fields) {
  const patient = await ward.admit({ ward: name, bed: "1", ...fields });
  const { id } = (await api.get("/wards")).wards.find((one) => one.name === name);
  return { patient, choices: `/wards/${id}/quiet` };
}

const systolics = (values, apart = 20 * MINUTE) =>
  values.map((sys, i) => ({ sys, time: ago((values.length - i) * apart) }));

test("nothing is chosen at first, and a choice is checked and audited", async () => {
  const { choices } = await admitted("Ash");
  const none = { confirm: false, rest_min: 60, suggest: false, close_watch: false };
  assert.deepEqual(await api.get(choices), none);
  await api.refuses("PATCH", choices, { rest_min: 241 }, 422, /rest_min/);
  assert.deepEqual(await api.patch(choices, { rest_min: 240 }), { ...none, rest_min: 240 });
  const { audit } = await api.get("/audit?order=newest&limit=1");
  assert.match(only(audit).detail, /ward Ash: confirm off, rest 240 min/);
});

test("confirming holds a breach on its own ward alone, and off the alarm topic", async () => {
  const { patient, choices } = await admitted("Beech");
  const other = await admitted("Cedar");
  await api.patch(choices, { confirm: true });
  for (const { device } of [patient, other.patient]) await ward.send(device, { sys: 165 });
  assertFields(only(await ward.alarms(other.patient)), { confirming: false });
  assertFields(only(await ward.alarms(patient)), { confirming: true, active: true });
  await ward.send(patient.device, { sys: 205 });
  const alarm = only(await ward.alarms(patient));
  assertFields(alarm, { confirming: false, priority: "high" });
  assert.deepEqual(await ward.alarmEvents(alarm), ["raised"]);
});

test("a suggestion says what it would have spared, fits the PATCH, and changes nothing", async () => {
  const { patient, choices } = await admitted("Elm");
  const limits = `/patients/${patient.id}/limits`;
  assert.deepEqual((await api.get(`${limits}/suggested`)).limits, {});
  await ward.send(patient.device, ...systolics([168, 150, 164, 150, 166, 150, 163]));
  const expected = { limits: { sys: { high: 173 } }, sounded: 4, would_sound: 0 };
  assertFields(await api.get(`${limits}/suggested`), { ...expected, offered: false });
  await api.patch(choices, { suggest: true });
  const suggested = await api.get(`${limits}/suggested`);
  assert.equal(suggested.offered, true);
  assert.equal((await api.get(limits)).sys.high, 160);
  await api.patch(limits, suggested.limits);
  assert.equal(only(await ward.alarms(patient)).active, false);
  assert.deepEqual((await api.get(`${limits}/suggested`)).limits, {});
});

test("the report counts a ward's soundings, and what each choice would have spared", async () => {
  const { patient } = await admitted("Oak", { bed: '=1+"1"' });
  for (const sys of [165, 150, 165, 150, 205]) {
    await ward.send(patient.device, { sys });
    for (const { id } of await ward.alarms(patient, { open: true }))
      await api.post(`/alarms/${id}/ack`, {});
  }
  const report = await api.get("/alarm-report?ward=oak");
  const counts = { high: 1, medium: 2, low: 0 };
  assert.deepEqual(report.beds, [{ ward: "Oak", bed: '=1+"1"', ...counts }]);
  assertFields(only(report.conditions), { condition: "pressure_high", ...counts });
  assert.equal(report.days.length, 8);
  assertFields(report.priorities[1], { priority: "medium", soundings: 2, acknowledged: 2 });
  assert.equal(report.priorities[2].median_s, null);
  assert.deepEqual(
    report.choices.map(({ choice, medium, spared, high }) => [choice, medium, spared, high].join()),
    ["none,2,0,1", "confirm,0,2,1", "rest,2,0,1", "suggest,2,0,1", "all,0,2,1"],
  );
  const { text } = await api.fetch("GET", "/api/v1/alarm-report.csv?ward=Oak");
  assert.ok(text.includes(`bed,"Oak","'=1+""1""",1,2,0\r\n`), text);
  assert.ok(text.includes(`replayed,"","confirm",1,0,\r\n`), text);

  const earlier = await api.get(`/alarm-report?ward=Oak&to=${ago(DAY)}`);
  assertFields(earlier, { beds: [], bed_days: 0 });
  await api.refuses("GET", `/alarm-report?from=${ago(93 * DAY)}`, undefined, 422, /92 days/);
  await api.refuses("GET", "/alarm-report?ward=Nowhere", undefined, 404, /no such ward/);
});

test("a tile says that limits are suggested, and that a patient is watched closely", async () => {
  const { patient, choices } = await admitted("Yew");
  const tile = async () => only((await api.get("/ward?ward=Yew")).patients);
  await ward.send(patient.device, ...systolics([168, 150, 164, 166]));
  assertFields(await tile(), { limits_suggested: false, close_watch: null });
  await api.patch(choices, { suggest: true, close_watch: true });
  assertFields(await tile(), { limits_suggested: true, close_watch: null });
  await ward.send(patient.device, { sys: 210 });
  assertFields(await tile(), { limits_suggested: false, close_watch: 5 });
  const { due, latest } = await tile();
  assert.equal(Date.parse(due) - Date.parse(latest.pressure.time), 5 * MINUTE);
  await api.delete(`/patients/${patient.id}/close-watch`);
  assertFields(await tile(), { close_watch: null });
});
