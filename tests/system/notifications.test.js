// Alarms on their way to webhooks, ntfy and mail.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { rootCertificates } from "node:tls";
import {
  assertFields,
  built,
  certificate,
  cuffd,
  only,
  scratchFolder,
  until,
  Ward,
} from "./support/index.js";
import { mailServer, Receiver } from "./support/receivers.js";

const HIGH = { sys: 210, dia: 90 };
const MEDIUM = { sys: 170, dia: 90 };
const NORMAL = { sys: 120, dia: 80 };

async function start(t, settings) {
  const receiver = await Receiver.start(t);
  return { receiver, ward: await Ward.start(t, { settings: settings(receiver) }) };
}

async function alarmed(ward, fields = {}, reading = HIGH) {
  const patient = await ward.admit(fields);
  await ward.send(patient.device, reading);
  return { ...patient, alarm: only(await ward.alarms(patient)) };
}

async function end(ward, patient, note) {
  await ward.api.post(`/alarms/${patient.alarm.id}/ack`, { note });
  await ward.send(patient.device, NORMAL);
}

const hears = (receiver, name, patient, event) =>
  until(() => receiver.told(name, patient).includes(event), `${event} at ${name}`);

const destination = async (ward, name) =>
  (await ward.api.list("/destinations")).find((each) => each.name === name);

async function tested(ward, name) {
  await ward.api.post(`/destinations/${name}/test`);
  return until(async () => {
    const { last_test } = await destination(ward, name);
    return last_test.finished && last_test;
  });
}

const mailSection = (name, { url }, more) =>
  `[notify.${name}]\nkind = email\nurl = ${url}\nfrom = cuffd@ward.example\n` +
  `to = a@ward.example, b@ward.example\n${more}\n`;

const decodeWords = (text) =>
  text.replace(/=\?UTF-8\?B\?(.*?)\?=\s*/g, (_, word) => Buffer.from(word, "base64").toString());

test("a webhook is signed, filtered, and names the patient only where asked", async (t) => {
  const { ward, receiver } = await start(
    t,
    (r) =>
      `[notifications]\nbase_url = https://ward.example/\n${r.webhook("all")}` +
      r.webhook("west", "wards = 4 West , ICU\npriority = high\nnames = yes"),
  );
  const elsewhere = await alarmed(ward, { ward: "West" });
  const patient = await alarmed(ward, { name: "Simulated Ann", ward: "4 West", bed: "2" }, MEDIUM);
  await ward.send(patient.device, HIGH);
  await end(ward, patient, "Ann is seen");
  for (const name of ["all", "west"]) await hears(receiver, name, patient, "closed");

  const later = ["worsened", "acknowledged", "cleared", "closed"];
  assert.deepEqual(receiver.told("all", patient), ["raised", ...later]);
  assert.deepEqual(receiver.told("west", patient), later);
  assert.deepEqual(receiver.told("west", elsewhere), []);
  assert.ok(receiver.calls.every(({ signed }) => signed));
  assert.ok(receiver.about("all", patient).every(({ text }) => !text.includes("Ann")));
  const [page] = receiver.about("west", patient);
  assertFields(page.data, { name: "Simulated Ann", ward: "4 West", bed: "2", priority: "high" });
  assert.equal(page.link, `https://ward.example/#/patients/${patient.id}`);
});

test("links are HTTPS where the station serves it", async (t) => {
  const [receiver, { cert, key }] = [await Receiver.start(t), await certificate(t)];
  const settings = `[http]\ncertificate_file = ${cert}\nkey_file = ${key}\n${receiver.webhook("all")}`;
  const patient = await alarmed(await Ward.start(t, { settings, ca: readFileSync(cert) }));
  await hears(receiver, "all", patient, "raised");
  assert.match(only(receiver.about("all", patient)).link, /^https:\/\/127\.0\.0\.1:/);
});

test("a webhook goes over HTTPS to a server that is trusted, and to no other", async (t) => {
  const tls = await certificate(t);
  const receiver = await Receiver.start(t, tls);
  const trusted = `ca_file = ${tls.cert}\nusername = ward\npassword = open sesame`;
  const settings = receiver.webhook("trusted", trusted) + receiver.webhook("untrusted");
  const ward = await Ward.start(t, { settings });
  assert.match((await tested(ward, "untrusted")).error, /certificate/);
  assert.equal((await tested(ward, "trusted")).outcome, "delivered");
  const { signed, headers } = only(receiver.calls);
  assert.deepEqual([signed, headers.authorization], [true, `Basic ${btoa("ward:open sesame")}`]);
});

