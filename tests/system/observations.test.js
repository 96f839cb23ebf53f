// Sets of observations: read back, scored, corrected, and made from what version 1 stored.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ago, Broker, HOUR, MINUTE, ROOT, run, Station, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const { api } = ward;

const BEDSIDE = { resp: 16, spo2: 98, oxygen: false, consciousness: "alert", temp: 37 };
const WELL = { ...BEDSIDE, sys: 120, dia: 80, pulse: 70 };
const ILL = { ...WELL, resp: 26, spo2: 93, oxygen: true, pulse: 115, sys: 100 };

const enter = async ({ id }, set) => (await api.post(`/patients/${id}/readings`, set)).observation;
const sets = ({ id }) => api.list(`/patients/${id}/observations`);
const totals = async (patient) => (await sets(patient)).map(({ news2 }) => news2.total);
const monitoring = ({ id }) => api.get(`/patients/${id}/monitoring`);
const dueAfter = async (patient, set) =>
  (Date.parse((await monitoring(patient)).observations_due) - Date.parse(set.time)) / MINUTE;

const assertRefused = (...request) => api.refuses("POST", ...request);

test("a set is read back with its author, score, parts and response", async () => {
  const patient = await ward.admit();
  const set = await enter(patient, { ...ILL, oxygen_flow: 2.5, time: ago(5 * MINUTE) });
  assert.deepEqual(await sets(patient), [set]);
  assert.deepEqual(
    [set.by, set.oxygen, set.oxygen_flow, set.consciousness, set.spo2_scale, set.told, set.voided],
    ["admin", true, 2.5, "alert", 1, null, null],
  );
  const parts = { resp: 3, spo2: 2, oxygen: 2, sys: 2, pulse: 2, consciousness: 0, temp: 0 };
  assert.deepEqual([set.news2.total, set.news2.band, set.news2.parts], [11, "high", parts]);
  assert.match(set.news2.response, /emergency/);

  const { told } = await api.post(`/observations/${set.id}/told`, { whom: "<b>Registrar</b>" });
  assert.deepEqual([told.whom, told.by], ["<b>Registrar</b>", "admin"]);
  assert.deepEqual((await sets(patient))[0].told, told);
});

test("bad input is refused by name", async () => {
  const patient = await ward.admit();
  const path = `/patients/${patient.id}/readings`;
  for (const oxygen_flow of [0, 81, "much", -1])
    await assertRefused(path, { oxygen_flow }, 422, /oxygen_flow must be .* 0.1 to 80/);
  await assertRefused(path, { oxygen: false, oxygen_flow: 2 }, 422, /on air/);
  await assertRefused(path, { oxygen: true, resp: "fast" }, 422, /Nothing was stored/);
  assert.deepEqual(await sets(patient), []);
  const { id, oxygen } = await enter(patient, { oxygen_flow: 4 });
  assert.equal(oxygen, true);
  await assertRefused(`/observations/${id}/told`, {}, 422, /whom is required/);
  await assertRefused(`/observations/${id}/told`, { whom: "x".repeat(201) }, 422, /whom/);
  await assertRefused(`/observations/${id}/void`, {}, 422, /reason is required/);
  await assertRefused("/observations/999999/void", { reason: "x" }, 404, /no set/);
});

test("the last complete score outlasts the cuff's next pressure", async () => {
  const patient = await ward.admit();
  const set = await enter(patient, { ...ILL, time: ago(2 * HOUR) });
  await ward.send(patient.device, { sys: 120, dia: 80, pulse: 70 });
  const { news2, last_news2 } = await monitoring(patient);
  assert.deepEqual([news2.total, news2.complete], [0, false]);
  assert.deepEqual(last_news2, set.news2);
});

test("full observations fall due by the score", async () => {
  const cases = [
    [{}, 720],
    [{ pulse: 95 }, 240],
    [{ consciousness: "confused" }, 60],
    [{ resp: 22, pulse: 115, temp: 38.5 }, 60],
    [ILL, 30],
  ];
  for (const [values, minutes] of cases) {
    const patient = await ward.admit();
    assert.equal((await monitoring(patient)).observations_due, null);
    assert.equal(await dueAfter(patient, await enter(patient, { ...WELL, ...values })), minutes);
  }
});

