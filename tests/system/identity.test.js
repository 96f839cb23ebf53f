// Nobody's record is handed to another, and a ward is one ward however it is spelt.
import assert from "node:assert/strict";
import { test } from "node:test";
import { only, thisFile, until, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const { api } = ward;

async function left(mrn, born) {
  const patient = await api.post("/patients", { name: "Simulated Ștefan-One", mrn, born });
  await api.post(`/patients/${patient.id}/discharge`, {});
  return patient;
}

test("a discharged patient's number alone readmits nobody else", async () => {
  const { id, name } = await left("R-1", "1947-04-13");
  const stranger = { name: "Simulated Other", mrn: "R-1" };
  await api.refuses("POST", "/patients", stranger, 409, /another name.*readmit/);
  const contradicted = { name, mrn: "R-1", born: "1950-01-01", readmit: true };
  await api.refuses("POST", "/patients", contradicted, 409, /born on another day/);
  assert.equal((await api.get(`/patients/${id}`)).name, name);
});

test("a name, a date of birth or a person's word readmits, and the old name is audited", async () => {
  for (const [mrn, fields] of Object.entries({
    "R-2": { name: "one, STEFAN simulated" },
    "R-3": { name: "Simulated Renamed", born: "1947-04-13" },
    "R-4": { name: "Simulated Renamed", readmit: true },
  })) {
    const before = await left(mrn, "1947-04-13");
    assert.equal((await api.post("/patients", { mrn, ...fields })).id, before.id);
    const audit = await api.list(`/audit?patient=${before.id}`);
    assert.ok(audit.some(({ detail }) => detail.includes(`from "${before.name}"`)));
  }
});

test("a ward is the same in any case, accents, quotes or spacing", async () => {
  const first = await ward.admit({ ward: "St Anne's Élm", bed: "1a" });
  const spelling = "st annes  elm";
  await api.refuses(
    "POST",
    "/patients",
    { name: "Simulated", ward: spelling, bed: "1A" },
    409,
    /bed/,
  );
  assert.equal((await ward.admit({ ward: spelling, bed: "2" })).ward, first.ward);
  await ward.send(first.device, { sys: 210, dia: 95 });
  const query = `?ward=${encodeURIComponent(spelling)}`;
  const board = await api.get(`/ward${query}`);
  assert.equal(board.patients.length, 2);
  assert.equal(only(board.alarms).patient, first.id);
  assert.equal((await api.list(`/patients${query}`)).length, 2);
});

test("an untimed reading that waited out a restart does not follow a backdated move", async (t) => {
  const own = await Ward.start(t);
  const [before, after] = [await own.admit(), await own.admit({ device: null })];
  await own.stop();
  await own.publish(before.device, { sys: 62, dia: 35 });
  const from = new Date().toISOString();
  await own.start();
  await until(async () => (await own.readings(before)).length);
  await own.api.post(`/patients/${after.id}/cuffs`, { device: before.device, from, move: true });
  assert.deepEqual([await own.readings(before), await own.readings(after)], [[], []]);
  assert.equal(only(await own.api.list("/readings?unassigned=true")).sys, 62);
});
