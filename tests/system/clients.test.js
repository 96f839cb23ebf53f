// Slow and surplus HTTP clients, and the metrics.
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";
import { defer, only, PREFIX, until, Ward } from "./support/index.js";

async function client(t, ward, text) {
  const socket = connect(ward.port, "127.0.0.1").on("error", () => {});
  defer(t, () => socket.destroy());
  await once(socket, "connect");
  socket.resume().write(text);
  return socket;
}

test("a client that trickles its request is cut off, and an event stream is not", async (t) => {
  const ward = await Ward.start(t, { settings: "[http]\nrequest_timeout = 2s\n" });
  const events = await ward.api.events(t);
  const slow = [
    await client(t, ward, "GET / HTTP/1.1\r\nX-Slow: "),
    await client(
      t,
      ward,
      "POST /api/v1/session HTTP/1.1\r\nHost: a\r\nContent-Length: 60000\r\n\r\n",
    ),
  ];
  await until(
    () => slow.filter((socket) => !socket.destroyed && socket.write("a") !== null).length === 0,
  );
  await ward.send((await ward.admit()).device, "210/100");
  await events.waitFor("alarm");
});

test("with every connection taken, alarms go on, and the API comes back", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  const idle = await Promise.all(Array.from({ length: 600 }, () => client(t, ward, "GET")));
  await ward.send(patient.device, "210/100");
  assert.equal(only(ward.mqtt.received(`${PREFIX}/alarm`)).data.patient, patient.id);
  for (const socket of idle) socket.destroy();
  assert.equal((await ward.alarms(patient)).length, 1);
});

test("the metrics count readings, verdicts and alarms", async (t) => {
  const ward = await Ward.start(t);
  await ward.send((await ward.admit()).device, "210/100", "120/115");
  const { text } = await ward.api.fetch("GET", "/metrics");
  const lines = text.split("\n").filter((line) => /^cuffd_/.test(line));
  const metrics = Object.fromEntries(lines.map((line) => line.slice("cuffd_".length).split(" ")));
  const wanted = {
    readings_total: "3",
    'readings_stored{verdict="suspect"}': "1",
    'alarms_open{priority="high"}': "1",
    alarm_delay_seconds_count: "1",
    outbox_waiting: "0",
    broker_up: "1",
  };
  for (const [name, value] of Object.entries(wanted)) assert.equal(metrics[name], value, name);
  assert.ok(metrics.free_bytes > 0);
});
