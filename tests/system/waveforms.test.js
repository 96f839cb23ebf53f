// Snippets, derived readings, and the check of a reading against its trace.
import assert from "node:assert/strict";
import { test } from "node:test";
import { only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);

async function snippets(query, fields) {
  const { cuff } = await ward.api.get(`/simulation?${query}`);
  const all = cuff.ramp.map((ramp, i) => Math.round(100 * (ramp + cuff.pulses[i])));
  return Array.from({ length: Math.ceil(all.length / 200) }, (_, i) => ({
    id: "a1",
    signal: "cuff",
    rate: Math.round(1 / cuff.step),
    scale: 0.01,
    index: 200 * i,
    samples: all.slice(200 * i, 200 * i + 200),
    last: 200 * i + 200 >= all.length,
    ...fields,
  }));
}

async function send({ device }, messages) {
  await Promise.all(messages.map((message) => ward.publish(device, message, { leaf: "waveform" })));
  await ward.settle();
}

async function readingsOnce(patient, wanted) {
  for (const deadline = Date.now() + 15000; Date.now() < deadline; await ward.settle()) {
    const readings = await ward.readings(patient);
    if (wanted(readings)) return readings;
  }
  return assert.fail("the readings never came");
}

test("snippets in any order derive one reading and its alarm; an id may be used again", async () => {
  const patient = await ward.admit();
  const high = await snippets("sys=210&dia=120", { derive: true, receipt: true });
  await send(patient, [...high.slice(1).reverse(), ...high]);
  const reading = only(await readingsOnce(patient, (all) => all.length));
  assert.ok(Math.abs(reading.sys - 210) <= 12);
  assert.ok((await ward.alarms(patient)).length);
  const { cuff } = await ward.api.get(`/readings/${reading.id}/waveform`);
  assert.deepEqual([cuff.complete, cuff.missing, cuff.result.sys], [true, 0, reading.sys]);
  await send(patient, high);
  assert.ok(ward.receipts(patient.device).includes("a1"));
  await send(patient, await snippets("seed=7", { derive: true }));
  const both = await readingsOnce(patient, (all) => all.some(({ sys }) => sys < 140));
  assert.equal(both.length, 2);
});

test("a reading that its trace contradicts turns suspect, whichever comes first", async () => {
  for (const traceFirst of [true, false]) {
    const patient = await ward.admit();
    const trace = await snippets("sys=170&dia=100");
    if (traceFirst) await send(patient, trace);
    await ward.send(patient.device, { id: "a1", sys: 120, dia: 80 });
    if (!traceFirst) await send(patient, trace);
    const reading = only(await readingsOnce(patient, ([first]) => first.verdict === "suspect"));
    assert.match(reading.reasons.join(), /own waveform/);
  }
});

test("what is past the limits or contradicts itself is kept for review", async () => {
  const [first] = await snippets("seed=1");
  for (const [change, reason] of [
    [{ rate: 1001 }, /1000 Hz/],
    [{ index: 60000 }, /10 minutes/],
    [{ samples: [99999] }, /contradict/],
  ]) {
    const patient = await ward.admit();
    await send(patient, [first, { ...first, ...change }]);
    assert.match(only(await ward.rejected(patient.device)).reasons.join(), reason);
  }
});
