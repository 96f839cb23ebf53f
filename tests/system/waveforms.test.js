// Snippets, derived readings, and the check of a reading against its trace.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { built, cuffd, only, run, scratchFolder, thisFile, until, Ward } from "./support/index.js";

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

async function send({ device }, messages, to = ward) {
  await Promise.all(messages.map((message) => to.publish(device, message, { leaf: "waveform" })));
  await to.settle();
}

const readingsOnce = (patient, wanted, at = ward) =>
  until(async () => {
    const readings = await at.readings(patient);
    return wanted(readings) && readings;
  });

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

test("a trace outlives a crash, and is measured by the settings' method", async (t) => {
  const own = await Ward.start(t, { settings: "[analysis]\nmethod = count\n" });
  const patient = await own.admit();
  const trace = await snippets("sys=150&dia=90", { derive: true });
  await send(patient, trace.slice(0, 5), own);
  await own.kill();
  await own.start();
  await send(patient, trace.slice(5), own);
  const reading = only(await readingsOnce(patient, (all) => all.length, own));
  const { cuff } = await own.api.get(`/readings/${reading.id}/waveform`);
  assert.deepEqual([cuff.method, cuff.gaps, cuff.result.dia], ["count", [], reading.dia]);
  assert.equal(reading.has_waveform, true);
});

test("a reading's samples come back as a recording, which replays to the same result", async (t) => {
  const [first, second] = [await ward.admit(), await ward.admit()];
  await send(first, await snippets("sys=76&dia=40", { derive: true }));
  const reading = only(await readingsOnce(first, (all) => all.length));
  const file = join(scratchFolder(t), "trace.csv");
  const answer = await ward.api.fetch("GET", `/api/v1/readings/${reading.id}/waveform.csv`);
  writeFileSync(file, answer.text);
  assert.equal(JSON.parse((await cuffd(t, ["analyse", file, "--json"])).stdout).sys, reading.sys);

  const args = ["replay", file, "--broker", ward.broker.url, "--device", second.device];
  const { code, stderr } = await run(t, built("cuff-node"), args);
  assert.equal(code, 0, stderr);
  assert.equal(only(await ward.readings(second)).sys, reading.sys);
  assert.equal(only(await ward.alarms(second)).condition, "pressure_low");
});

test("a strip comes with its beats and rate", async () => {
  const patient = await ward.admit();
  const samples = Array.from({ length: 2000 }, (_, i) => {
    const phase = (i % 80) / 80;
    return Math.round(1000 * Math.min(phase / 0.2, (1 - phase) / 0.8));
  });
  const strip = { id: "p", signal: "ppg", rate: 100, scale: 0.001, index: 0, samples, last: true };
  await ward.send(patient.device, { id: "p", pulse: 75 });
  await send(patient, [strip]);
  const [reading] = await readingsOnce(patient, ([first]) => first.has_waveform);
  const { ppg } = await ward.api.get(`/readings/${reading.id}/waveform`);
  assert.deepEqual([ppg.rate_per_min, ppg.irregular, ppg.values.length], [75, false, 2000]);
  assert.ok(ppg.beats.length >= 22);
});
