// proto/asyncapi.yaml against what the station takes and sends.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromFile, Parser } from "@asyncapi/parser";
import { only, PREFIX, until, Ward } from "./support/index.js";
import { assertDescribed, source } from "./support/schemas.js";

const { document, diagnostics } = await fromFile(
  new Parser(),
  source("proto/asyncapi.yaml"),
).parse();

test("the specification is valid", () => {
  const errors = diagnostics.filter(({ severity }) => severity === 0);
  assert.deepEqual(
    errors.map(({ path, message }) => `${path.join(".")}: ${message}`),
    [],
  );
});

/** The channels on which the station does that, by the last part of their topics. */
function channels(action) {
  const operations = Object.values(document.json().operations).filter((o) => o.action === action);
  return operations.map(({ channel, bindings }) => ({
    leaf: channel.address.split("/").at(-1),
    pattern: new RegExp(`^${channel.address.replace(/\{\w+\}/, "[^/]+")}$`),
    message: only(Object.values(channel.messages)),
    retain: bindings.mqtt.retain ?? false,
  }));
}

/** Bytes cannot be an example in YAML. These are 120/80, with a mean of 93. */
const GATT = Buffer.from([0, 120, 0, 80, 0, 93, 0]);

test("the station takes each example, and sends only what is specified", async (t) => {
  const ward = await Ward.start(t);
  const listener = await ward.broker.connect(t);
  await listener.subscribe(`${PREFIX}/#`);
  const patient = await ward.admit();
  const [taken, sent] = [channels("receive"), channels("send")];
  for (const { leaf, message } of taken) {
    for (const { payload } of message.examples ?? [{ payload: GATT }]) {
      if (payload !== GATT) assertDescribed(message.payload, payload, `an example of ${leaf}`);
      await ward.publish(patient.device, payload, { leaf });
    }
  }
  await ward.settle();
  assert.deepEqual(await ward.rejected(patient.device), []);
  assert.equal((await ward.readings(patient)).length, 5);
  await ward.api.patch(`/patients/${patient.id}`, { interval_min: 15 });

  const heardOn = ({ pattern }) => listener.messages.filter(({ topic }) => pattern.test(topic));
  await until(() => sent.every((channel) => heardOn(channel).length), "a message on each channel");
  for (const channel of sent) {
    assert.equal(heardOn(channel)[0].retain, channel.retain, channel.leaf);
    for (const { json } of heardOn(channel)) {
      assertDescribed(channel.message.payload, json, channel.leaf);
    }
  }
  const isSpecified = ({ topic }) => [...taken, ...sent].some(({ pattern }) => pattern.test(topic));
  assert.deepEqual(
    listener.messages.filter((message) => !isSpecified(message)),
    [],
  );
});
