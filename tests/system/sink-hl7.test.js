// The hl7 sink: against python-hl7's server, and against scripted ones that misbehave.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Child, freePort, listening, Random, ROOT, seeds, until, Ward } from "./support/index.js";
import { ack, caughtUp, scriptedRecord as scripted, sinkOnce } from "./support/sinks.js";

const settingsFor = (port, more = "") =>
  `[sink.record]\nkind = hl7\nurl = mllp://127.0.0.1:${port}\n${more}`;

/** Debian's own Python, which is the one that sees python3-hl7. */
async function recordStart(t, port) {
  const script = join(ROOT, "tests/system/support/mllp_server.py");
  const child = new Child(t, "/usr/bin/python3", [script, String(port)]);
  await listening(child, port);
  const messages = () => child.stdout.split("\n").slice(0, -1).map(JSON.parse);
  const received = (count) =>
    child.until(() => messages().length >= count && messages(), `${count} messages`);
  return { child, received };
}

const segments = (message, name) => message.filter(([[id]]) => id === name);
const segment = (message, name) => segments(message, name)[0];

/** Such as "M1 R 120": the record number, and the first result's status and value. */
function gist(message) {
  const result = segment(message, "OBX");
  return `${segment(message, "PID")[3][0]} ${result[11]} ${result[5]}`;
}

test("an independent server reads back every field, delimiters in a name included", async (t) => {
  const port = await freePort();
  const record = await recordStart(t, port);
  const ward = await Ward.start(t, {
    settings: settingsFor(port, "facility = A&E\nauthority = GH"),
  });
  const name = "Zoë |^~\\& \\F\\ O'Neil";
  const fields = { name, mrn: "M|1", born: "1950-04-02", ward: "4^East", bed: "12" };
  const patient = await ward.admit({ ...fields, from: "2025-01-01T00:00:00Z" });
  await ward.send((await ward.admit()).device, { sys: 111, dia: 71 });
  const values = { sys: 121, dia: 79, map: 95, pulse: 66, spo2: 97, temp: 36.8, resp: 14 };
  await ward.send(patient.device, { ...values, time: "2025-03-01T09:15:00+01:00" });
  await ward.send(patient.device, { sys: 122, dia: 80, flags: ["movement"] });
  await ward.api.post(`/patients/${patient.id}/readings`, { resp: 18 });
  assert.equal((await caughtUp(ward)).error, null);

  const [first, moved, entered, ...rest] = await record.received(3);
  assert.deepEqual(rest, []);
  const [msh, pid, pv1, obr] = first;
  assert.deepEqual([msh[4], msh[9], msh[12]], [["A&E"], ["ORU", "R01", "ORU_R01"], ["2.6"]]);
  assert.deepEqual([msh[15], msh[18], msh[21][0]], [["AL"], ["UNICODE UTF-8"], "IHE_PCD_001"]);
  assert.deepEqual([pid[3], pid[5], pid[7]], [["M|1", "", "", "GH", "MR"], [name], ["19500402"]]);
  assert.deepEqual(pv1[3], ["4^East", "", "12"]);
  const time = "20250301081500.000+0000";
  assert.deepEqual([obr[7], obr[25]], [[time], ["R"]]);
  const results = segments(first, "OBX");
  assert.deepEqual(
    results.map((row) => `${row[3][0]} ${row[5]} ${row[6][0]}`),
    [
      "150021 121 266016",
      "150022 79 266016",
      "150023 95 266016",
      "149546 66 264864",
      "150456 97 262688",
      "150364 36.8 268192",
      "151562 14 264928",
    ],
  );
  for (const row of results) {
    assert.deepEqual(
      [row[11][0], row[14][0], row[17][0], row[18][0]],
      ["R", time, "AMEAS", patient.device],
    );
  }
  assert.match(segment(moved, "NTE")[3][0], /^Suspect: .*move/i);
  assert.equal(segments(moved, "OBX").length, 2, "a derived mean is not sent");
  assert.equal(segment(entered, "OBX")[17][0], "MMEAS");
});

