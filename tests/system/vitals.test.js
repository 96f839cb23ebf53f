// Each vital that the daemon knows, in all the places that the compiler cannot check.
import assert from "node:assert/strict";
import { test } from "node:test";
import SwaggerParser from "@apidevtools/swagger-parser";
import { PRESSURES, VITALS } from "../../web/lib/vitals.js";
import { thisFile, Ward } from "./support/index.js";
import { source } from "./support/schemas.js";

const ward = await Ward.start(thisFile);
const { id: anyone } = await ward.admit({ device: null });
const limits = await ward.api.get(`/patients/${anyone}/limits`);
const vitals = Object.keys(limits);

test("the dashboard knows every vital", () => {
  assert.deepEqual(Object.keys(VITALS), vitals, "web/lib/vitals.js needs a row for each vital");
});

/** The places below `node` that list the vitals, each with those that it lacks. */
function gapsIn(node, path) {
  if (!node || typeof node !== "object") return [];
  const words = Array.isArray(node) ? node : Object.keys(node);
  const grouped = words.includes("pressure") ? PRESSURES : [];
  const lacking = vitals.filter((vital) => !words.includes(vital) && !grouped.includes(vital));
  const listsVitals = words.includes("resp") && (words.includes("dia") || grouped.length > 0);
  return [
    ...(listsVitals && lacking.length ? [`${path} lacks ${lacking}`] : []),
    ...Object.entries(node).flatMap(([key, child]) => gapsIn(child, `${path}/${key}`)),
  ];
}

test("the description of the API names every vital", async () => {
  const file = "proto/openapi.yaml";
  assert.deepEqual(gapsIn(await SwaggerParser.parse(source(file)), `${file}#`), []);
});

for (const vital of vitals) {
  test(`${vital} goes from a cuff to an alarm, the board and a file, and back`, async () => {
    const { low, high } = limits[vital];
    assert.ok(low ?? high, `daemon/ward/limits.c gives an adult no limit for ${vital}`);
    const [side, value] = low ? ["low", low - 1] : ["high", high + 1];
    const group = PRESSURES.includes(vital) ? "pressure" : vital;
    const valuesOf = async (patient) => (await ward.readings(patient)).map((each) => each[vital]);
    const patient = await ward.admit();
    await ward.send(patient.device, { [vital]: value });
    assert.deepEqual(await valuesOf(patient), [value]);

    const [alarm] = await ward.alarms(patient, { condition: `${group}_${side}` });
    assert.deepEqual([alarm.causes[0].vital, alarm.causes[0].value], [vital, value]);
    const { patients } = await ward.api.get("/ward");
    assert.equal(patients.find(({ id }) => id === patient.id).latest[group][vital], value);

    const file = await ward.api.request("GET", `/patients/${patient.id}/export.csv`);
    const other = await ward.admit({ device: null });
    await ward.api.request("POST", `/patients/${other.id}/import`, file.bytes);
    assert.deepEqual(await valuesOf(other), [value], `the import needs a heading for ${vital}`);
  });
}
