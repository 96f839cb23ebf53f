// Each priority has its own sound and flash, and both end with the acknowledgement.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  browserStart,
  screenOpen,
  shows,
  sounds,
  thisFile,
  tileOf,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const batteryDrain = ({ device }) =>
  ward.publish(device, { state: "idle", battery: 5 }, { leaf: "status" });

/** The period in milliseconds of each flash in it. */
const flashesOf = (locator) =>
  locator.evaluate((element) =>
    element
      .getAnimations({ subtree: true })
      .filter(({ animationName }) => animationName === "flash")
      .map(({ effect }) => effect.getTiming().duration),
  );

/** Runs in the page: keeps the set of what is connected to the loudspeaker. */
function outputsRecord() {
  const { connect, disconnect } = AudioNode.prototype;
  globalThis.outputs = new Set();
  AudioNode.prototype.connect = function (to) {
    if (to instanceof AudioDestinationNode) globalThis.outputs.add(this);
    return connect.call(this, to);
  };
  AudioNode.prototype.disconnect = function () {
    globalThis.outputs.delete(this);
    disconnect.call(this);
  };
}

test("low, medium and high each sound and flash in their own way, until acknowledged", async (t) => {
  const prepare = (context) => context.addInitScript(outputsRecord);
  const admit = () => ward.admit({ ward: "A" });
  const [low, medium, high] = [await admit(), await admit(), await admit()];
  const page = await screenOpen(t, browser, ward, { path: "/?ward=A", prepare });
  const levels = [
    [low, () => batteryDrain(low), [392, 392], []],
    [medium, () => ward.send(medium.device, { sys: 170 }), [523, 523, 523], [1600]],
    [high, () => ward.send(high.device, { sys: 210 }), Array(10).fill(784), [500]],
  ];
  for (const [patient, raise, pitches, flashes] of levels) {
    await page.evaluate(() => globalThis.pulses.splice(0));
    await raise();
    const heard = await sounds(page, pitches);
    assert.equal(heard.filter((pitch) => pitch === pitches[0]).length % pitches.length, 0);
    await alarmOf(page, patient).waitFor();
    assert.deepEqual(await flashesOf(alarmOf(page, patient)), flashes);
    assert.deepEqual(await flashesOf(tileOf(page, patient)), flashes);
  }

  await page.emulateMedia({ reducedMotion: "reduce" });
  assert.deepEqual(await flashesOf(page.locator("main")), []);
  assert.deepEqual(await flashesOf(page.locator(".alarms")), [500, 1600], "the lamps still flash");
  await page.emulateMedia({ reducedMotion: "no-preference" });

  for (const [patient, , pitches] of levels.reverse()) {
    if (patient !== high) await sounds(page, pitches);
    assert.equal(await page.evaluate(() => globalThis.outputs.size), 1);
    await alarmOf(page, patient).getByRole("button", { name: "Acknowledge" }).click();
    await alarmOf(page, patient).locator(".seen").waitFor();
  }
  assert.equal(await page.evaluate(() => globalThis.outputs.size), 0);
  assert.deepEqual(await flashesOf(page.locator("body")), []);
});

test("a high alarm keeps the tile's band when acknowledged, while a low one calls", async (t) => {
  const patient = await ward.admit({ ward: "B" });
  await ward.send(patient.device, { sys: 210, dia: 95 });
  await ward.api.post(`/alarms/${(await ward.alarms(patient))[0].id}/ack`);
  await batteryDrain(patient);
  const page = await screenOpen(t, browser, ward, { path: "/?ward=B" });
  const tile = tileOf(page, patient);
  await shows(tile.locator(".band"), "+1");
  assert.equal(await tile.locator(".band").textContent(), "!!!Pressure high+1 !");
  await tile.getByRole("img", { name: "Acknowledged", exact: true }).waitFor();
  assert.deepEqual(await flashesOf(tile), []);
  await ward.send(patient.device, { pulse: 130 });
  await until(async () => (await flashesOf(tile)).join() === "1600", "the medium one's flash");
  assert.equal(await tile.locator(".band").textContent(), "!!!Pressure high+2 !!");
});
