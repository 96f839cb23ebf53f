// One screen that stops reading, or one cuff that never stops sending, must not harm the rest.
import assert from "node:assert/strict";
import { cuffTopic, only, PREFIX, until } from "../support/index.js";
import { MqttClient } from "../support/mqtt.js";
import { faultTest, ROUNDS } from "./support/trial.js";

/** Far more than the station and the kernel together may hold for one screen. */
const STALL_BYTES_MOST = 32_000_000;

faultTest("a browser stalls", async (trial) => {
  const { ward, t } = trial;
  const [stalled, watching] = [await ward.api.events(t), await ward.api.events(t)];
  await stalled.waitFor("ward");
  stalled.response.pause();

  // Each of these readings changes an alarm, and so is an event.
  const noisy = await ward.admit({ ward: "W".repeat(60), bed: "B".repeat(30) });
  const noise = Array.from({ length: 500 }, (_, i) => ({ sys: 210 + (i % 2), dia: 125 }));
  while (!/screen of admin has stopped reading/.test(ward.log)) {
    assert.ok(watching.response.socket.bytesRead < STALL_BYTES_MOST, "its backlog has no bound");
    await ward.send(noisy.device, noise);
  }

  const breach = trial.breach();
  const isDue = (alarm) => alarm.patient === breach.patient && alarm.condition === breach.alarm;
  await watching.waitFor("alarm", ({ data }) => isDue(data));
  assert.equal(watching.closed, false);

  stalled.response.resume();
  await until(() => stalled.closed);
  assert.ok(stalled.events.length < watching.events.length);
  const state = await (await ward.api.events(t)).waitFor("ward");
  assert.ok(state.alarms.some(isDue));
  assert.deepEqual({ ...state, now: 0 }, { ...(await ward.api.get("/ward")), now: 0 });
});

/** How far the flood runs ahead of the station. */
const FLOOD_AHEAD = 200;

faultTest("one cuff floods", async (trial) => {
  const { ward, cuffs } = trial;
  const [flooder] = trial.patients;
  const floods = async () =>
    (await ward.api.fetch("GET", "/metrics")).text.match(/^cuffd_floods (\d+)/m)[1];
  trial.breaches = trial.breaches.filter(([patient]) => patient !== flooder);
  assert.equal(await floods(), "0");

  const flood = [];
  const receiptedAtAlarm = [];
  const pour = () => {
    while (cuffs.waiting < FLOOD_AHEAD) flood.push(trial.normal(flooder));
  };
  const noteAlarm = (topic) => {
    if (topic === `${PREFIX}/alarm`) receiptedAtAlarm.push(flood.filter((r) => r.receipted).length);
  };
  ward.mqtt.client.on("message", noteAlarm).on("message", pour);
  try {
    pour();
    await ward.child.printed(new RegExp(`cuff/${flooder.device} is flooding`));
    await until(async () => (await floods()) === "1");
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const [ahead, heard] = [flood.length, receiptedAtAlarm.length];
      trial.breach();
      await until(() => receiptedAtAlarm.length > heard, "the other cuff's alarm");
      assert.ok(receiptedAtAlarm[heard] <= ahead, "later readings of the flood overtook an alarm");
    }
    await trial.warned();
  } finally {
    ward.mqtt.client.off("message", pour);
  }
  await until(async () => (await floods()) === "0");
});

/** The readings of a flood that waits for nothing but the broker, and its QoS 1 window. */
const [TORRENT, WINDOW] = [4000, 20];

faultTest("a cuff floods, and ignores its receipts", async (trial) => {
  const { ward, t } = trial;
  const { device } = await ward.admit();
  const flooder = await MqttClient.connect(t, ward.broker.url);
  const breaches = [];
  let sent = 0;

  // The broker answers a client in order, so it has the breach once it has the next message.
  const breach = async () => {
    const due = trial.breach();
    await ward.mqtt.publish("elsewhere", "");
    return { ...due, ahead: sent };
  };
  const pour = async () => {
    while (sent < TORRENT) {
      const reading = { id: `f${++sent}`, sys: 120, dia: 80, receipt: true };
      if (sent === TORRENT / 8 || sent === TORRENT / 4) breaches.push(breach());
      await flooder.publish(cuffTopic(device, "reading"), reading);
    }
  };
  await Promise.all(Array.from({ length: WINDOW }, pour));
  const receipts = cuffTopic(device, "receipt");
  await ward.mqtt.waitFor(receipts, ({ ids }) => ids.includes(`f${TORRENT}`));

  const flood = await trial.query(`SELECT id FROM readings WHERE device = '${device}'`);
  assert.equal(flood.length, TORRENT);
  const heard = ward.mqtt.messages;
  const floodEnd = heard.findLastIndex(({ topic }) => topic === receipts);
  for (const { patient, alarm, message, ahead } of await Promise.all(breaches)) {
    const own = only(await trial.query(`SELECT id FROM readings WHERE sent_id = '${message.id}'`));
    const before = flood.filter(({ id }) => id < own.id).length;
    assert.ok(before <= ahead, `${before - ahead} later readings of the flood overtook a breach`);
    const isRaised = ({ json }) => json?.data?.patient === patient && json.data.condition === alarm;
    assert.ok(heard.slice(0, floodEnd).some(isRaised), "an alarm waited for the flood to end");
  }
});
