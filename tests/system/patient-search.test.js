import assert from "node:assert/strict";
import { test } from "node:test";
import { thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);

const found = async (search, more = "") =>
  (await ward.api.list(`/patients?search=${encodeURIComponent(search)}${more}`, 1)).map(
    ({ mrn }) => mrn,
  );

test("a search finds words of a name or record number, whatever their order, case or accents", async () => {
  const names = ["Simulated Émile Łoś", "Simulated Emilia", "ПРИМЕР ΔΟΚΙΜΗΣ 试验", "100% a_b"];
  const patients = [];
  for (const [i, name] of names.entries()) patients.push(await ward.admit({ name, mrn: `H-${i}` }));
  await ward.api.post(`/patients/${patients[0].id}/discharge`, {});
  for (const [search, wanted] of Object.entries({
    emil: ["H-0", "H-1"],
    " LOS  émile ": ["H-0"],
    "h-1 simulated": ["H-1"],
    "пример δοκιμης 验": ["H-2"],
    "%": ["H-3"],
    _: ["H-3"],
    "emile h-1": [],
    "' OR 1": [],
    "": ["H-0", "H-1", "H-2", "H-3"],
  }))
    assert.deepEqual(await found(search), wanted, search);
  assert.deepEqual(await found("emil", "&admitted=false"), ["H-0"]);
});

test("a search ignores the accents of any Latin alphabet, however they are encoded", async () => {
  const names = { stefan: "Ștefan", nguyen: "Nguyễn", zoe: "Zoe\u0308", strasse: "Straße" };
  for (const [search, name] of Object.entries(names)) {
    await ward.admit({ name: `Simulated ${name}` });
    assert.equal((await found(search)).length, 1, search);
  }
});

test("a search that is too long, or is not text, is refused", async () => {
  assert.deepEqual(await found("x".repeat(200)), []);
  for (const search of ["x".repeat(201), "%C3"])
    await ward.api.refuses("GET", `/patients?search=${search}`, undefined, 422, /200 bytes/);
});

test("the audit trail names each entry's patient", async () => {
  const { id, name } = await ward.admit({ device: null });
  await ward.api.post("/tokens", { name: "reader", role: "viewer" });
  const { audit } = await ward.api.get("/audit?order=newest&limit=2");
  assert.deepEqual(
    audit.map((entry) => [entry.patient, entry.patient_name]),
    [
      [null, undefined],
      [id, name],
    ],
  );
});
