// What hospital IT relies on: TLS, backups, and talking to systemd.
import assert from "node:assert/strict";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Broker, Child, certificate, cuffd, scratchFolder, until, Ward } from "./support/index.js";

test("HTTPS serves the API and events, with a Secure cookie", async (t) => {
  const { cert, key } = await certificate(t);
  const settings = `[http]\ncertificate_file = ${cert}\nkey_file = ${key}\n`;
  const ward = await Ward.start(t, { settings, ca: readFileSync(cert) });
  const { headers } = await ward.api.request("POST", "/session", { token: ward.token });
  assert.match(headers["set-cookie"][0], /; Secure/);
  const events = await ward.api.events(t);
  await ward.send((await ward.admit()).device, "210/100");
  await events.waitFor("alarm");
});

test("the commands reach a station on HTTPS, trusting only its own certificate", async (t) => {
  const [{ cert, key }, other] = [await certificate(t), await certificate(t)];
  const settings = `[http]\ncertificate_file = ${cert}\nkey_file = ${key}\n`;
  const ward = await Ward.start(t, { settings, ca: readFileSync(cert) });
  const file = join(scratchFolder(t), "cuffd.conf");
  const list = (trusted) => {
    writeFileSync(file, `[http]\nlisten = localhost:${ward.port}\ncertificate_file = ${trusted}\n`);
    return cuffd(t, ["token", "list", "--config", file, "--state", ward.state]);
  };
  const { stdout, stderr } = await list(cert);
  assert.match(stdout, /^admin +admin$/m, stderr);
  appendFileSync(other.cert, readFileSync(cert));
  assert.match((await list(other.cert)).stderr, /certificate/);
});

test("plain HTTP beyond loopback takes a setting", async (t) => {
  const file = join(scratchFolder(t), "cuffd.conf");
  const check = () => cuffd(t, ["check-config", "--config", file, "--listen", "0.0.0.0:80"]);
  writeFileSync(file, "");
  assert.match((await check()).stderr, /allow_plain/);
  writeFileSync(file, "[http]\nallow_plain = yes\n");
  assert.equal((await check()).code, 0);
});

/** A station whose link to a broker with `served` is by TLS, trusting `trusted`. */
async function overTls(t, served, trusted) {
  const socket = await Broker.start(t);
  await socket.stop();
  const listener = `listener ${socket.port} 127.0.0.1\ncertfile ${served.cert}\nkeyfile ${served.key}`;
  const ward = new Ward(t, await Broker.start(t, { settings: listener }), {
    brokerUrl: `mqtts://127.0.0.1:${socket.port}`,
    settings: `[broker]\nca_file = ${trusted.cert}\n`,
  });
  await ward.start({ healthy: false });
  return ward;
}

test("readings come over TLS from a broker whose certificate is right", async (t) => {
  const right = await certificate(t);
  const ward = await overTls(t, right, right);
  await ward.healthy();
  const patient = await ward.admit();
  await ward.send(patient.device, ...Array(300).fill("120/80"));
  assert.equal((await ward.readings(patient)).length, 300);
});

test("a broker's certificate from another authority, or for another host, is refused", async (t) => {
  const [right, other, elsewhere] = await Promise.all(
    ["127.0.0.1", "127.0.0.1", "192.0.2.1"].map((address) => certificate(t, address)),
  );
  for (const ward of [await overTls(t, right, other), await overTls(t, elsewhere, elsewhere)]) {
    await until(
      async () => /TLS/.test((await ward.health()).text),
      () => ward.log,
    );
    assert.doesNotMatch(ward.log, /subscribed/);
  }
});

test("a backup taken under load restores whole, and the old database is kept", async (t) => {
  const ward = await Ward.start(t);
  const [patient, folder] = [await ward.admit({ ward: "North", bed: "1" }), scratchFolder(t)];
  const batch = Array(100).fill({ sys: 210, dia: 100 });
  await ward.send(patient.device, batch);
  let taken = null;
  cuffd(t, ["backup", folder, "--state", ward.state]).then((result) => {
    taken = result;
  });
  for (let sent = 0; sent < 200 && !taken; sent++) await ward.send(patient.device, batch);
  assert.equal((await until(() => taken)).code, 0, taken.stderr);
  const all = await ward.readings(patient);
  const restore = () =>
    cuffd(t, ["restore", join(folder, readdirSync(folder)[0]), "--state", ward.state]);
  assert.match((await restore()).stderr, /another cuffd/);

  await ward.send(patient.device, batch);
  await ward.stop();
  assert.match((await restore()).stdout, /replaced-\d+T\d+Z\.db/);
  await ward.start();
  const restored = await ward.readings(patient);
  assert.ok(restored.length >= 100 && restored.length % 100 === 0);
  assert.deepEqual(restored, all.slice(0, restored.length));
  assert.equal((await ward.alarms(patient))[0].breaches, restored.length);
});

test("a file that is no backup replaces nothing", async (t) => {
  const ward = await Ward.start(t);
  await ward.stop();
  const before = readFileSync(ward.database);
  for (const content of ["", "not a database", before.subarray(0, before.length / 2)]) {
    const file = join(scratchFolder(t), "bad.db");
    writeFileSync(file, content);
    assert.equal((await cuffd(t, ["restore", file, "--state", ward.state])).code, 1);
  }
  assert.deepEqual(readFileSync(ward.database), before);
});

test("systemd hears of readiness without a broker, of each tick, and of the stop", async (t) => {
  const path = join(scratchFolder(t), "notify");
  const listener = new Child(t, "socat", ["-d", "-d", "-u", `UNIX-RECV:${path}`, "STDOUT"]);
  await until(() => /starting data transfer/.test(listener.output));
  const broker = await Broker.start(t);
  const ward = await Ward.start(t, { broker });
  await Promise.all([ward.stop(), broker.stop()]);
  ward.env = { NOTIFY_SOCKET: path };
  await ward.start({ healthy: false });
  await until(() => /READY=1.*WATCHDOG=1.*WATCHDOG=1/s.test(listener.output));
  await ward.stop();
  await until(() => /STOPPING=1/.test(listener.output));
});
