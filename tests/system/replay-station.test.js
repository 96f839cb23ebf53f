// cuff-node replay against the real station.
import assert from "node:assert/strict";
import { test } from "node:test";
import { built, Child, succeeds, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);

const replay = (t, { broker }, input, ...args) =>
  new Child(t, built("cuff-node"), ["replay", "-", "--broker", broker.url, ...args], { input });

test("a table reaches the right patients and alarms, and a second run adds nothing", async (t) => {
  const [calm, shocked] = [await ward.admit(), await ward.admit()];
  const file = `patient,t_s,sys,dia,temp_c
${calm.device},0,120,80,36.65
${shocked.device},60,70,35,
${calm.device},300,124,82,
${calm.device},600,0,0,`;
  const [, start] = (await succeeds(replay(t, ward, file).ended())).stdout.match(/dated (\S+)/);
  await succeeds(replay(t, ward, file, "--start", start).ended());

  const summary = (r) => [(Date.parse(r.time) - Date.parse(start)) / 1000, r.sys, r.dia, r.temp];
  assert.deepEqual((await ward.readings(calm)).map(summary), [
    [0, 120, 80, 36.7],
    [300, 124, 82, undefined],
  ]);
  assert.deepEqual((await ward.readings(shocked)).map(summary), [[60, 70, 35, undefined]]);
  assert.equal((await ward.rejected(calm.device)).length, 1);
  assert.deepEqual(await ward.alarms(calm), []);
  const [alarm] = await ward.alarms(shocked);
  assert.deepEqual([alarm.condition, alarm.priority, alarm.breaches], ["pressure_low", "high", 1]);
});

test("each reading is stored once though station and broker are killed on the way", async (t) => {
  const own = await Ward.start(t);
  const patient = await own.admit();
  const rows = Array.from({ length: 3000 }, (_, i) => `${i},${100 + (i % 50)},70`);
  const child = replay(t, own, `t_s,sys,dia\n${rows.join("\n")}`, "--device", patient.device);
  await child.until(() => own.receipts(patient.device).length > 0, "a receipt");
  await Promise.all([own.kill(), own.broker.kill()]);
  await own.broker.start();
  await own.start();
  await succeeds(child.ended());

  const stored = await own.readings(patient);
  const first = Date.parse(stored[0].time);
  assert.deepEqual(
    stored.map(({ time, sys, dia }) => `${(Date.parse(time) - first) / 1000},${sys},${dia}`),
    rows,
  );
});
