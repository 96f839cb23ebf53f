// Arrays, receipts and duplicates: each reading is stored once, however it is sent.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ago, cuffTopic, HOUR, iso, MINUTE, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const NORMAL = { sys: 120, dia: 80 };

async function storedOf(...messages) {
  const patient = await ward.admit();
  await ward.send(patient.device, ...messages);
  return (await ward.readings(patient)).length;
}

test("the same id, values and time are a duplicate", async () => {
  const time = ago(HOUR);
  for (const identity of [{ id: "a" }, { id: 7 }, { time }, { id: "a", time }]) {
    const message = { ...NORMAL, ...identity };
    assert.equal(await storedOf(message, message, [message, message]), 1, JSON.stringify(message));
  }
});

test("a duplicate is known by its time as sent, even from a wrong clock", async () => {
  const message = { ...NORMAL, time: "2001-01-01T00:00:00Z" };
  assert.equal(await storedOf(message, message, { ...message, time: "2001-01-01T00:05:00Z" }), 2);
});

test("a time that cannot be read still tells a repeat from a new reading", async () => {
  for (const id of [undefined, "always the same"]) {
    const message = { ...NORMAL, id, time: "1 March, 08:15" };
    assert.equal(await storedOf(message, message), 1);
    assert.equal(await storedOf(message, { ...message, time: "1 March, 08:30" }), 2);
  }
});

test("a duplicate may have grown older on the way", async () => {
  const message = { ...NORMAL, id: "a" };
  assert.equal(await storedOf({ ...message, age_ms: 1000 }, { ...message, age_ms: 9000 }), 1);
});

test("another id, value or time is a new reading", async () => {
  const first = { ...NORMAL, id: "1", time: ago(HOUR) };
  for (const change of [{ id: "2" }, { sys: 121 }, { pulse: 70 }, { time: ago(MINUTE) }]) {
    assert.equal(await storedOf(first, { ...first, ...change }), 2, JSON.stringify(change));
  }
});

test("another cuff may use the same id", async () => {
  const message = { ...NORMAL, id: "1", time: ago(HOUR) };
  assert.deepEqual([await storedOf(message), await storedOf(message)], [1, 1]);
});

test("with neither id nor time, a repeat is stored again", async () => {
  assert.equal(await storedOf(NORMAL, NORMAL), 2);
});

test("with a receipt, the time is not compared", async () => {
  const message = { ...NORMAL, id: "a", receipt: true };
  assert.equal(await storedOf(message, { ...message, time: ago(HOUR) }), 1);
  assert.equal(
    await storedOf({ ...message, time: ago(MINUTE) }, { ...message, time: ago(HOUR) }),
    1,
  );
});

test("a duplicate changes no alarm", async () => {
  const patient = await ward.admit();
  const message = { id: "a", sys: 210, dia: 90 };
  await ward.send(patient.device, message, NORMAL);
  const alarm = await ward.api.post(`/alarms/${only(await ward.alarms(patient)).id}/ack`);
  await ward.send(patient.device, message);
  assert.deepEqual(await ward.alarms(patient), [alarm]);
});

test("stored, rejected and duplicate readings all get the receipt they ask for", async () => {
  const { device } = await ward.admit();
  const asking = (id, values) => ({ id, ...values, receipt: true });
  const start = Date.now();
  await ward.send(
    device,
    asking("stored", NORMAL),
    asking("stored", NORMAL),
    asking("failed", { error: "leak" }),
    asking("failed", { error: "leak" }),
    { sys: "high", id: "no number", receipt: true },
    { id: "silent", ...NORMAL },
    asking('"quoted" \\', NORMAL),
  );
  const expected = ["stored", "failed", "no number", '"quoted" \\'];
  assert.deepEqual([...new Set(ward.receipts(device))], expected);
  assert.equal((await ward.rejected(device)).length, 2);
  const { now } = await ward.mqtt.waitFor(cuffTopic(device, "receipt"));
  assert.ok(Date.parse(now) >= start && Date.parse(now) <= Date.now(), now);
});

test("each element of an array is judged alone", async () => {
  const patient = await ward.admit();
  const doubtful = { sys: 121, dia: 80, flags: ["movement"] };
  await ward.send(patient.device, [NORMAL, { sys: "x" }, 7, doubtful, [NORMAL], { pulse: 70 }]);
  const verdicts = (await ward.readings(patient)).map(({ verdict }) => verdict);
  assert.deepEqual(verdicts, ["accepted", "suspect", "accepted"]);
  assert.equal((await ward.rejected(patient.device)).length, 3);
});

test("an array may hold 500 readings, and no more", async () => {
  const start = Date.now() - 10 * HOUR;
  const arrayOf = (length, stem) =>
    Array.from({ length }, (_, i) => {
      return { id: `${stem}${i}`, time: iso(start + i * MINUTE), ...NORMAL, receipt: true };
    });
  const patient = await ward.admit();
  const full = arrayOf(500, "a");
  await ward.send(patient.device, full, arrayOf(501, "b"));
  assert.equal((await ward.readings(patient)).length, 500);
  assert.deepEqual(
    ward.receipts(patient.device),
    full.map(({ id }) => id),
  );
  assert.match(only(await ward.rejected(patient.device)).reasons.join(), /500/);
});

test("MQTT 5 and QoS 0 and 2 work too", async (t) => {
  const patient = await ward.admit();
  const client = await ward.broker.connect(t, { protocolVersion: 5 });
  for (const qos of [0, 1, 2]) {
    await client.publish(cuffTopic(patient.device, "reading"), NORMAL, { qos });
  }
  await ward.settle();
  assert.equal((await ward.readings(patient)).length, 3);
});

test("a retained reading is stored once, however often the station subscribes", async (t) => {
  const own = await Ward.start(t);
  const [timed, untimed] = [await own.admit(), await own.admit()];
  await own.publish(timed.device, { ...NORMAL, time: ago(HOUR) }, { retain: true });
  await own.publish(untimed.device, NORMAL, { retain: true });
  await own.settle();
  await own.restart();
  await own.settle();
  only(await own.readings(timed));
  only(await own.readings(untimed));
});
