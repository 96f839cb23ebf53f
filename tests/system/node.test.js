// The firmware on simulated boards, through a real broker to the station.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  Broker,
  built,
  Child,
  certificate,
  cuffTopic,
  MqttClient,
  run,
  scratchFolder,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);

const simulate = (scope, { broker }, device, flags) =>
  new Child(scope, built("cuff-node"), [
    ...["simulate", "--broker", broker.url, "--device", device],
    ...flags.split(" ").filter(Boolean),
  ]);

const near = (value, truth, margin = 8) =>
  assert.ok(Math.abs(value - truth) <= margin, `${value} is not within ${margin} of ${truth}`);

const stored = (patient, wanted) =>
  until(async () => (await ward.readings(patient)).find(wanted), `a reading with ${wanted}`);

/** Runs one measurement to its receipt. */
async function measure(t, patient, flags) {
  const node = simulate(t, ward, patient.device, `--speed 100 --cycles 1 ${flags}`);
  const { code, stdout, stderr } = await node.ended();
  assert.equal(code, 0, stderr);
  return { stdout, reading: await stored(patient, ({ sys }) => sys) };
}

const BOARDS = {
  "an automatic cuff": {},
  "a hand-pumped cuff": { flags: "--mode hand", shows: /start pump.*keep pump.*stop pump/is },
  "a hand-pumped cuff in French": {
    flags: "--mode hand --language fr",
    shows: /Pompez.*Pompez encore.*Cessez/s,
  },
  "a thin node": { flags: "--mode thin" },
  "a thin node that must inflate again": { flags: "--mode thin", sys: 200, dia: 115 },
  "a neonate's cuff": {
    flags: "--category neonatal --pulse 140",
    profile: "neonatal",
    sys: 70,
    dia: 42,
  },
  ...Object.fromEntries(
    ["mpx5050", "mpx5700", "mpx2050"].flatMap((part) => [
      [`an ${part} on 12 bits`, { flags: `--sensor ${part}` }],
      [`an ${part} on 10 bits`, { flags: `--sensor ${part} --bits 10 --second-channel` }],
    ]),
  ),
};

for (const [name, board] of Object.entries(BOARDS)) {
  test(`${name} gives a reading and its trace`, async (t) => {
    const { flags = "", profile = "adult", sys = 128, dia = 78, shows } = board;
    const patient = await ward.admit({ profile });
    const { stdout, reading } = await measure(t, patient, `--sys ${sys} --dia ${dia} ${flags}`);
    near(reading.sys, sys);
    near(reading.dia, dia);
    if (shows) assert.match(stdout, shows);
    await stored(patient, (r) => r.id === reading.id && r.has_waveform);
  });
}

test("a check-up goes to the patient whose wristband was scanned", async (t) => {
  const patient = { ...(await ward.admit({ device: null, mrn: "W-17" })), device: "trolley" };
  const { reading } = await measure(t, patient, "--press checkup --mrn W-17 --spo2 96");
  near(reading.sys, 120);
  assert.equal(reading.spo2, 96);
  await stored(patient, (r) => r.has_waveform);
  const { ecg, cuff } = await until(async () => {
    const signals = await ward.api.get(`/readings/${reading.id}/waveform`);
    return signals.ecg && signals.ppg && signals.cuff && signals;
  });
  near(ecg.rate_per_min, 72, 3);
  assert.ok(cuff.complete);
});

test("a retry that nobody scanned waits for review, and sounds there", async (t) => {
  const wearer = await ward.admit();
  const flags = `--speed 100 --cycles 1 --state ${scratchFolder(t)}`;
  await simulate(t, ward, wearer.device, `${flags} --mrn W-18 --fault leak`).ended();
  await simulate(t, ward, wearer.device, `${flags} --sys 215 --dia 110`).ended();
  assert.deepEqual(await ward.readings(wearer), []);
  near((await ward.unassigned(wearer.device)).at(-1).sys, 215, 12);
  const alarms = await ward.api.list("/alarms?open=true");
  const ours = (a) => a.condition === "unassigned_reading" && a.subject === wearer.device;
  assert.equal(alarms.find(ours).priority, "high");
});

test("a leak is stored as a failed measurement", async (t) => {
  const { device } = await ward.admit();
  await simulate(t, ward, device, "--speed 100 --cycles 1 --fault leak").ended();
  assert.equal((await ward.rejected(device))[0].error, "leak");
});