test("voided and reassigned readings are withdrawn, also across an outage and a restart", async (t) => {
  const port = await freePort();
  let record = await recordStart(t, port);
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  const [a, b] = [await ward.admit({ mrn: "A" }), await ward.admit({ mrn: "B" })];
  const idOf = async (pulse) => (await ward.readings(a)).find((r) => r.pulse === pulse).id;
  const strike = async (pulse) =>
    ward.api.post(`/readings/${await idOf(pulse)}/void`, { reason: "Wrong\narm" });
  const assign = (id) => ward.api.post(`/readings/${id}/assign`, { patient: b.id });
  await ward.send(a.device, { pulse: 61 }, { pulse: 62 }, { pulse: 63 });
  await ward.send("stray", { pulse: 64 });
  await caughtUp(ward);
  await strike(61);
  await assign(await idOf(62));
  await assign((await ward.unassigned("stray"))[0].id);
  const messages = await record.received(7);
  assert.deepEqual(messages.map(gist), [
    "A R 61",
    "A R 62",
    "A R 63",
    "A W 61",
    "A W 62",
    "B R 62",
    "B R 64",
  ]);
  assert.equal(new Set(messages.map(([msh]) => msh[10][0])).size, 7);
  const order = (i) => segment(messages[i], "OBR")[3][0];
  assert.deepEqual([order(3), order(4)], [order(0), order(1)]);
  assert.notEqual(order(5), order(1));
  assert.deepEqual(segment(messages[3], "NTE")[3], ["Voided: Wrong\narm"]);

  await caughtUp(ward);
  await record.child.kill();
  await strike(63);
  const { error } = await sinkOnce(ward, ({ failing }) => failing);
  assert.match(error, /connect/i);
  await ward.restart();
  await ward.send(a.device, { pulse: 65 }, { pulse: 66 }, { pulse: 67 });
  await strike(65);
  await assign(await idOf(66));
  const { lag } = await sinkOnce(ward, ({ failing }) => failing);
  assert.deepEqual([lag.readings, lag.corrections], [3, 3]);
  assert.ok(Date.parse(lag.since) <= Date.now());
  record = await recordStart(t, port);
  await caughtUp(ward);
  assert.deepEqual((await record.received(3)).map(gist), ["A W 63", "B R 66", "A R 67"]);
});

test("a corrected record number moves this stay's results, also across an outage", async (t) => {
  const port = await freePort();
  let record = await recordStart(t, port);
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  const earlier = await ward.admit({ mrn: "A" });
  await ward.send(earlier.device, { pulse: 60 });
  await ward.api.post(`/patients/${earlier.id}/discharge`);
  const patient = await ward.admit({
    name: earlier.name,
    mrn: "A",
    from: new Date().toISOString(),
  });
  const renumber = (mrn) => ward.api.patch(`/patients/${patient.id}`, { mrn });
  await ward.send(patient.device, { pulse: 61 }, { pulse: 62 });
  await caughtUp(ward);
  await renumber("B");
  const messages = await record.received(7);
  assert.equal(messages.map(gist).join(), "A R 60,A R 61,A R 62,A W 61,B R 61,A W 62,B R 62");
  const order = (i) => segment(messages[i], "OBR")[3][0];
  assert.equal(order(3), order(1));
  assert.notEqual(order(4), order(1));

  await caughtUp(ward);
  await record.child.kill();
  await ward.api.post(`/readings/${(await ward.readings(patient))[1].id}/void`, { reason: "x" });
  await renumber(null);
  await renumber("C");
  record = await recordStart(t, port);
  await caughtUp(ward);
  assert.equal((await record.received(4)).map(gist).join(), "B W 61,B W 62,C R 62,C R 62");
});

test("a message is sent again, unchanged in id, until its own ACK accepts it", async (t) => {
  const answers = [
    (id, socket) => socket.write(ack("AR", id)),
    (_, socket) => socket.end(ack("AA", "another")),
    (id, socket) => socket.end(ack("CA", id)),
  ];
  const { port, messages } = await scripted(t, (id, socket, count) =>
    answers[Math.min(count, 3) - 1](id, socket),
  );
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  await ward.send((await ward.admit({ mrn: "A" })).device, { pulse: 61 }, { pulse: 62 });
  const { error, refused } = await caughtUp(ward);
  assert.deepEqual([error, refused], ["It closed the connection without an ACK", 0]);
  assert.deepEqual(
    messages.map(({ id }) => id === messages[0].id),
    [true, true, true, false],
  );
});

test("a silent receiver holds up no alarm and no stop, and what it may hold is withdrawn", async (t) => {
  let silent = true;
  const { port, messages } = await scripted(
    t,
    (id, socket) => silent || socket.write(ack("AA", id)),
  );
  const ward = await Ward.start(t, { settings: settingsFor(port, "timeout = 10m") });
  const patient = await ward.admit({ mrn: "A" });
  await ward.send(patient.device, { pulse: 61 });
  await until(() => messages.length === 1);
  await ward.send(patient.device, { sys: 210, dia: 95 });
  assert.equal((await ward.alarms(patient))[0].priority, "high");
  await ward.api.post(`/readings/${(await ward.readings(patient))[0].id}/void`, { reason: "x" });
  await ward.stop();
  silent = false;
  await ward.start();
  await caughtUp(ward);
  const results = messages.map(({ text }) => text.match(/OBX.*/)[0].split("|"));
  assert.deepEqual(
    results.map((row) => `${row[11]} ${row[5]}`),
    ["R 61", "W 61", "R 210"],
  );
});

