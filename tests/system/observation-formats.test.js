// Sets of observations in CSV, FHIR and HL7.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { assertFhir } from "./support/fhir.js";
import { ago, Child, freePort, HOUR, listening, ROOT, thisFile, Ward } from "./support/index.js";
import { caughtUp } from "./support/sinks.js";

const ward = await Ward.start(thisFile);

const BEDSIDE = { resp: 22, spo2: 97, oxygen_flow: 2.5, consciousness: "voice", temp: 37 };
const FULL = { ...BEDSIDE, sys: 120, dia: 80, pulse: 70 };

const enter = async ({ id }, set, api = ward.api) =>
  (await api.post(`/patients/${id}/readings`, set)).observation;
const exported = async ({ id }) =>
  (await ward.api.request("GET", `/patients/${id}/export.csv`)).text;
const importInto = async ({ id }, text) =>
  (await ward.api.fetch("POST", `/api/v1/patients/${id}/import`, { body: text })).json;

test("sets survive an export and an import, which raises nothing", async () => {
  const [patient, copy] = [await ward.admit(), await ward.admit()];
  const { token } = await ward.api.post("/tokens", { name: '=night, "A"', role: "nurse" });
  const nurse = ward.api.as({ token });
  await enter(patient, { ...BEDSIDE, spo2_scale: 2, time: ago(5 * HOUR) }, nurse);
  await ward.send(patient.device, { sys: 95, dia: 60, pulse: 70, time: ago(4.9 * HOUR) });
  const time = ago(HOUR);
  await enter(patient, { consciousness: "pain", time }, nurse);
  await enter(patient, { oxygen: false, time }, nurse);

  const file = await exported(patient);
  const [header, first] = file.split("\r\n");
  assert.match(header, /,device,on_oxygen,oxygen_flow,consciousness,spo2_scale,news2,entered_by$/);
  assert.match(first, /,nurse,,yes,2.5,voice,2,12,"'=night, ""A"""$/);
  const report = await importInto(copy, file);
  assert.deepEqual([report.imported, report.problems], [4, []]);
  assert.equal(await exported(copy), file.replace(/,(nurse,|cuff,cuff-\d+),/g, ",import,,"));
  for (const again of [copy, patient]) assert.equal((await importInto(again, file)).duplicates, 4);
  assert.deepEqual(await ward.alarms(copy), []);
  const { news2, last_news2 } = await ward.api.get(`/patients/${copy.id}/monitoring`);
  assert.deepEqual([news2, last_news2], [null, null]);
});

test("an observation that cannot be read is named, and costs nothing else", async () => {
  const patient = await ward.admit();
  const report = await importInto(
    patient,
    "time,sys,dia,on_oxygen,oxygen_flow,consciousness\n" +
      "2025-03-01T08:00:00Z,120,80,no,4,sleepy\n2025-03-01T12:00:00Z,,,,,sleepy\n",
  );
  assert.deepEqual([report.imported, report.rejected, report.dropped], [1, 1, 2]);
  assert.match(report.problems.map(({ reason }) => reason).join(), /sleepy.*on air/);
});

async function search(path) {
  const { json } = await ward.api.fetch("GET", path);
  assertFhir(json);
  const page = (json.entry ?? []).map(({ resource }) => resource);
  const next = json.link.find(({ relation }) => relation === "next")?.url;
  return next ? [...page, ...(await search(next.slice(ward.url.length)))] : page;
}

test("FHIR gives observations and complete scores to whoever asks for them", async () => {
  const patient = await ward.admit();
  const full = await enter(patient, { ...FULL, time: ago(3 * HOUR) });
  const bare = await enter(patient, { consciousness: "alert" });
  const find = (query) => search(`/fhir/Observation?patient=${patient.id}${query}`);
  const found = await find("&category=survey&_count=1");
  const value = (it) =>
    it.valueQuantity?.value ?? it.valueBoolean ?? it.valueCodeableConcept.coding[0].code;
  assert.deepEqual(found.map(value), ["300202002", true, 2.5, 7, "248234008"]);
  assert.deepEqual(found[3].component.map(value), [2, 0, 2, 0, 0, 3, 0]);
  assert.deepEqual(found[3].performer, [{ display: "admin" }]);
  assert.deepEqual(await find("&code=http://snomed.info/sct|1104051000000101"), [found[3]]);
  assert.deepEqual(
    (await ward.api.fetch("GET", `/fhir/Observation/${full.id}-news2`)).json,
    found[3],
  );
  assert.equal((await find("")).length, 5);
  assert.equal((await find("&category=survey,vital-signs&_count=3&_sort=-date")).length, 10);

  await ward.api.post(`/observations/${bare.id}/void`, { reason: "wrong bed" });
  assert.equal((await find("&category=survey")).at(-1).status, "entered-in-error");
  const latest = `/fhir/Observation/$lastn?patient=${patient.id}&code=1104441000000107`;
  assert.deepEqual(await search(latest), [found[0]]);
});

test("HL7 carries each set, and follows its score as that changes", async (t) => {
  const port = await freePort();
  const script = join(ROOT, "tests/system/support/mllp_server.py");
  const record = new Child(t, "/usr/bin/python3", [script, String(port)]);
  await listening(record, port);
  const settings = `[sink.record]\nkind = hl7\nurl = mllp://127.0.0.1:${port}`;
  const own = await Ward.start(t, { settings });
  const patient = await own.admit({ mrn: "A" });
  let seen = 0;
  /** The next messages, each as the status, code and value of its rows that are not vitals. */
  async function next(count) {
    const lines = () => record.stdout.split("\n").slice(seen, -1);
    await caughtUp(own);
    await record.until(() => lines().length >= count, `${count} messages`);
    const messages = lines().map(JSON.parse);
    seen += messages.length;
    return messages.map((message) =>
      message
        .filter((row) => row[0][0] === "OBX" && row[3][2] !== "MDC")
        .map((row) => `${row[11]} ${row[3][0]} ${row[5][0]}`),
    );
  }
  const rows = (status) =>
    ["371825009 Y", "1104441000000107 300202002", "3151-8 2.5"].map((row) => `${status} ${row}`);

  await enter(patient, BEDSIDE, own.api);
  assert.deepEqual(await next(1), [rows("R")]);
  await own.send(patient.device, { sys: 120, dia: 80, pulse: 70 });
  assert.deepEqual(await next(2), [[...rows("C"), "C 1104051000000101 7"], []]);
  await own.api.post(`/readings/${(await own.readings(patient))[1].id}/void`, { reason: "loose" });
  assert.deepEqual(await next(2), [[], [...rows("C"), "W 1104051000000101 "]]);

  const bare = await enter(patient, { oxygen: false }, own.api);
  assert.deepEqual(await next(1), [["R 371825009 N"]]);
  await own.api.post(`/observations/${bare.id}/void`, { reason: "wrong bed" });
  assert.deepEqual(await next(1), [["W 371825009 N"]]);
});