test("pulse and temperature come between measurements, and a low battery alarms", async (t) => {
  const patient = await ward.admit();
  const flags = "--speed 50 --press none --vitals 30 --pulse 84 --temp 37.4 --battery 9";
  const node = simulate(t, ward, patient.device, flags);
  await until(async () => (await ward.readings(patient)).length >= 2);
  await until(async () => (await ward.alarms(patient, { condition: "battery_low" })).length);
  await node.stop();
  assert.match(node.stdout, /batt/i);
  const [{ pulse, temp }] = await ward.readings(patient);
  near(pulse, 84, 3);
  assert.equal(temp, 37.4);
});

test("a node measures over TLS, and keeps its reading from a broker it cannot trust", async (t) => {
  const [own, other] = await Promise.all([certificate(t), certificate(t)]);
  const broker = await Broker.start(t, { settings: `certfile ${own.cert}\nkeyfile ${own.key}` });
  const url = `mqtts://127.0.0.1:${broker.port}`;
  const tls = { broker: { url } };
  const flags = `--state ${scratchFolder(t)} --speed 100`;

  const wary = simulate(t, tls, "c1", `${flags} --ca-file ${other.cert}`);
  await wary.printed(/has finished/);
  await wary.stop();
  assert.match(wary.stderr, /certificate verify failed/);
  assert.doesNotMatch(wary.stdout, /is online/);

  const listener = await MqttClient.connect(t, url, { ca: readFileSync(own.cert) });
  await listener.subscribe(cuffTopic("c1", "reading"));
  const trusting = simulate(t, tls, "c1", `${flags} --press none --ca-file ${own.cert}`);
  await listener.waitFor(cuffTopic("c1", "reading"), ({ sys }) => Math.abs(sys - 120) <= 8);
  await trusting.stop();
});

test("20 nodes lose nothing when broker, station and the nodes themselves die", async (t) => {
  const own = await Ward.start(t);
  const patients = [];
  for (let n = 1; n <= 20; n++)
    patients.push(await own.admit({ device: `bed-${n}`, interval_min: null }));
  const flags = `--count 20 --state ${scratchFolder(t)} --speed 100`;
  const timesOf = ({ stdout }, { device }, what) =>
    [...stdout.matchAll(new RegExp(`^(\\S+) ${device} has ${what}$`, "gm"))].map(([, time]) =>
      Date.parse(time),
    );
  const measured = (nodes, count) =>
    nodes.until(
      () => patients.every((patient) => timesOf(nodes, patient, "finished").length >= count),
      `${count} measurements each`,
    );

  const before = simulate(t, own, "bed", `${flags} --cycles 1`);
  assert.equal((await before.ended()).code, 0);

  // With the station frozen from the start no receipt comes, however late this test acts. So the
  // broker dies with readings that it has acknowledged, and the nodes with all three queued.
  own.freeze();
  const during = simulate(t, own, "bed", `${flags} --cycles 3`);
  await measured(during, 1);
  await Promise.all([own.broker.kill(), own.kill()]);
  await measured(during, 3);
  await during.kill();

  await own.broker.start(); // It keeps nothing on disk.
  await own.start();
  const after = simulate(t, own, "bed", `${flags} --cycles 1`);
  assert.equal((await after.ended()).code, 0);

  for (const patient of patients) {
    const [begun, finished] = ["begun", "finished"].map((what) =>
      [before, during, after].flatMap((nodes) => timesOf(nodes, patient, what)),
    );
    const readings = await own.readings(patient);
    assert.equal(readings.length, finished.length, patient.device);
    readings.forEach(({ time, device }, i) => {
      assert.equal(device, patient.device);
      const taken = Date.parse(time);
      assert.ok(taken >= begun[i] - 50 && taken <= finished[i] + 50, `${device} ${i} at ${time}`);
    });
    const backlog = readings.slice(1, 4).sort((a, b) => a.id - b.id);
    assert.ok(backlog.indexOf(readings[3]) < backlog.indexOf(readings[2]));
  }
});

test("simulate names what is wrong with its arguments", async (t) => {
  for (const [flags, cause] of [
    ["--sys 100 --dia 110", /--dia must be/],
    ["--mode manual", /automatic, hand, thin/],
    ["--fault fire", /sensor-stuck/],
    ["--device a/b", /--device/],
    ["--count 2 --mrn 7", /one patient/],
  ]) {
    const args = ["simulate", "--broker", ward.broker.url, ...flags.split(" ")];
    const { code, stderr } = await run(t, built("cuff-node"), args);
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});