test("a high alarm takes the next free turn, ahead of a backlog", async (t) => {
  const { ward, receiver } = await start(t, (r) => r.webhook("slow", "timeout = 60s"));
  const held = [];
  receiver.answers.slow = (call) => new Promise((answer) => held.push({ call, answer }));
  const first = [];
  for (let i = 0; i < 4; i++) first.push(await alarmed(ward, {}, MEDIUM));
  await until(() => held.length === 4);
  for (const patient of first) await end(ward, patient);
  for (let i = 0; i < 3; i++) await alarmed(ward, {}, MEDIUM);
  const urgent = await alarmed(ward);
  held[0].answer([200]);
  assert.equal((await until(() => held[4])).call.data.patient, urgent.id);
});

test("a failing destination is retried in order, across a crash, and is an alarm", async (t) => {
  const { ward, receiver } = await start(
    t,
    (r) => `[notifications]\nfailing_after = 1s\n${r.webhook("flaky")}${r.webhook("sound")}`,
  );
  receiver.answers.flaky = () => [503];
  const patient = await alarmed(ward);
  await end(ward, patient, "seen");
  const { data } = await receiver.waitFor(
    (call) => call.to === "sound" && call.data.condition === "notifier_failing",
  );
  assert.match(data.message, /flaky.*503/);
  assertFields(await destination(ward, "flaky"), { waiting: 5, error: "it answered HTTP 503" });
  await ward.kill();
  const tries = receiver.about("flaky", patient);
  assert.ok(tries.length > 1);
  delete receiver.answers.flaky;
  await ward.start();
  await hears(receiver, "flaky", patient, "closed");
  assert.deepEqual(receiver.told("flaky", patient), [
    "raised",
    "acknowledged",
    "cleared",
    "closed",
  ]);
  const raisings = receiver.about("flaky", patient).filter(({ type }) => type === "alarm.raised");
  only([...new Set([...tries, ...raisings].map(({ headers }) => headers["webhook-id"]))]);
  assert.equal((await ward.api.get(`/alarms/${data.id}`)).open, false);

  const { timeline } = await ward.api.get(`/alarms/${patient.alarm.id}/timeline`);
  assertFields(timeline[0].reading, HIGH);
  assertFields(timeline[1], { destination: "flaky", event: "alarm.raised", outcome: "delivered" });
  assert.ok(timeline[1].attempts > 1);
  assertFields(timeline[3], { type: "alarm.acknowledged", note: "seen" });
  assert.deepEqual(
    timeline.map(({ type }) => type).filter((type) => type !== "notification"),
    ["alarm.raised", "alarm.acknowledged", "alarm.cleared", "alarm.closed"],
  );
  await ward.api.refuses("GET", "/alarms/999/timeline", undefined, 404);
});

test("one that hangs holds up no other, nor the station's end, and is tried again", async (t) => {
  const { ward, receiver } = await start(
    t,
    (r) =>
      r.webhook("stuck", "timeout = 60s") + r.webhook("slow", "timeout = 1s") + r.webhook("sound"),
  );
  receiver.answers = { stuck: () => null, slow: () => null };
  const patients = [];
  for (let i = 0; i < 6; i++) patients.push(await alarmed(ward));
  for (const patient of patients) await hears(receiver, "sound", patient, "raised");
  delete receiver.answers.slow;
  for (const patient of patients) await hears(receiver, "slow", patient, "raised");
  await ward.stop();
});

test("Retry-After is honoured, and a redirect is not followed", async (t) => {
  const { ward, receiver } = await start(t, (r) => r.webhook("busy"));
  const answers = [[429, { "Retry-After": "2" }], [307, { Location: "/other" }], [200]];
  receiver.answers.busy = () => answers.shift();
  await hears(receiver, "busy", await alarmed(ward), "raised");
  assert.deepEqual(
    receiver.calls.map(({ to }) => to),
    ["busy", "busy", "busy"],
  );
  assert.ok(receiver.calls[1].at - receiver.calls[0].at > 1990);
});

test("a pause shows, and holds paging until it is lifted", async (t) => {
  const { ward, receiver } = await start(t, (r) => r.webhook("nurse"));
  const patient = await ward.admit();
  const path = `/patients/${patient.id}/pause`;
  await ward.api.refuses("POST", path, { minutes: 16, reason: "wash" }, 422, /minutes/);
  await ward.api.refuses("POST", path, { reason: "wash" }, 422, /minutes/);
  await ward.api.refuses("POST", path, { minutes: 5, reason: " " }, 422, /reason/);
  const pause = await ward.api.post(path, { minutes: 15, reason: "wash" });
  assertFields(pause, { by: "admin", reason: "wash" });
  await ward.send(patient.device, MEDIUM);
  const board = await ward.api.get("/ward");
  assert.deepEqual(only(board.patients).paused, pause);
  assert.equal(only(await ward.alarms(patient)).paused, true);
  assert.equal((await tested(ward, "nurse")).outcome, "delivered");
  assert.deepEqual(receiver.about("nurse", patient), []);
  await ward.api.delete(path);
  await hears(receiver, "nurse", patient, "raised");
  assert.equal(only((await ward.api.get("/ward")).patients).paused, null);
  await ward.api.refuses("POST", "/destinations/nobody/test", {}, 404, /nobody/);
});