test("part of a set can bring the next one forward, and never puts it off", async () => {
  const patient = await ward.admit();
  const full = await enter(patient, { ...WELL, time: ago(3 * HOUR) });
  await enter(patient, { temp: 37, time: ago(2.5 * HOUR) });
  assert.equal(await dueAfter(patient, full), 720);
  assert.match((await enter(patient, { temp: 37 })).news2.response, /may be higher/);
  assert.equal(await dueAfter(patient, await enter(patient, { consciousness: "pain" })), 60);
});

test("a cuff's pressure completes a set, until it is voided", async () => {
  const patient = await ward.admit();
  assert.deepEqual((await enter(patient, BEDSIDE)).news2.missing, ["sys", "pulse"]);
  await ward.send(patient.device, { sys: 95, dia: 60, pulse: 70 });
  const { total, values } = (await monitoring(patient)).last_news2;
  assert.deepEqual([total, values.sys], [2, 95]);
  await api.post(`/readings/${(await ward.readings(patient))[1].id}/void`, { reason: "loose" });
  assert.equal((await monitoring(patient)).last_news2, null);
});

test("a set without values is no reading, and can be voided", async () => {
  const patient = await ward.admit();
  const before = await api.get("/stats");
  const set = await enter(patient, { consciousness: "unresponsive" });
  assert.equal(set.reading, null);
  assert.deepEqual(await api.get("/stats"), before);
  assert.deepEqual(await api.list(`/patients/${patient.id}/readings?with_rejected=true`), []);
  assert.equal((await api.request("GET", `/readings/${set.id}`)).status, 404);
  assert.equal((await ward.alarms(patient))[0].active, true);

  const voided = await api.post(`/observations/${set.id}/void`, { reason: "wrong bed" });
  assert.equal(voided.voided.reason, "wrong bed");
  assert.deepEqual(await sets(patient), [voided]);
  assert.equal((await ward.alarms(patient))[0].active, false);
  await assertRefused(`/observations/${set.id}/void`, { reason: "again" }, 409, /voided/);
});

test("a set and its reading are voided together, and later sets lose its scale", async () => {
  const patient = await ward.admit();
  const first = await enter(patient, { ...WELL, spo2_scale: 2, time: ago(5 * HOUR) });
  const second = await enter(patient, { ...WELL, spo2: 89 });
  assert.deepEqual([second.spo2_scale, await totals(patient)], [2, [0, 0]]);
  await api.post(`/readings/${first.reading}/void`, { reason: "wrong bed" });
  assert.equal((await sets(patient))[0].voided.reason, "wrong bed");
  assert.deepEqual(await totals(patient), [0, 3]);
  await api.post(`/observations/${second.id}/void`, { reason: "that too" });
  assert.deepEqual(await ward.readings(patient), []);
  assert.equal((await monitoring(patient)).last_news2, null);
});

test("a set follows its reading to another patient, and is scored as theirs", async () => {
  const [child, adult] = [await ward.admit({ profile: "paediatric" }), await ward.admit()];
  const set = await enter(child, ILL);
  assert.equal(set.news2, null);
  await api.post(`/readings/${set.reading}/assign`, { patient: adult.id });
  assert.deepEqual([await sets(child), await totals(adult)], [[], [11]]);
  const stale = { reason: "x", expected_patient: child.id };
  await assertRefused(`/observations/${set.id}/void`, stale, 409, /set/);
});

test("the bands for drawing are those that score", async () => {
  const { bands, responses } = await api.get("/news2/bands");
  assert.deepEqual(bands.temp.slice(0, 2), [
    { from: null, to: 35, points: 3 },
    { from: 35.1, to: 36, points: 1 },
  ]);
  assert.deepEqual(bands.spo2_scale_2_oxygen.at(-1), { from: 97, to: null, points: 3 });
  assert.deepEqual(bands.oxygen[1], { value: true, points: 2 });
  assert.equal(responses.length, 5);
});

