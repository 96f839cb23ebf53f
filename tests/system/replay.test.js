// cuff-node replay against a real broker. A client stands in for the station, so that a test can
// withhold receipts; replay-station.test.js uses the real one.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  Broker,
  built,
  Child,
  certificate,
  PREFIX,
  run,
  scratchFolder,
  succeeds,
  thisFile,
} from "./support/index.js";

const broker = await Broker.start(thisFile);
let prefixes = 0;

/** Records what cuffs send under a prefix of its own. It answers each id that `answers` allows. */
async function listen(t, answers = () => true, on = broker) {
  const prefix = `site-${++prefixes}`;
  const client = await on.connect(t);
  const heard = [];
  const receipt = (device, id) => client.publish(`${prefix}/cuff/${device}/receipt`, { ids: [id] });
  client.client.on("message", (topic, payload) => {
    const [, , device, leaf] = topic.split("/");
    const message = { device, leaf, arrived: Date.now(), ...JSON.parse(payload) };
    heard.push(message);
    if (message.receipt && message.last !== false && answers(message)) receipt(device, message.id);
  });
  await client.subscribe(["reading", "waveform", "status"].map((l) => `${prefix}/cuff/+/${l}`));
  return {
    client,
    prefix,
    receipt,
    heard,
    of: (leaf) => heard.filter((message) => message.leaf === leaf),
    args: ["--broker", on.url, "--prefix", prefix],
  };
}

const start = (t, input, args) =>
  new Child(t, built("cuff-node"), ["replay", "-", ...args], { input });
const replay = (t, input, args) => start(t, input, args).ended();

async function fails(ending, code, cause) {
  const result = await ending;
  assert.match(result.stderr, cause);
  assert.equal(result.code, code);
  return result;
}

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const table = (count) => `patient,t_s,sys\n${lines(count, (i) => `p${i % 3},${i},120`)}`;
const distinct = (messages) => new Set(messages.map(({ id }) => id)).size;

test("each patient's readings come from their own cuff, in order, and never from the future", async (t) => {
  const station = await listen(t);
  const file = "patient,t_s,sys,dia,temp_c\na,0,120,80,\na,2,0,0,36.6\nb,1,150,95,\n";
  const { stdout } = await succeeds(replay(t, file, [...station.args, "--speed", "4"]));
  assert.match(stdout, /3 readings from 2 cuffs/);

  const readings = station.of("reading");
  const first = Date.parse(readings[0].time);
  assert.deepEqual(
    readings.map((r) => [r.device, Date.parse(r.time) - first, r.sys, r.dia, r.temp]),
    [
      ["a", 0, 120, 80, undefined],
      ["b", 1000, 150, 95, undefined],
      ["a", 2000, 0, 0, 36.6],
    ],
  );
  await station.client.waitFor(`${station.prefix}/cuff/a/status`, ({ state }) => state === "off");
  for (const { time, arrived } of station.heard) assert.ok(Date.parse(time) <= arrived, time);
  const [on, off] = station.of("status").filter(({ device }) => device === "a");
  assert.equal(Date.parse(off.time) - Date.parse(on.time), 500);
});

test("a silent station gets a bounded window, and the rest once it answers", async (t) => {
  let awake = false;
  const station = await listen(t, () => awake);
  const child = start(t, table(2000), station.args);
  const repeated = () => station.of("reading").length > distinct(station.of("reading"));
  await child.until(repeated, "a repeat");
  const waiting = station.of("reading");
  assert.ok(distinct(waiting) <= 256 && waiting.length <= 260, `${waiting.length} were sent`);
  await child.printed(/0 of 2000 readings \(0%\)/);

  awake = true;
  await station.receipt(waiting[0].device, waiting[0].id);
  await succeeds(child.ended());
  assert.equal(distinct(station.of("reading")), 2000);
});

test("it outlasts a broker that starts late and is killed", async (t) => {
  const own = await Broker.start(t);
  let awake = false;
  const station = await listen(t, () => awake, own);
  await own.kill();
  const child = start(t, table(600), station.args);
  await child.printed(/waiting for the broker: Connection refused/);
  await own.start();
  await child.until(() => station.of("reading").length > 0, "a reading");
  await own.kill();
  station.heard.length = 0;
  awake = true;
  await own.start();
  await succeeds(child.ended());
  assert.equal(distinct(station.of("reading")), 600);
});