test("ntfy gets the place, the value, the limit and a link", async (t) => {
  const { ward, receiver } = await start(
    t,
    (r) => `[notify.phone]\nkind = ntfy\nurl = ${r.url}/topic\nsecret = tk_1\n`,
  );
  const patient = await alarmed(ward, { ward: "Süd", bed: "7" });
  const { headers, text } = await receiver.waitFor(({ to }) => to === "topic");
  assert.equal(decodeWords(headers.title), "HIGH: Pressure high (Süd, bed 7)");
  const click = `${ward.url}/#/patients/${patient.id}`;
  assertFields(headers, { priority: "5", authorization: "Bearer tk_1", click });
  assert.match(text, /210 mmHg, above 200\nWhere: Süd, bed 7\n/);
  assert.ok(!text.includes(patient.name));
});

test("mail goes over TLS to a server that is trusted, and to no other", async (t) => {
  const [starttls, smtps, plain] = await Promise.all(
    ["starttls", "smtps", "none"].map((security) => mailServer(t, security)),
  );
  const settings = [
    mailSection("starttls", starttls, `ca_file = ${starttls.ca}\nwards = North`),
    mailSection("smtps", smtps, `ca_file = ${smtps.ca}\nwards = Süd`),
    mailSection("untrusted", starttls, "wards = none"),
    mailSection("bare", plain, "wards = none"),
    mailSection("relay", plain, "wards = none\ntls = no"),
  ];
  const ward = await Ward.start(t, { settings: settings.join("") });
  assert.match((await tested(ward, "untrusted")).error, /certificate/);
  assert.equal((await tested(ward, "bare")).outcome, "failed");
  assert.equal((await tested(ward, "relay")).outcome, "delivered");
  assert.match(only(plain.mails()), /^Subject: Test$/m);

  const patient = await alarmed(ward, { ward: "North", bed: "3" });
  const mail = await until(() => starttls.mails()[0]);
  assert.match(mail, /^Subject: HIGH: Pressure high \(North, bed 3\)$/m);
  assert.match(mail, /^X-RcptTo: a@ward.example, b@ward.example$/m);
  assert.match(mail, new RegExp(`210 mmHg, above 200\n[^]*/#/patients/${patient.id}\n`));

  await alarmed(ward, { ward: "Süd", bed: "4" });
  const [head, body] = (await until(() => smtps.mails()[0])).split("\n\n");
  assert.match(decodeWords(head), /Subject: HIGH: Pressure high \(Süd, bed 4\)/);
  assert.match(Buffer.from(body, "base64").toString(), /Where: Süd, bed 4\r\n/);
});

test("mail signs in where the server asks, and a wrong password is named", async (t) => {
  const server = await mailServer(t, "starttls", "ward:open sesame");
  const login = (password) => `ca_file = ${server.ca}\nusername = ward\npassword = ${password}`;
  const settings =
    mailSection("right", server, login("open sesame")) +
    mailSection("wrong", server, login("a guess"));
  const ward = await Ward.start(t, { settings });
  assert.equal((await tested(ward, "wrong")).error, "it answered SMTP 535");
  assert.equal((await tested(ward, "right")).outcome, "delivered");
  assert.match(only(server.mails()), /^Subject: Test$/m);
});

