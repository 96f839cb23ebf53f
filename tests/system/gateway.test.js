// The gateway, with boards played by a second implementation of docs/gateway.md's frames.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { built, Child, cuffTopic, run, scratchFolder, until, Ward } from "./support/index.js";

function frame(device, leaf, payload) {
  const body = Buffer.from(`\0${device}\0${leaf}\0${payload}`);
  const crc = gzipSync(body).subarray(-8, -4);
  const escapes = { 192: [0xdb, 0xdc], 219: [0xdb, 0xdd] };
  return Buffer.from([0xc0, ...[...body, ...crc].flatMap((byte) => escapes[byte] ?? byte), 0xc0]);
}

/** Makes a serial port appear at `path`, and returns its far end. */
async function plug(t, path, gateway) {
  const opened = () => gateway.stderr.split(`${path}: open`).length;
  const before = opened();
  const server = createServer().listen(`${path}.socket`).unref();
  const cable = new Child(t, "socat", [`unix-connect:${path}.socket`, `pty,link=${path},rawer`]);
  const [socket] = await once(server, "connection");
  server.close();
  const end = { cable, heard: "", write: (bytes) => socket.write(bytes) };
  socket.setEncoding("latin1").on("error", () => {});
  socket.on("data", (text) => {
    end.heard += text;
  });
  await gateway.until(() => opened() > before, "the port");
  return end;
}

test("the gateway outlasts noise and unplugging, and keeps its nodes apart", async (t) => {
  const ward = await Ward.start(t);
  const [a, b, c] = [await ward.admit(), await ward.admit(), await ward.admit()];
  const folder = scratchFolder(t);
  const paths = [join(folder, "radio"), join(folder, "usb")];
  const args = ["gateway", ...paths, "--broker", ward.broker.url];
  const gateway = new Child(t, built("cuff-node"), args);
  await gateway.printed(/connected/);
  const radio = await plug(t, paths[0], gateway);
  let usb = await plug(t, paths[1], gateway);
  const reading = ({ device }, sys) =>
    frame(device, "reading", JSON.stringify({ id: `r${sys}`, sys, dia: 80, receipt: true }));

  radio.write(Buffer.alloc(20_000, "noise"));
  radio.write(reading(a, 150).subarray(0, -3));
  radio.write(Buffer.concat([reading(a, 121), reading(b, 122)]));
  usb.write(Buffer.concat([frame(c.device, "link", ""), reading(c, 123)]));
  await until(() => /r121/.test(radio.heard) && /r122/.test(radio.heard) && /r123/.test(usb.heard));
  assert.ok(usb.heard.includes(frame(c.device, "link", "up").toString("latin1")));
  assert.doesNotMatch(usb.heard, /r121|r122/);
  usb.write(reading(a, 151));
  await gateway.printed(/ignoring a second node/);

  await ward.mqtt.subscribe(cuffTopic(c.device, "status"));
  await usb.cable.kill();
  await ward.mqtt.waitFor(cuffTopic(c.device, "status"), ({ state }) => state === "lost");
  usb = await plug(t, paths[1], gateway);
  usb.write(reading(c, 124));
  await until(() => /r124/.test(usb.heard));
  await ward.publish(c.device, { do: "stop" }, { leaf: "command" });
  await until(() => usb.heard.includes('command\0{"do":"stop"}'));

  const stored = async (patient) => (await ward.readings(patient)).map(({ sys }) => sys);
  assert.deepEqual(await Promise.all([a, b, c].map(stored)), [[121], [122], [123, 124]]);
  await gateway.stop();
});

test("the gateway names what is wrong with its arguments", async (t) => {
  for (const [args, cause] of [
    [[], /1 to 64 ports/],
    [["port", "--baud", "12345"], /--baud/],
  ]) {
    const { code, stderr } = await run(t, built("cuff-node"), ["gateway", ...args]);
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});