test("only the right cuff's receipt counts, and a failure says how to resume", async (t) => {
  const station = await listen(t, () => false);
  const child = start(t, table(3), station.args);
  await child.until(() => station.of("reading").length >= 3, "the readings");
  const sent = station.of("reading").slice(0, 3);
  await station.receipt("stranger", sent[0].id);
  await station.client.publish(`${station.prefix}/cuff/p1/receipt`, '{"ids":[7,null,""],');
  await station.receipt(sent[2].device, sent[2].id);
  await child.printed(/1 of 3 readings/);
  child.signal("SIGINT");
  const { stderr } = await fails(child.ended(), 1, /stopped\n.*1 of 3 readings confirmed/);

  const again = await listen(t);
  await succeeds(
    replay(t, table(3), [...again.args, "--start", stderr.match(/--start (\S+),/)[1]]),
  );
  const identity = ({ id, time }) => [id, time];
  assert.deepEqual(again.of("reading").slice(0, 3).map(identity), sent.map(identity));
});

test("with no station it gives up, unless told to expect none", async (t) => {
  const station = await listen(t, () => false);
  await fails(replay(t, table(2), [...station.args, "--timeout", "2"]), 1, /no receipt for 2 s/);
  station.heard.length = 0;
  const quiet = await succeeds(
    replay(t, table(900), [...station.args, "--no-receipts", "--quiet"]),
  );
  assert.equal(quiet.stdout + quiet.stderr, "");
  await station.client.waitFor(
    `${station.prefix}/cuff/p2/status`,
    () => distinct(station.of("reading").filter(({ receipt }) => !receipt)) === 900,
  );
});

test("a cuff trace goes as snippets, all of them again if no receipt comes", async (t) => {
  let attempts = 0;
  const station = await listen(t, () => ++attempts > 1);
  const pressure = (i) => 180 - i / 4;
  const row = (i) => `${i * 10};${pressure(i)}`.replace(".", ",");
  const file = Buffer.from(`\ufeffZeit;Druck\r\n${lines(250, row)}`, "utf16le");
  await succeeds(replay(t, file, [...station.args, "--device", "c7", "--mrn", "H-1"]));

  const snippets = station.of("waveform").slice(0, 6);
  assert.deepEqual(
    snippets.map(({ index, last }) => `${index} ${last}`),
    ["0 false", "100 false", "200 true", "0 false", "100 false", "200 true"],
  );
  for (const { device, signal, rate, derive, mrn, scale, index, samples } of snippets) {
    assert.deepEqual([device, signal, rate, derive, mrn], ["c7", "cuff", 100, true, "H-1"]);
    assert.equal(scale, 0.01);
    assert.deepEqual(
      samples,
      samples.map((_, i) => pressure(index + i) * 100),
    );
  }
  assert.equal(distinct(snippets), 1);
  assert.deepEqual(station.of("reading"), []);
});

test("a PPG strip in raw counts keeps its values, and brings its pulse", async (t) => {
  const station = await listen(t);
  const count = (i) => Math.round(2e6 + 1e5 * Math.sin((2 * Math.PI * 1.25 * i) / 50));
  await succeeds(replay(t, lines(1000, count), [...station.args, "--signal=ppg", "--rate=50"]));
  const [reading] = station.of("reading");
  assert.equal(reading.pulse, 75);
  const snippets = station.of("waveform").slice(0, 20);
  for (const { id, derive, scale, offset, index, samples } of snippets) {
    assert.deepEqual([id, derive, scale, samples.length], [reading.id, undefined, 10, 50]);
    assert.ok(samples.every((sample, i) => Math.abs(sample * 10 + offset - count(index + i)) <= 5));
  }
  assert.equal(snippets.at(-1).last, true);
});

test("a dated table keeps its dates, and a dry run needs no broker", async (t) => {
  const { stdout } = await succeeds(replay(t, "time,hr\n2024-03-01T08:15:00Z,61", ["--dry-run"]));
  const [topic, json] = stdout.split("\n")[1].split(" ");
  assert.equal(topic, `${PREFIX}/cuff/replay/reading`);
  assert.equal(JSON.parse(json).time, "2024-03-01T08:15:00Z");
});

