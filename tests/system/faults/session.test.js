// The station's session at the broker: no outage harms it, and its loss is never passed over.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  assertFields,
  Broker,
  HOUR,
  only,
  PREFIX,
  run,
  scratchFolder,
  until,
  Ward,
} from "../support/index.js";
import { Receiver } from "../support/receivers.js";
import { Machine } from "./support/machine.js";
import { Wire } from "./support/wire.js";

/** A ward with a pager, on a machine whose disk can fail. */
async function wardOn(t, broker, { settings = "", ...options } = {}) {
  const [machine, pager] = [new Machine(t), await Receiver.start(t)];
  const ward = new Ward(t, broker, {
    env: machine.env,
    settings: `${settings}\n${pager.webhook("nurse")}`,
    ...options,
  });
  const paged = async (condition, patient) => {
    const passes = ({ data }) =>
      data.condition === condition && (!patient || data.patient === patient.id);
    return (await pager.waitFor(passes)).data;
  };
  return Object.assign(ward, { machine, pager, paged });
}

const lostSessions = async (ward) =>
  (await ward.api.list("/alarms")).filter(({ condition }) => condition === "session_lost");

/**
 * Fills the disk. The reading whose write fails must sound, as must one that comes after `between`
 * others; and afterwards all must be stored, with the `extra` ones that `meanwhile` sends.
 * No cuff sends anything twice.
 */
async function outage(ward, { between, meanwhile, extra = 0 }) {
  const [first, last] = [await ward.admit(), await ward.admit()];
  ward.machine.fail("write", "ENOSPC");
  await ward.publish(first.device, { sys: 215, dia: 80 });
  await ward.paged("pressure_high", first);
  await meanwhile(first);
  await Promise.all(Array.from({ length: between }, () => ward.publish(last.device, "120/80")));
  await ward.publish(last.device, { sys: 60, dia: 30 });
  await ward.paged("pressure_low", last);
  ward.machine.mend();
  await ward.healthy();
  await ward.settle();
  assert.equal((await ward.readings(first)).length, 1 + extra);
  assert.equal((await ward.readings(last)).length, between + 1);
  assert.deepEqual(await lostSessions(ward), []);
}

/** More readings than the broker sends unacknowledged, so that only a second link hears the last. */
const overflowing = (ward, between) => ({
  between,
  meanwhile: async ({ id }) => {
    await ward.child.printed(/checking limits in memory/);
    await ward.mqtt.waitFor(`${PREFIX}/alarm`, ({ data }) => data.patient === id);
  },
});

test("on the shipped settings, a failed write loses nothing and the ward is watched", async (t) => {
  const ward = await wardOn(t, await Broker.start(t));
  await ward.start();
  await outage(ward, overflowing(ward, 1100));
});

/** The shipped broker as the first release set it up, with a role that an operator has added. */
async function olderBroker(t) {
  const broker = new Broker(t);
  await broker.setUp();
  const file = join(broker.folder, "access.json");
  const access = JSON.parse(readFileSync(file));
  access.clients = access.clients.filter(({ username }) => /^@(station|enrolment)$/.test(username));
  access.clients[0].roles.push({ rolename: "tests" });
  writeFileSync(file, JSON.stringify(access));
  await broker.start();
  return broker;
}

test("an upgraded station makes its second login, with the rights of the first", async (t) => {
  const ward = await wardOn(t, await olderBroker(t));
  await ward.start();
  await ward.child.printed(/takes the second login/);
  const describe = (username) => ({ command: "getClient", username });
  const [first, second] = await ward.broker.control(describe("@station"), describe("@station-2"));
  assert.equal(second.data.client.roles.length, 2);
  assert.deepEqual(second.data.client.roles, first.data.client.roles);
  await outage(ward, overflowing(ward, 1100));
});

test("with no way to a second login, nothing is lost, and the ward is told", async (t) => {
  const broker = await olderBroker(t);
  const login = broker.logins.replace(/^enrolment.*/m, "");
  const ward = await wardOn(t, broker, { settings: `[monitoring]\nbroker_down = 3s${login}` });
  await ward.start();
  await ward.child.printed(/refuses the second login/);
  const meanwhile = async () => assert.match((await ward.paged("broker_down")).message, /second/);
  await outage(ward, { between: 100, meanwhile });
});

/** Somebody else's broker, with the users "ward", "ward-2" and "cuffs". */
async function otherBroker(t, settings) {
  const users = join(scratchFolder(t), "users");
  writeFileSync(users, "ward:secret\nward-2:secret\ncuffs:secret\n");
  assert.equal((await run(t, "mosquitto_passwd", ["-U", users])).code, 0);
  return Broker.start(t, { anonymous: false, settings: `password_file ${users}\n${settings}` });
}

const FORCED_IDS = "use_username_as_clientid true";
const asGuest = (more = "") => ({
  settings: `[broker]\nusername = ward\npassword = secret\n${more}`,
  login: { username: "cuffs", password: "secret" },
});

