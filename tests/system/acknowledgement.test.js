// An acknowledgement that names the revision it saw covers nothing worse than that.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const pathOf = ({ id }) => `/alarms/${id}/ack`;
const acknowledge = (alarm) => ward.api.post(pathOf(alarm), { revision: alarm.revision });
const refused = (alarm) =>
  ward.api.refuses(
    "POST",
    pathOf(alarm),
    { revision: alarm.revision },
    409,
    /worsened or come back/,
  );

/** Sends systolic pressures one by one, and returns the patient's one clinical alarm. */
async function after(patient, ...values) {
  for (const sys of values) await ward.send(patient.device, { sys });
  return only(await ward.alarms(patient));
}

for (const [what, before, since] of [
  ["its priority has risen", [198], [201]],
  ["it has come back", [170, 120], [170]],
  ["it has cleared and come back", [170], [120, 170]],
  ["a value is worse by twice its margin", [165], [175]],
  ["a value has crept that far", [165], [169, 172, 175]],
  ["a value that had eased is that much worse", [195, 165], [175]],
])
  test(`it is refused when ${what}, until that has been seen`, async () => {
    const patient = await ward.admit();
    const shown = await after(patient, ...before);
    const worse = await after(patient, ...since);
    await refused(shown);
    assert.deepEqual(await after(patient), worse);
    assert.notEqual((await acknowledge(worse)).acknowledged, null);
  });

for (const [what, since] of [
  ["is much the same", [171, 179]],
  ["has eased", [162]],
  ["has cleared", [120]],
])
  test(`it is taken when the alarm ${what}`, async () => {
    const patient = await ward.admit();
    const shown = await after(patient, 170);
    assert.ok((await after(patient, ...since)).revision > shown.revision);
    assert.notEqual((await acknowledge(shown)).acknowledged, null);
  });

test("after it, worse is measured from the value that was acknowledged", async () => {
  const patient = await ward.admit();
  await acknowledge(await after(patient, 170, 179));
  assert.notEqual((await after(patient, 188)).acknowledged, null);
  assert.equal((await after(patient, 189)).acknowledged, null);
});

test("one without a revision is taken, and makes a late one harmless until it lapses", async () => {
  const patient = await ward.admit();
  const shown = await after(patient, 170);
  await after(patient, 205);
  const first = await ward.api.post(pathOf(shown), { note: "First" });
  assertFields(first.acknowledged, { note: "First" });
  assert.deepEqual(await acknowledge(shown), first);
  const lapsed = await after(patient, 215);
  await refused(first);
  await after(patient, 225);
  await refused(lapsed);
});

test("a technical alarm is guarded too, and over a restart", async () => {
  const waiting = async () =>
    only((await ward.api.list("/alarms")).filter(({ subject }) => subject === "stray"));
  await ward.send("stray", { sys: 120, dia: 80 });
  const shown = await waiting();
  await ward.send("stray", { sys: 220, dia: 80 });
  await ward.restart();
  await refused(shown);
});

test("a revision is a whole number from 1", async () => {
  const alarm = await after(await ward.admit(), 170);
  for (const revision of [0, 1.5, "1"])
    await ward.api.refuses("POST", pathOf(alarm), { revision }, 422, /revision/);
});