test("a column that is not sent may change neither whose a reading is, nor when", async (t) => {
  for (const [file, cause] of [
    ["user_code,t_s,sys\na01,0,120\nb02,1,180", /line 3: "b02" seems to be a second person/],
    ["time,half,sys\n2024-03-01 08:15:00,PM,120", /line 2: "PM" is in a column that is not read/],
    ["date,time,sys\n2024-03-01,0710,120", /line 2: "0710" may be a time of day/],
  ])
    await fails(replay(t, file, ["--dry-run"]), 1, cause);
  const others = Array.from({ length: 30 }, (_, i) => `another column ${i}`);
  const file = `device,patient,name,date,t_s,sys,${others}\nc1,p1,A,2024-03-01,0,120\nc2,p2,B,,1,130`;
  const { stderr } = await succeeds(replay(t, file, ["--dry-run"]));
  assert.match(stderr, /not sent: "name", .*"another column 29", "patient"/);
});

test("bad files and options are refused before anything is sent", async (t) => {
  const station = await listen(t);
  const cases = [
    [`${table(500)}\np1,9,high`, [], 1, /line 502: "high" is not a number/],
    ["0,150\n0.01,x", [], 1, /line 2: "x" is not a number\n.*read as a recording/],
    ["t,ecg\n0,1\n0.01,2", ["--signal", "ppg"], 1, /its header says ecg/],
    ["PK\x03\x04", [], 1, /save it as CSV/],
    ["time,hr\n2999-01-01,60", [], 1, /in the future: give --start 2/],
    ["time,hr\n2019-01-01,60", [], 1, /before 2020/],
    [table(3), ["--device", "one"], 1, /would mix their patients/],
    [table(3), ["--speed", "0"], 2, /--speed must be a number from 0.01/],
    [table(3), ["--start", "2026-03-01 08:15"], 2, /with its zone/],
    [table(3), ["--device", "a/b"], 2, /--device must be/],
    [table(3), ["--prefix", "a/#"], 2, /--prefix must be/],
    [table(3), ["--prefix", "$SYS"], 2, /--prefix must be/],
    [table(3), ["--broker", "127.0.0.1"], 2, /--broker must be mqtt:/],
    [table(3), ["--broker", "mqtt://127.0.0.1:99999"], 2, /--broker must be mqtt:/],
    [table(3), ["--ca-file", "ca.pem"], 2, /needs an mqtts/],
    [table(3), ["--loud"], 2, /--loud is not an option/],
    [table(3), ["other.csv"], 2, /takes one FILE/],
  ];
  for (const [file, args, code, cause] of cases) {
    await fails(replay(t, file, [...station.args, ...args]), code, cause);
  }
  await fails(run(t, built("cuff-node"), ["replay", "absent.csv"]), 1, /absent.csv: No such file/);
  await station.client.publish(`${station.prefix}/cuff/barrier/status`, {});
  await station.client.waitFor(`${station.prefix}/cuff/barrier/status`);
  assert.equal(station.heard.length, 1);
});

test("over TLS it checks the broker's certificate and gives its password", async (t) => {
  const cwd = scratchFolder(t);
  const path = (name) => join(cwd, name);
  const [own, other] = [await certificate(t), await certificate(t)];
  await succeeds(run(t, "mosquitto_passwd", ["-c", "-b", "users", "c1", "two words"], { cwd }));
  writeFileSync(path("right"), "two words\r\n");
  writeFileSync(path("wrong"), "three words\n");
  const settings = `certfile ${own.cert}\nkeyfile ${own.key}
password_file ${path("users")}`;
  const { port } = await Broker.start(t, { anonymous: false, settings });
  const attempt = (host, ca, password, ...more) =>
    replay(t, table(1000), [
      ...["--broker", `mqtts://${host}:${port}`, "--ca-file", ca, "--no-receipts"],
      ...["--user", "c1", "--password-file", path(password), ...more],
    ]);

  await Promise.all([
    succeeds(attempt("127.0.0.1", own.cert, "right")),
    fails(attempt("127.0.0.1", own.cert, "wrong"), 1, /refused the user name or password/),
    fails(attempt("127.0.0.1", other.cert, "right", "--timeout=3"), 1, /certificate verify failed/),
    fails(attempt("localhost", own.cert, "right", "--timeout=3"), 1, /host name verification/),
  ]);
});