test("a dead address costs the others nothing, is an alarm, and is served when it is back", async (t) => {
  const server = await mailServer(t, "none");
  server.refuse("a@ward.example", "550-No such user\r\n550 here");
  const settings = `[notifications]\nfailing_after = 1s\n${mailSection("list", server, "tls = no")}`;
  const ward = await Ward.start(t, { settings });
  const error = "it answered SMTP 550 for a@ward.example";
  const got = (subject) =>
    server
      .mails()
      .filter((mail) => mail.includes(`Subject: ${subject}`))
      .map((mail) => mail.match(/^X-RcptTo: (.*)$/m)[1])
      .sort();
  const failing = async () =>
    (await ward.api.list("/alarms?open=true")).find((a) => a.condition === "notifier_failing");
  const patient = await alarmed(ward);
  await until(() => got("HIGH").length, "the page");
  assert.ok((await until(failing)).message.endsWith(error));
  await ward.api.post(`/alarms/${patient.alarm.id}/ack`, {});
  await until(() => got("Acknowledged").length, "the next event");
  assertFields(await tested(ward, "list"), { outcome: "failed", error });
  await ward.restart();
  assert.deepEqual(got("HIGH"), ["b@ward.example"]);
  assert.ok(await failing());

  server.accept("a@ward.example");
  await until(async () => !(await failing()) && !(await destination(ward, "list")).waiting);
  for (const subject of ["HIGH", "Acknowledged"])
    assert.deepEqual(got(subject), ["a@ward.example", "b@ward.example"]);

  server.refuse("b@ward.example", "450 Later");
  await alarmed(ward);
  assert.match((await until(failing)).message, /450 for b@/);
  ward.settings = settings.replace(", b@ward.example", "");
  await ward.restart();
  await until(async () => !(await failing()) && !(await destination(ward, "list")).waiting);
});

test("a refused token holds the destination, is an alarm, and a test ends the hold", async (t) => {
  const { ward, receiver } = await start(
    t,
    (r) => `[notifications]\nfailing_after = 2s\n[notify.phone]\nkind = ntfy\nurl = ${r.url}/topic`,
  );
  receiver.answers.topic = () => [401];
  await alarmed(ward);
  await until(async () =>
    (await ward.api.list("/alarms")).some(({ message }) => /phone.*401/.test(message)),
  );
  assert.equal(receiver.calls.length, 1);
  delete receiver.answers.topic;
  assert.equal((await tested(ward, "phone")).outcome, "delivered");
  await receiver.waitFor(({ status, text }) => status === 200 && text.includes("210 mmHg"));
});

test("a ward is paged however it is spelt, and one that is not is an alarm", async (t) => {
  const { ward, receiver } = await start(t, (r) => r.webhook("west", 'wards = "west wing"'));
  await hears(receiver, "west", await alarmed(ward, { ward: "West Wing" }), "raised");
  await ward.admit({ ward: "East Wing" });
  const { data } = await receiver.waitFor((call) => call.data.condition === "ward_unpaged");
  assertFields(data, { ward: "East Wing", priority: "medium" });
});

test("a proxy in the settings is used, whatever no_proxy says", async (t) => {
  const [direct, proxy] = [await Receiver.start(t), await Receiver.start(t)];
  const settings = direct.webhook("desk", `proxy = ${proxy.url}`);
  const ward = await Ward.start(t, { settings, env: { no_proxy: "*", NO_PROXY: "*" } });
  await tested(ward, "desk");
  assert.deepEqual([direct.calls.length, proxy.calls.length], [0, 1]);
});

test("with a ca_file, the system's certificates are not consulted", async (t) => {
  const receiver = await Receiver.start(t, await certificate(t));
  const [trace, stranger] = ["trace", "cert.pem"].map((name) => join(scratchFolder(t), name));
  writeFileSync(stranger, rootCertificates[0]);
  const ward = await Ward.start(t, {
    settings: receiver.webhook("desk", `ca_file = ${stranger}`),
    command: ["strace", "-D", "-f", "-e", "trace=%file", "-o", trace, built("cuffd")],
    env: { ASAN_OPTIONS: "detect_leaks=0" }, // The leak check cannot run under a tracer.
  });
  assert.match((await tested(ward, "desk")).error, /certificate/);
  const opened = readFileSync(trace, "utf8");
  assert.match(opened, /cert\.pem/);
  assert.ok(!opened.includes("/etc/ssl/certs"));
});

test("a destination that could not work is refused at start-up", async (t) => {
  const folder = scratchFolder(t);
  const file = join(folder, "cuffd.conf");
  const nowhere = ["--state", join(file, "state")];
  const mail = "kind = email\nurl = smtp://127.0.0.1\nfrom = a@b.example\n";
  for (const [text, complaint] of [
    ["url = http://127.0.0.1/", /kind must be/],
    ["kind = ntfy", /url must be/],
    ["kind = ntfy\nurl = smtp://127.0.0.1", /url must be/],
    ["kind = webhook\nurl = http://127.0.0.1/\nsecret = whsec_c2hvcnQ=", /secret must be/],
    [`${mail}to = Ann <a@b.example>`, /to must be/],
    [`${mail}to = a@b.example\ntls = no\npassword = x`, /tls must be on/],
  ]) {
    writeFileSync(file, `[notify.x]\n${text}\n`);
    const { code, stderr } = await cuffd(t, ["serve", "--config", file, ...nowhere]);
    assert.notEqual(code, 0);
    assert.match(stderr, complaint);
  }
});
