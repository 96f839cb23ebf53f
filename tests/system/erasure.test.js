import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  ago,
  assertFields,
  Broker,
  only,
  ROOT,
  run,
  SECOND,
  Station,
  until,
  Ward,
} from "./support/index.js";

async function sql(t, ward, statement) {
  const { stdout } = await run(t, "sqlite3", ["-readonly", ward.database, statement]);
  return stdout.split("\n").filter(Boolean);
}

/** The tables that have a row of this patient, by a column that is named so or refers to one. */
async function tablesHolding(t, ward, { id }) {
  const selects = await sql(
    t,
    ward,
    `SELECT format('SELECT DISTINCT %Q FROM %s WHERE %s = ${id};', t.name, t.name, c.name)
     FROM sqlite_schema t, pragma_table_info(t.name) c
     WHERE t.type = 'table' AND (c.name LIKE '%patient' OR c.name IN
       (SELECT "from" FROM pragma_foreign_key_list(t.name) WHERE "table" = 'patients'))`,
  );
  return sql(t, ward, selects.join(""));
}

test("erasing leaves nothing of a patient, and all of the others", async (t) => {
  const ward = await Ward.start(t);
  const { api } = ward;
  const other = await ward.admit({ name: "Simulated Stayer" });
  const patient = await ward.admit({ name: "Simulated Leaver", mrn: "GONE-4711" });
  const path = `/patients/${patient.id}`;
  await ward.send(other.device, { sys: 215, dia: 95 });
  await ward.send(patient.device, { sys: 210, dia: 95, mrn: patient.mrn }, { sys: 121, dia: 81 });
  await api.patch(path, { name: "Simulated Leaver-Renamed" });
  await api.post(`/readings/${(await ward.readings(patient))[0].id}/assign`, { patient: other.id });
  await api.refuses("DELETE", path, undefined, 409, /must be discharged/);
  await api.post(`${path}/discharge`);
  await ward.send("stray", { sys: 122, dia: 82, mrn: patient.mrn }, `{"mrn":"${patient.mrn}",`);
  assert.ok((await tablesHolding(t, ward, patient)).length >= 6);

  assert.deepEqual(await api.delete(path), { finished: true });
  await api.refuses("GET", path, undefined, 404);
  await api.refuses("DELETE", path, undefined, 404);
  assert.deepEqual(await tablesHolding(t, ward, patient), []);
  assert.equal((await ward.readings(other)).length, 2);
  assertFields(only(await ward.alarms(other)), { open: true });
  assertFields(only(await ward.unassigned("stray")), { sys: 122 });
  const audited = await sql(t, ward, "SELECT detail FROM audit WHERE action = 'patient.erased'");
  assert.deepEqual(audited, [`patient ${patient.id}`]);

  await ward.stop();
  const file = readFileSync(ward.database);
  const found = ["Stayer", "Leaver", patient.mrn].filter((word) => file.includes(word));
  assert.deepEqual(found, ["Stayer"]);
});

test("a long history is erased in steps, through a crash", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit({ mrn: "LONG-1" });
  const path = `/patients/${patient.id}`;
  const reading = (age) => ({ sys: 120, dia: 80, time: ago(age * SECOND) });
  const batch = (from) => Array.from({ length: 400 }, (_, index) => reading(from + index));
  await ward.send(patient.device, ...[2000, 1500, 1000, 500].map(batch));
  await ward.api.post(`${path}/discharge`);

  assertFields(await ward.api.request("DELETE", path), { status: 202, json: { finished: false } });
  assert.notEqual((await ward.admit({ mrn: "LONG-1" })).id, patient.id);
  await ward.kill();
  await ward.start();
  await until(async () => (await ward.api.request("GET", path)).status === 404, "the erasure");
  assert.deepEqual(await tablesHolding(t, ward, patient), []);
  assert.equal((await ward.api.get("/stats")).readings.accepted, 0);
});

test("an upgrade removes the audit entries that an erasure left behind", async (t) => {
  const station = new Station(t, await Broker.start(t));
  mkdirSync(station.state);
  writeFileSync(join(station.state, "admin.token"), "");
  const sample = `.read '${join(ROOT, "tests/system/releases/version-1.sql")}'`;
  // Patient 901 was erased; 902 is missing for another reason, such as a repair.
  const entries = `INSERT INTO audit VALUES (NULL, 1, 'a', 'patient.erased', NULL, 'patient 901'),
    (NULL, 2, 'a', 'patient.opened', 901, ''), (NULL, 2, 'a', 'patient.opened', 902, '')`;
  assert.equal((await run(t, "sqlite3", [station.database, sample, entries])).code, 0);
  await station.start();
  assert.deepEqual(await sql(t, station, "SELECT patient FROM audit WHERE patient > 900"), ["902"]);
});