test("each change of limits is kept, and nothing else is", async () => {
  const { id, admitted } = await ward.admit();
  await api.patch(`/patients/${id}/limits`, { sys: { high: 170 }, dia: { low: null } });
  await api.patch(`/patients/${id}`, { name: "Renamed" });
  const { limits } = await api.get(`/patients/${id}/limits/history`);
  assert.deepEqual(
    limits.map(({ limits }) => `${limits.sys.high} ${limits.dia.low}`),
    ["160 40", "170 null"],
  );
  assert.equal(limits[0].from, admitted);
});

const T = 1797769400000;
const VERSION_1_ROWS = `
  INSERT INTO patients VALUES (50, 'Simulated', '', '', '', '', 0, 0, ${T}, 0, NULL, 0, 0);
  INSERT INTO limits VALUES (50, 0, 80, 90, 180, 200), (50, 5, 330, 350, 0, 400);
  INSERT INTO readings (id, patient, time, verdict, source, sys, dia, pulse, spo2, temp, resp,
      map_derived, flags, dropped, failed, received, clock, device, review, doubt, critical)
    VALUES (500, 50, ${T + 1000}, 0, 0, 95, 60, 70, NULL, NULL, NULL, 0,0,0,0, ${T}, 0, 'c', 0,0,0),
           (501, 50, ${T + 2000}, 0, 1, NULL, NULL, NULL, 89, 370, 22, 0,0,0,0, ${T}, 0, '', 0,0,0);
  UPDATE facts SET value = value + 2 WHERE name = 'verdict.0';
  INSERT INTO observations VALUES (50, 50, 0, 1, ${T + 2000}, 501), (51, 50, 1, 1, ${T + 2000}, 501),
    (52, 50, 2, 2, ${T + 2000}, 501), (53, 50, 0, 2, ${T + 3000}, NULL),
    (54, 50, 1, 3, ${T + 3000}, NULL), (55, 50, 1, 1, ${T + 2 * HOUR}, NULL);
  INSERT INTO audit (time, actor, action, patient, detail) VALUES
    (${T + 2000}, 'day', 'reading.entered', 50, 'reading 501'),
    (${T + 3500}, 'late', 'observations.entered', 50, 'without values'),
    (${T + 4000}, 'day', 'limit.changed', 50, 'sys.high from 160 to 170'),
    (${T + 5000}, 'day', 'limit.changed', 50, 'sys.high from 170 to 180'),
    (${T + 5000}, 'day', 'limit.changed', 50, 'temp.high from 38.5 to off'),
    (${T + 2 * HOUR}, 'night', 'observations.entered', 50, 'without values');`;

test("what version 1 stored becomes sets, and a history of limits", async (t) => {
  const station = new Station(t, await Broker.start(t));
  mkdirSync(station.state);
  writeFileSync(join(station.state, "admin.token"), "");
  const sample = `.read '${join(ROOT, "tests/system/releases/version-1.sql")}'`;
  const loaded = await run(t, "sqlite3", [station.database, sample, VERSION_1_ROWS]);
  assert.equal(loaded.code, 0, loaded.stderr);
  await station.start();
  const login = { name: "sample", password: "sample password" };
  const [cookie] = (await station.api.request("POST", "/session", login)).headers["set-cookie"];
  const api = station.api.as({ headers: { Cookie: cookie.split(";")[0] } });

  const made = await api.list("/patients/50/observations");
  assert.deepEqual(
    made.map((s) => [s.by, s.reading, s.oxygen, s.consciousness, s.news2.total, s.news2.complete]),
    [
      ["day", 501, false, "alert", 4, true],
      ["late", null, true, "voice", 9, true],
      ["night", null, undefined, "alert", 0, false],
    ],
  );
  assert.equal((await api.get("/patients/50/monitoring")).last_news2.total, 9);
  assert.equal((await api.list("/patients/50/readings")).length, 2);
  const { limits } = await api.get("/patients/50/limits/history");
  assert.deepEqual(
    limits.map(({ from, limits }) => [Date.parse(from) - T, limits.sys.high, limits.temp.high]),
    [
      [0, 160, 38.5],
      [4000, 170, 38.5],
      [5000, 180, null],
    ],
  );
});
