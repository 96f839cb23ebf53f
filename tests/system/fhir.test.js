// The FHIR server. Every answer here passes through the validators.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertFhir } from "./support/fhir.js";
import { ago, certificate, MINUTE, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Europe/London" });
const ALL = { sys: 121, dia: 79, map: 95, pulse: 66, spo2: 97, temp: 36.8, resp: 14 };

async function get(path, { status = 200, api = ward.api, method = "GET", headers } = {}) {
  const answer = await api.fetch(method, `/fhir/${path}`, { headers });
  assert.equal(answer.status, status, `${path}: ${answer.text}`);
  assert.equal(answer.headers["content-type"], "application/fhir+json");
  assertFhir(answer.json);
  return answer.json;
}

async function pages(path) {
  const bundle = await get(path);
  const page = (bundle.entry ?? []).map(({ resource }) => resource);
  const next = bundle.link.find(({ relation }) => relation === "next")?.url;
  if (!next) return [page];
  assert.ok(next.startsWith(`${ward.url}/fhir/`), next);
  return [page, ...(await pages(next.slice(`${ward.url}/fhir/`.length)))];
}

const search = async (path) => (await pages(path)).flat();
const values = (found) => (found.component ?? [found]).map((part) => part.valueQuantity?.value);
const observed = async (patient, query = "", operation = "") =>
  (await search(`Observation${operation}?patient=${patient.id}${query}`)).flatMap(values);

async function charted(...readings) {
  const patient = await ward.admit({ from: "2024-01-01T00:00:00Z" });
  await ward.send(patient.device, ...readings);
  return patient;
}

test("a reading gives one Observation for each vital sign, which can be read by its id", async () => {
  const patient = await charted({ ...ALL, time: "2025-03-01T09:15:00+01:00" });
  const found = await search(`Observation?subject=Patient/${patient.id}&category=vital-signs`);
  assert.deepEqual(
    found.map((each) => [each.code.coding[0].code, ...values(each)]),
    [
      ["85354-9", 121, 79, 95],
      ["8867-4", 66],
      ["2708-6", 97],
      ["8310-5", 36.8],
      ["9279-1", 14],
    ],
  );
  for (const each of found) {
    assert.equal(each.status, "final");
    assert.equal(each.effectiveDateTime, "2025-03-01T08:15:00Z");
    assert.deepEqual(await get(`Observation/${each.id}`), each);
  }
  const device = await get(found[0].device.reference);
  assert.equal(device.identifier[0].value, patient.device);
  assert.equal(device.patient.reference, `Patient/${patient.id}`);
  assert.equal((await get(found[0].subject.reference)).name[0].text, patient.name);
});

test("the validators refuse a broken Observation", async () => {
  const [good] = await search(`Observation?patient=${(await charted(ALL)).id}`);
  const breaks = [
    (o) => delete o.subject,
    (o) => o.component.splice(1, 1),
    (o) => Object.assign(o, { status: "done" }),
    (o) => Object.assign(o, { effectiveDateTime: "2025-03-01T08:15:00" }),
    (o) => Object.assign(o.component[0].valueQuantity, { code: "mmHg" }),
  ];
  for (const damage of breaks) {
    const copy = structuredClone(good);
    damage(copy);
    assert.throws(() => assertFhir(copy), Error, String(damage));
  }
});

test("what was not measured is absent, and a doubt is told", async () => {
  const patient = await charted(
    { sys: 120, dia: 80, flags: ["movement"] },
    { sys: 130 },
    { sys: "x" },
  );
  const [moved, lone, ...rest] = await search(`Observation?patient=${patient.id}`);
  assert.deepEqual([moved.status, values(moved), rest], ["preliminary", [120, 80], []]);
  assert.match(moved.note[0].text, /move/i);
  assert.equal(lone.component[1].dataAbsentReason.coding[0].code, "unknown");
  await get(`Observation/${lone.id.replace("bp", "heartrate")}`, { status: 404 });
});

test("corrections show, and $lastn passes over a voided reading", async () => {
  const patient = await charted(
    { ...ALL, time: ago(4 * MINUTE) },
    ...[71, 72, 73].map((pulse, i) => ({ pulse, time: ago((3 - i) * MINUTE) })),
  );
  const [, , moved, voided] = await ward.readings(patient);
  await ward.api.post(`/readings/${voided.id}/void`, { reason: "Wrong arm" });
  assert.equal((await get(`Observation/${voided.id}-heartrate`)).status, "entered-in-error");
  assert.deepEqual(await observed(patient, "&status=entered-in-error"), [73]);
  assert.deepEqual(await observed(patient, "", "/$lastn"), [121, 79, 95, 72, 97, 36.8, 14]);
  assert.deepEqual(await observed(patient, "&code=8867-4&max=2", "/%24lastn"), [72, 71]);
  const other = await ward.admit();
  await ward.api.post(`/readings/${moved.id}/assign`, { patient: other.id });
  assert.deepEqual(await observed(patient, "&code=8867-4&status=final"), [66, 71]);
  assert.deepEqual(await observed(other), [72]);
});

test("a reading that is nobody's is no Observation", async () => {
  await ward.send("stray", ALL);
  const [{ id }] = await ward.unassigned("stray");
  await get(`Observation/${id}-bp`, { status: 404 });
});

test("codes are found with or without their system", async () => {
  const patient = await charted(ALL);
  for (const [query, expected] of [
    ["code=http://loinc.org%7C8867-4,9279-1", [66, 14]],
    ["code=59408-5", [97]],
    ["code=8867-4,9279-1&code=9279-1", [14]],
    ["code=http://snomed.info/sct%7C8867-4", []],
    ["code=8867", []],
    ["category=laboratory", []],
  ]) {
    assert.deepEqual(await observed(patient, `&${query}`), expected, query);
  }
});

test("a date stands for all of its last unit, in the station's zone", async () => {
  // The clocks went back on 26 October, so that day ran for 25 hours.
  const times = [
    "10-25T22:59:59.999",
    "10-25T23:00:00",
    "10-26T23:59:59.5",
    "10-27T00:00:00",
    "12-31T23:59:59",
  ];
  const patient = await charted(...times.map((t, i) => ({ pulse: 60 + i, time: `2025-${t}Z` })));
  for (const [query, expected] of [
    ["2025-10-26", [61, 62]],
    ["gt2025-10-26", [63, 64]],
    ["lt2025-10-26", [60]],
    ["ge2025-10-26&date=le2025-10-27", [61, 62, 63]],
    ["2025-12", [64]],
    ["eq2025", [60, 61, 62, 63, 64]],
    ["2025-10-26T23:59:59Z", [62]],
    ["2025-10-26T23:59:59.499Z", []],
    ["2025-10-27T01:59+02:00", [62]],
    ["gt2025&date=lt2025", []],
  ]) {
    assert.deepEqual(await observed(patient, `&date=${query}`), expected, query);
  }
});

test("pages of any size hold each Observation once, in either order", async () => {
  const time = ago(MINUTE);
  const patient = await charted({ ...ALL, time }, { pulse: 70, time }, { resp: 20, temp: 37 });
  const path = `Observation?patient=${patient.id}&code=http://loinc.org%7C`;
  const ids = (await search(path)).map(({ id }) => id);
  assert.equal(ids.length, 8);
  for (const count of [1, 3, 4, 8]) {
    for (const [sort, expected] of [
      ["date", ids],
      ["-date", [...ids].reverse()],
    ]) {
      const all = await pages(`${path}&_count=${count}&_sort=${sort}`);
      assert.deepEqual(
        all.flat().map(({ id }) => id),
        expected,
      );
      assert.equal(all.length, Math.ceil(8 / count));
    }
  }
});

test("patients and devices are listed, and found by identifier", async () => {
  const name = 'Zoë "O\'Neil" <b>';
  const patient = await ward.admit({ name, mrn: "A|1,2", born: "1950-04-02" });
  const [found, ...rest] = await search(`Patient?identifier=${encodeURIComponent("A\\|1\\,2")}`);
  assert.deepEqual([found.name[0].text, found.birthDate, rest], [name, "1950-04-02", []]);
  assert.equal((await search(`Device?identifier=${patient.device}`)).length, 1);
  assert.deepEqual(await search("Device?identifier=none"), []);
  assert.equal(
    (await search("Patient?_count=2")).length,
    (await ward.api.list("/patients")).length,
  );
  assert.equal((await search("Device?_count=2")).length, (await ward.api.list("/cuffs")).length);
});

test("the CapabilityStatement lists the resources, at the address that the client used", async () => {
  const headers = { Host: "ward.example", "X-Forwarded-Proto": "https" };
  const { rest, implementation } = await get("metadata", { headers });
  assert.deepEqual(
    rest[0].resource.map(({ type }) => type),
    ["Patient", "Device", "Observation"],
  );
  assert.equal(implementation.url, "https://ward.example/fhir");
});

test("links are https where the station itself serves TLS", async (t) => {
  const { cert, key } = await certificate(t);
  const settings = `[http]\ncertificate_file = ${cert}\nkey_file = ${key}\n`;
  const { api, url } = await Ward.start(t, { settings, ca: readFileSync(cert) });
  assert.equal((await get("Patient", { api })).link[0].url, `${url}/fhir/Patient`);
});

test("every error is an OperationOutcome that names its cause", async () => {
  for (const [path, status, cause, options] of [
    ["metadata", 401, /./, { api: ward.api.as() }],
    ["Observation?patient=1", 401, /./, { api: ward.api.as() }],
    ["Patient", 405, /GET/, { method: "POST" }],
    ["Encounter", 404, /Encounter/],
    ["Patient/99999", 404, /99999/],
    ["Device/99999", 404, /99999/],
    ["Observation", 400, /patient is required/],
    ["Observation/$lastn?code=1", 400, /patient is required/],
    ["Observation?patient=1&patient=2", 400, /one patient/],
    ["Observation?patient=1&date=2025-02-30", 400, /date must/],
    ["Observation?patient=1&date=ne2025", 400, /date must/],
    ["Observation?patient=1&code", 400, /code must/],
    ["Observation?patient=1&_count=0", 400, /_count/],
    ["Observation?patient=1&_cursor=x", 400, /_cursor/],
    ["Patient?name=Smith", 400, /no parameter name/],
    ["Patient?identifier=urn:x%7C1", 400, /no system/],
    ["Patient?_format=xml", 400, /json/],
  ]) {
    assert.match((await get(path, { status, ...options })).issue[0].diagnostics, cause, path);
  }
});
