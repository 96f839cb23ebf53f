// Bluetooth measurements and mapped topics. The worked examples are read from the manual.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cuffd, only, ROOT, scratchFolder, thisFile, Ward } from "./support/index.js";

const manual = readFileSync(join(ROOT, "docs/other-cuffs.md"), "utf8");
const blocks = (kind) =>
  [...manual.matchAll(new RegExp(`\`\`\`${kind}\n([^\`]*)`, "g"))].map((m) => m[1]);
const [omron, gateway] = blocks("json").map((text) => JSON.parse(text));
const nested = `[source.box]
topic = box/#
each = data.list
device = box-{$.serial}
unit = kPa
sys = bp.0
dia = bp.1
`;
const ward = await Ward.start(thisFile, { settings: blocks("ini").join("") + nested });
const wearer = (device) => ward.admit({ device, from: "2025-01-01T00:00:00Z" });
const values = (r) => [r.sys, r.dia, r.pulse];

async function publish(topic, message, options) {
  await ward.mqtt.publish(topic, message, options);
  await ward.settle();
}

async function bluetooth(hex) {
  const patient = await wearer(ward.unique("ble"));
  await ward.publish(patient.device, Buffer.from(hex.replaceAll(" ", ""), "hex"), { leaf: "gatt" });
  await ward.settle();
  return patient;
}

const WHEN = "e907 05 06 07 08 09";

test("a Bluetooth measurement gives its values, time and flags", async () => {
  const full = only(await ward.readings(await bluetooth(`1e 8700 5500 6500 ${WHEN} 4700 02 2700`)));
  assert.deepEqual(
    [...values(full), full.map, full.time],
    [135, 85, 71, 101, "2025-05-06T07:08:09Z"],
  );
  assert.deepEqual(full.flags, ["movement", "loose_cuff", "position", "irregular"]);
  for (const [what, hex, expected] of [
    ["tenths, and no mean", "04 46f5 52f3 ff07 c6f2", [135, 85, 71]],
    ["kPa", "01 b4f0 71f0 0000", [135, 85, undefined]],
    ["Beurer", `56 8700 5500 0000 ${WHEN} 0047 01 0000`, [135, 85, 71]],
    ["a byte too many", `06 8700 5500 6500 ${WHEN} 4700 50`, [135, 85, 71]],
    ["the same with no time", "00 8700 5500 6500 00", [135, 85, undefined]],
    ["the same from Beurer", `56 8700 5500 0000 ${WHEN} 0047 01 0000 00`, [135, 85, 71]],
    ["cut in the time", "06 8700 5500 6500 e907", [135, 85, undefined]],
    ["cut in the pulse", `16 8700 5500 6500 ${WHEN} 47`, [135, 85, undefined]],
    ["no date", "06 8700 5500 6500 0000 00 00 07 08 09 4700", [135, 85, 71]],
  ])
    assert.deepEqual(values(only(await ward.readings(await bluetooth(hex)))), expected, what);
  assert.equal(
    only(await ward.alarms(await bluetooth("00 dc00 7800 0000"))).condition,
    "pressure_high",
  );
});

test("a Bluetooth measurement of the wrong length is trusted no more than a whole one", async () => {
  const moved = only(
    await ward.readings(await bluetooth(`16 8700 5500 6500 ${WHEN} 4700 0100 00`)),
  );
  assert.deepEqual([moved.verdict, moved.flags], ["suspect", ["movement"]]);
  const flagless = only(await ward.readings(await bluetooth(`16 8700 5500 6500 ${WHEN} 4700`)));
  assert.match(flagless.reasons.join(), /flags cannot be read/);
  const { device } = await bluetooth(`1e 3e00 2300 0000 ${WHEN} 4700`);
  assert.deepEqual(values(only(await ward.unassigned(device))), [62, 35, 71], "whose is it?");
});

test("a failed or misshapen Bluetooth measurement gives no value", async () => {
  for (const [hex, reason] of [
    ["04 ff07 ff07 ff07 ff07", /failed/],
    ["", /shorter/],
    ["00 8700 5500 65", /shorter/],
    [`06 9900 8700 5500 6500 ${WHEN} 4700`, /longer/],
  ]) {
    const patient = await bluetooth(hex);
    assert.deepEqual(await ward.readings(patient), []);
    const rejected = await ward.api.list(`/patients/${patient.id}/readings?with_rejected=true`);
    assert.match([...rejected, ...(await ward.rejected(patient.device))][0].reasons.join(), reason);
  }
});