test("another broker that lets a login connect twice needs no second one", async (t) => {
  const ward = await wardOn(t, await otherBroker(t, ""), asGuest());
  await ward.start();
  await outage(ward, overflowing(ward, 100));
});

test("another broker that forces client ids can be given a second login", async (t) => {
  const second = "second_username = ward-2\nsecond_password = secret";
  const ward = await wardOn(t, await otherBroker(t, FORCED_IDS), asGuest(second));
  await ward.start();
  await outage(ward, overflowing(ward, 100));
});

test("without one, what waits is judged once, however often it is delivered", async (t) => {
  const [broker, wire] = [await otherBroker(t, FORCED_IDS), new Wire()];
  const ward = await wardOn(t, broker, { ...asGuest(), brokerUrl: await wire.lay(broker) });
  await ward.start();
  const meanwhile = async ({ id, device }) => {
    await ward.child.printed(/no second link/);
    const cut = wire.cut({ towards: "station", mark: '"pulse"', beyond: 1 });
    await ward.publish(device, { pulse: 30 });
    await cut;
    await ward.paged("pulse_low");
    const { alarms } = await ward.api.get("/ward");
    const high = alarms.find(
      (alarm) => alarm.patient === id && alarm.condition === "pressure_high",
    );
    assert.equal(high.breaches, 1);
  };
  await outage(ward, { between: 5, meanwhile, extra: 1 });
});

test("a broker that restarts in good order keeps the session, and its readings", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  await ward.stop();
  await ward.publish(patient.device, "121/80");
  await ward.broker.stop();
  await ward.broker.start();
  await (await ward.broker.connect()).publish(`${PREFIX}/cuff/${patient.device}/reading`, "122/80");
  await ward.start();
  await until(async () => (await ward.readings(patient)).length === 2);
  assert.deepEqual(await lostSessions(ward), []);
});

async function brokerForgets({ broker }) {
  await broker.kill();
  await broker.start();
}

test("a forgotten session is an alarm until someone acknowledges it", async (t) => {
  const ward = await wardOn(t, await Broker.start(t));
  await ward.start();
  assert.deepEqual(await lostSessions(ward), []);
  for (const count of [1, 2]) {
    await brokerForgets(ward);
    const alarm = await until(async () => (await lostSessions(ward))[count - 1]);
    assertFields(alarm, { priority: "medium", kind: "technical", open: true });
    await ward.pager.waitFor(({ data }) => data.id === alarm.id);
    await ward.restart();
    assert.ok((await lostSessions(ward)).at(-1).open);
    await ward.api.post(`/alarms/${alarm.id}/ack`);
    await until(async () => !(await ward.api.get(`/alarms/${alarm.id}`)).open);
  }
});

test("a session forgotten while the station is stopped is missed since it last heard", async (t) => {
  const ward = await wardOn(t, await Broker.start(t));
  const before = Date.now();
  await ward.start();
  await ward.stop();
  const after = Date.now();
  await brokerForgets(ward);
  ward.machine.setClock(5 * HOUR);
  await ward.start();
  const [, day, minute] = only(await lostSessions(ward)).message.match(/since (\S+) (\S+) may/);
  const since = Date.parse(`${day}T${minute}Z`);
  assert.ok(since > before - 60_000 && since <= after, `${day} ${minute}`);
});

test("a session forgotten during an outage sounds then, and is on record afterwards", async (t) => {
  const ward = await wardOn(t, await Broker.start(t));
  await ward.start();
  const patient = await ward.admit();
  await ward.broker.kill();
  ward.machine.fail("write", "ENOSPC");
  await ward.api.refuses("POST", "/patients", { name: "Simulated" }, 503);
  await ward.broker.start();
  await ward.paged("session_lost");
  await ward.child.printed(/checking limits in memory/);
  await ward.publish(patient.device, "215/80");
  await ward.paged("pressure_high");
  ward.machine.mend();
  await ward.healthy();
  await ward.settle();
  assertFields(only(await lostSessions(ward)), { open: true });
  only(await ward.readings(patient));
});

test("a held-up reading whose write fails does not go to the next wearer", async (t) => {
  const [broker, wire] = [await Broker.start(t), new Wire()];
  const ward = await wardOn(t, broker, { brokerUrl: await wire.lay(broker) });
  await ward.start();
  await ward.child.printed(/takes the second login/);
  const [before, after] = [await ward.admit(), await ward.admit({ device: null })];
  const held = wire.hold();
  await ward.publish(before.device, { sys: 62, dia: 35 });
  await ward.api.post(`/patients/${after.id}/cuffs`, { device: before.device, move: true });
  await until(() => held.markers().length > 4);
  ward.machine.fail("write", "ENOSPC");
  held.release();
  await ward.child.printed(/left with the broker/);
  ward.machine.mend();
  await ward.healthy();
  await ward.settle();
  assert.deepEqual(await ward.readings(after), []);
  assert.equal(only(await ward.api.list("/readings?unassigned=true")).sys, 62);
});