test("a new sink starts from now unless told otherwise, and a removed one is not listed", async (t) => {
  const { port, messages } = await scripted(t, (id, socket) => socket.write(ack("AA", id)));
  const ward = await Ward.start(t);
  await ward.send((await ward.admit({ mrn: "A" })).device, { pulse: 61 });
  ward.settings = settingsFor(port);
  await ward.restart();
  await caughtUp(ward);
  assert.equal(messages.length, 0);
  ward.settings = settingsFor(port, "start = beginning").replace("record", "second");
  await ward.restart();
  assert.equal((await caughtUp(ward)).name, "second");
  assert.equal(messages.length, 1);
});

test("a reading that its waveform later contradicts is corrected", async (t) => {
  const port = await freePort();
  const record = await recordStart(t, port);
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  const { device } = await ward.admit({ mrn: "A" });
  await ward.send(device, { id: "a1", sys: 120, dia: 80 });
  await caughtUp(ward);
  const { cuff } = await ward.api.get("/simulation?sys=170&dia=100");
  const samples = cuff.ramp.map((ramp, i) => Math.round(100 * (ramp + cuff.pulses[i])));
  const trace = { id: "a1", signal: "cuff", rate: Math.round(1 / cuff.step), scale: 0.01 };
  await ward.publish(device, { ...trace, index: 0, samples, last: true }, { leaf: "waveform" });
  const messages = await record.received(2);
  assert.deepEqual(messages.map(gist), ["A R 120", "A C 120"]);
  assert.match(segment(messages[1], "NTE")[3][0], /own waveform/);
});

for (const seed of seeds(2)) {
  test(`the record ends as the charts do, whatever changes while an ACK is due (seed ${seed})`, async (t) => {
    const random = new Random(seed);
    const [record, seen] = [new Set(), new Set()];
    let changes = Promise.resolve();
    let numbers = 0;
    async function changeOne(sent) {
      if (random.chance(0.1)) {
        const patient = random.pick(patients);
        patient.mrn = `N${++numbers}`;
        return ward.api.patch(`/patients/${patient.id}`, { mrn: patient.mrn });
      }
      const id = random.chance(0.5) ? sent : random.between(1, 20);
      const [path, body] = random.chance(0.15)
        ? ["void", { reason: "x" }]
        : ["assign", { patient: random.pick(patients).id }];
      const { status } = await ward.api.request("POST", `/readings/${id}/${path}`, body);
      assert.ok([200, 409].includes(status));
    }
    // It drops copies by their id. Now and then it refuses a message, or stores one and hangs up.
    const { port, messages } = await scripted(t, async (id, socket, count) => {
      const { text } = messages[count - 1];
      const [pid, obx] = [/PID.*/, /OBX.*/].map((name) => text.match(name)[0].split("|"));
      const refuses = count <= 40 && random.chance(0.2);
      if (!refuses && !seen.has(id))
        record[obx[11] === "W" ? "delete" : "add"](`${pid[3].split("^")[0]} ${obx[5]}`);
      if (!refuses) seen.add(id);
      if (count <= 40) changes = changes.then(() => changeOne(obx[5] - 60));
      await changes;
      if (count <= 40 && random.chance(0.1)) socket.end();
      else socket.write(ack(refuses ? random.pick(["AR", "AE"]) : "AA", id));
    });
    const ward = await Ward.start(t, { settings: settingsFor(port) });
    const patients = await Promise.all([..."ABC"].map((mrn) => ward.admit({ mrn })));
    await ward.send(
      patients[0].device,
      Array.from({ length: 20 }, (_, i) => ({ pulse: 61 + i })),
    );
    await caughtUp(ward);
    const charts = await Promise.all(
      patients.map(async (p) => (await ward.readings(p)).map(({ pulse }) => `${p.mrn} ${pulse}`)),
    );
    assert.ok(messages.length > 20);
    assert.deepEqual([...record].sort(), charts.flat().sort());
  });
}

test("imported readings stay out of the record", async (t) => {
  const { port, messages } = await scripted(t, (id, socket) => socket.write(ack("AA", id)));
  const ward = await Ward.start(t, { settings: settingsFor(port) });
  const { id } = await ward.admit({ mrn: "A" });
  const log = "time,sys,dia\n2025-03-01T08:15:00Z,120,80\n";
  assert.equal((await ward.api.post(`/patients/${id}/import`, log)).imported, 1);
  await caughtUp(ward);
  assert.deepEqual(messages, []);
});