test("the Omron example gives one reading, however often it is replayed", async () => {
  const patient = await wearer("omron-1");
  await publish("omron/blood_pressure/status", "online");
  await publish("omron/blood_pressure/1", omron, { retain: true });
  await ward.restart();
  await ward.settle();
  const reading = only(await ward.readings(patient));
  assert.deepEqual(values(reading), [142, 91, 77]);
  assert.deepEqual([reading.time, reading.flags], ["2025-03-01T08:15:00Z", ["irregular"]]);
  assert.deepEqual(await ward.rejected("source.omron"), []);
  await publish("omron/blood_pressure/1", { SYS: 120 });
  assert.match(only(await ward.rejected("source.omron")).reasons.join(), /no vital/);
});

test("the gateway example gives each device its own readings", async () => {
  const [a, b] = [await wearer("Cuff_A"), await wearer("Cuff_B")];
  await publish("v1/gateway/telemetry", gateway);
  await publish("v1/gateway/telemetry", { Fridge: gateway.Fridge });
  assert.deepEqual((await ward.readings(a)).map(values), [
    [128, 82, 67],
    [131, 84, 70],
  ]);
  assert.equal(only(await ward.readings(b)).time, "2025-03-01T08:15:00Z");
  assert.deepEqual(await ward.rejected("source.gateway"), []);
});

test("paths reach into arrays and up to the top; what cannot be read is kept for review", async () => {
  const patient = await wearer("box-12");
  const data = { list: [{ bp: [28, "16"] }] };
  await publish("box/a/b", { serial: 12, data });
  assert.deepEqual(values(only(await ward.readings(patient))), [210, 120, undefined]);
  assert.equal((await ward.alarms(patient)).length, 1);
  await publish("box", { data });
  assert.match(only(await ward.unassigned("source.box")).mrn, /bad device name box-\{\$.serial\}/);
  await publish("box", `{"serial":13,"serial":12,"data":${JSON.stringify(data)}}`);
  assert.deepEqual((await ward.unassigned("source.box")).map(values)[1], [210, 120, undefined]);
  await publish("box", "{");
  await publish("box", { serial: 12, data: { list: Array(501).fill(data.list[0]) } });
  assert.equal((await ward.rejected("source.box")).length, 2);
  assert.equal((await ward.readings(patient)).length, 1);
});

test("one bad field of a mapped message never takes the others with it", async () => {
  for (const [field, verdict] of [
    ['"pulse":"--"', "accepted"],
    ['"pulse":NaN', "accepted"],
    ['"note":"\xff\\q"', "accepted"],
    ['"timestamp":{}', "accepted"],
    ['"pulse":"err"', "suspect"],
    ['"pulse":70,"pulse":90', "suspect"],
    ['"body_movement":[1]', "suspect"],
  ]) {
    const slot = ward.unique("slot");
    const patient = await wearer(`omron-${slot}`);
    const message = Buffer.from(`{"systolic":62,${field},"diastolic":35}`, "latin1");
    await publish(`omron/blood_pressure/${slot}`, message);
    const reading = only(await ward.readings(patient));
    assert.deepEqual([...values(reading), reading.verdict], [62, 35, undefined, verdict], field);
    assert.equal(only(await ward.alarms(patient)).priority, "high");
  }
});

test("a source that cannot work is refused with its line", async (t) => {
  const file = join(scratchFolder(t), "cuffd.conf");
  for (const [text, message] of [
    [nested.replace("box/#", "+/v1/x"), /line 2.*overlaps the station's/],
    [nested.replace("box/#", "a/#/b"), /line 2.*topic filter/],
    [nested.replace("serial}", "serial"), /line 4.*device/],
    [nested + nested.replace("box]", "two]").replace("#", "+"), /line 9.*source.box/],
    ["[source.a]\ntopic = a\ndevice = a\n", /vital must be given/],
  ]) {
    writeFileSync(file, text);
    assert.match((await cuffd(t, ["check-config", "--config", file])).stderr, message);
  }
});
