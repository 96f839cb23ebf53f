// Cuffs' own logins, at a real Mosquitto with the settings that are shipped.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  Broker,
  certificate,
  cuffd,
  cuffTopic,
  MqttClient,
  only,
  PREFIX,
  ROOT,
  Station,
  scratchFolder,
  thisFile,
  until,
} from "./support/index.js";

const broker = new Broker(thisFile, { anonymous: false });

const { cert, key } = await certificate(thisFile);
const spare = await Broker.start(thisFile);
await spare.stop();

/** A shipped file, with its folders and ports left to the test. */
const shipped = (name) =>
  readFileSync(join(ROOT, "daemon/packaging/settings", name), "utf8")
    .replaceAll("/var/lib/cuffd-mosquitto", broker.folder)
    .replaceAll("/etc/cuffd/station.crt", cert)
    .replaceAll("/etc/cuffd/station.key", key)
    .replace(/^(listener|persistence_location) .*$/gm, "");

/** As docs/operations.md tells the operator to. */
const uncommented = (text) => text.replace(/^(#(?=\w)|; (?=\w+ = ))/gm, "");

assert.equal((await cuffd(thisFile, ["device", "setup", broker.folder])).code, 0);
broker.settings = uncommented(shipped("mosquitto.conf")).replace(
  "listener 8883",
  `listener ${spare.port} 127.0.0.1`,
);
await broker.start();
const settings = shipped("cuffd.conf").replace(":1884", `:${broker.port}`);
const station = await Station.start(thisFile, { broker, settings });

const device = (...args) => cuffd(thisFile, ["device", ...args, "--config", station.settingsFile]);

async function enrol(t, username, options, url = `mqtts://127.0.0.1:${spare.port}`) {
  const { code, stdout, stderr } = await device("add", username);
  assert.equal(code, 0, stderr);
  const login = { username, password: stdout.trim(), reconnectPeriod: 0, ...options };
  const cuff = await MqttClient.connect(t, url, { ...login, ca: readFileSync(cert) });
  return Object.assign(cuff, { login });
}

/** Sends a reading as the cuff itself, and waits for its receipt. */
async function measure(cuff, id) {
  const receipts = cuffTopic(cuff.login.username, "receipt");
  await cuff.subscribe([receipts]);
  await cuff.publish(cuffTopic(cuff.login.username, "reading"), { id, sys: 220, receipt: true });
  await until(() => cuff.received(receipts).some(({ ids }) => ids.includes(id)));
}

test("the shipped settings are good with their HTTPS lines uncommented", async (t) => {
  const file = join(broker.folder, "uncommented.conf");
  writeFileSync(file, uncommented(settings));
  const { code, stderr } = await cuffd(t, ["check-config", "--config", file]);
  assert.equal(code, 0, stderr);
});

test("setup refuses a prefix that the station would, and writes nothing", async (t) => {
  const folder = scratchFolder(t);
  for (const prefix of ["", "#", "a/+", "a/", "$SYS", "a\nb", "x".repeat(129)]) {
    const { code, stderr } = await cuffd(t, ["device", "setup", folder, "--prefix", prefix]);
    assert.deepEqual([code, readdirSync(folder)], [2, []], prefix);
    assert.match(stderr, /--prefix must be a topic/);
  }
});

test("nobody gets in without a login", async (t) => {
  await assert.rejects(broker.connect(t, { reconnectPeriod: 0 }), /not authorized/i);
});

test("a cuff can neither publish as another nor read what is not its own", async (t) => {
  const [one, other] = [await enrol(t, "one"), await enrol(t, "other")];
  for (const filter of ["#", `${PREFIX}/alarm`, cuffTopic("other", "receipt"), "$CONTROL/#"])
    await one.subscribe([filter]).catch(() => {});
  await one.publish(cuffTopic("other", "reading"), { id: "forged", sys: 60 });
  await measure(one, "own");
  await measure(other, "genuine");
  await measure(one, "last");
  const stored = await station.api.list("/readings?unassigned=true");
  assert.equal(only(stored.filter((reading) => reading.device === "other")).sent_id, "genuine");
  assert.ok(one.messages.every(({ topic }) => topic === cuffTopic("one", "receipt")));
});

test("a cuff that gives the station's client id does not take over its session", async (t) => {
  const before = station.log.match(/subscribed/g).length;
  const [, clientId] = broker.child.output.match(/ as (\S+) .*u'@station'/);
  await measure(await enrol(t, "mimic", { clientId }), "m");
  await measure(await enrol(t, "local-mimic", { clientId }, broker.url), "m");
  assert.equal(station.log.match(/subscribed/g).length, before);
});

test("a cuff does not get the rights of a role that has its name", async (t) => {
  const control = "$CONTROL/dynamic-security/v1";
  const password = readFileSync(join(broker.folder, "enrolment.password"), "utf8");
  const operator = await broker.connect(t, {
    username: "@enrolment",
    password,
    reconnectPeriod: 0,
  });
  const acls = [{ acltype: "publishClientSend", topic: "#", allow: true }];
  await operator.subscribe([`${control}/response`]);
  await operator.publish(control, { commands: [{ command: "createRole", rolename: "hub", acls }] });
  await until(() => operator.messages.length);
  const cuff = await enrol(t, "hub");
  await cuff.publish(cuffTopic("victim", "reading"), { id: "forged", sys: 60 });
  await measure(cuff, "own");
  const stored = await station.api.list("/readings?unassigned=true");
  assert.ok(!stored.some((reading) => reading.device === "victim"));
});

test("a removed cuff is cut off, and a name is enrolled only once", async (t) => {
  const cuff = await enrol(t, "retired");
  assert.match((await device("add", "retired")).stderr, /already exists/);
  assert.match((await device("add", "#")).stderr, /1 to 64/);
  assert.match((await device("add", "a", "--prefix", "b")).stderr, /only for setup/);
  assert.equal((await device("remove", "retired")).code, 0);
  await until(() => !cuff.client.connected);
  await assert.rejects(broker.connect(t, cuff.login), /not authorized/i);
  assert.match((await device("remove", "retired")).stderr, /not found/);
});

test("commands that run at once share the enrolment login, and each does its work", async (t) => {
  const names = ["a", "b", "c", "d", "e", "f"].map((letter) => `together-${letter}`);
  // Another user of that login cuts each off in the middle of its exchange, for a while.
  const password = readFileSync(join(broker.folder, "enrolment.password"), "utf8");
  const rival = await broker.connect(t, { username: "@enrolment", password, reconnectPeriod: 1 });
  let returns = 0;
  rival.client.on("connect", () => ++returns === names.length && rival.client.end());
  const added = await Promise.all(names.map((name) => device("add", name)));
  for (const [index, { code, stdout, stderr }] of added.entries()) {
    assert.equal(code, 0, stderr);
    await broker.connect(t, { username: names[index], password: stdout.trim() });
  }
  for (const { code, stderr } of await Promise.all(names.map((name) => device("remove", name)))) {
    assert.equal(code, 0, stderr);
  }
});
