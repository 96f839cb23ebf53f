// Importing and exporting CSV. The files are made up, in the manner of apps and spreadsheets.
import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  certificate,
  cuffd,
  iso,
  MINUTE,
  only,
  scratchFolder,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Europe/Berlin" });
const route = ({ id }, query = "") => `/patients/${id}/import?${query}`;
const upload = (patient, file, query) => ward.api.post(route(patient, query), Buffer.from(file));
const download = ({ id }, query = "") =>
  ward.api.request("GET", `/patients/${id}/export.csv?${query}`);
const brief = (r) => `${r.time} ${r.sys}/${r.dia} ${r.pulse}`;

async function imported(file, query) {
  const patient = await ward.admit({ device: null });
  const answer = await upload(patient, file, query);
  assert.deepEqual(answer.problems, [], String(file));
  return (await ward.readings(patient)).map(brief);
}

const ONE = "2024-07-15T18:05:00Z 131/84 66";
const manyRows = (count) =>
  `time,sys,dia\n${Array.from({ length: count }, (_, i) => `${iso(1e12 + (i >> 1) * MINUTE)},${120 + (i % 7)},80\n`).join("")}`;

test("a time is read in any usual spelling", async () => {
  for (const time of [
    "2024-07-15 20:05",
    "2024-07-15T18:05:00.000Z",
    "2024-07-15 14:05:00 -0400",
    "15.07.2024, 20.05 Uhr",
    "7/15/24 8:05 p.m.",
    "15-Jul-24 20:05",
    "Monday, July 15th, 2024 at 8:05\u202fPM",
    "Mon Jul 15 2024 19:05:00 GMT+0100 (British Summer Time)",
    "Mon Jul 15 20:05:00 CEST 2024",
    "lun. 15 juil. 2024 à 20h05",
    "15 de julio de 2024 20:05",
    "15 июля 2024 г., 20:05",
    "2024年7月15日(月) 午後8時05分",
    "2024. 7. 15. 오후 8:05",
    "20:05 15/07/2024",
    "202407152005",
    "2024-07-15_20-05-00",
    "1721066700",
    "1721066700000",
    "45488.8368055556",
    "令和6年7月15日 20時05分",
    "民國113年7月15日 下午8點05分",
    "24年7月15日 晚上8:05",
    "15.VII.2024 20,05",
    "２０２４／７／１５　２０：０５",
    "١٥/٠٧/٢٠٢٤ ٨:٠٥ م",
    "15/7/2024 8:05 μ.μ.",
    "15/07/2024 8:05 p. m.",
  ])
    assert.deepEqual(await imported(`Date,Sys,Dia,Pulse\n"${time}",131,84,66\n`), [ONE], time);
});

test("a time of day is read in any usual spelling, or its line is refused", async () => {
  const file = (time) => `Date,Time (UTC),BP\n2024-07-15,20:00,99/60\n2024-07-16,"${time}",131/84`;
  for (const [right, ...spellings] of [
    ["07:10", "7.10", "7,10", "0710", "710", "7h10", "7 h 10", "7u10", "7 Uhr 10", "kl. 7.10"],
    ["07:10", "7 : 10", "７：１０", "早上7点10分", "7:10a", "7h10m"],
    ["19:05", "19時05分", "19時 5分", "午後7:05", "下午 7:05", "晚7:05", "오후 7시 5분", "7.05pm"],
    ["19:05", "abends 7:05", "7:05 in the evening", "7:05 p"],
    ["19:30", "午後7時半", "晚上7点半"],
    ["12:00", "noon", "12 noon", "12pm", "中午12:00"],
    ["00:00", "midnight", "12 midnight", "12am"],
  ])
    for (const time of spellings)
      assert.equal((await imported(file(time)))[1].slice(11, 16), right, time);
  const patient = await ward.admit();
  for (const time of ["7.5", "7.75", "13:00 am", "晚上12:30", "7:10 öö"])
    assert.equal((await upload(patient, file(time), "dry_run=true")).rejected, 1, time);
});

test("the part of the day may stand in a column of its own, or in a heading", async () => {
  const both = ["2024-07-14T22:05:00Z 120/80 60", ONE];
  const file = (heading, am, pm) =>
    `Date,Time,${heading},BP,HR\n2024-07-15,12:05,${am},120/80,60\n2024-07-15,8:05,${pm},131/84,66`;
  for (const words of [
    ["AM/PM", "AM", "PM"],
    ["", "a.m.", "p.m."],
    ["A/P", "A", "P"],
    ["区分", "午前", "午後"],
    ["时段", "上午", "下午"],
    ["Time of day", "am", "Evening"],
  ])
    assert.deepEqual(await imported(file(...words)), both, `${words}`);
  for (const text of [
    "Date,Hour,Minute,Half,BP,HR\n2024-07-15,8,5,pm,131/84,66",
    "Date,Half,BP,HR\n2024-07-15 8:05,pm,131/84,66",
    "Date,AM time,AM BP,AM HR,PM time,PM BP,PM HR\n2024-07-15,,,,8:05,131/84,66",
    ",Morning,,,Evening,,\nDate,Time,BP,HR,Time,BP,HR\n2024-07-15,,,,8:05,131/84,66",
  ])
    assert.deepEqual(await imported(text), [ONE], text);
});

test("columns are found by their meaning", async () => {
  for (const file of [
    "Día;Hora;Sistólica;Diastólica;Pulsaciones\n15/07/2024;20:05;131;84;66",
    "Дата\tВремя\tВерхнее\tНижнее\tПульс\n15.07.2024\t20:05\t131\t84\t66",
    "日期,时间,收缩压,舒张压,心率\n2024/7/15,20:05,131,84,66",
    "Pulse pressure|Heart rate|Lower|Upper|When\n47|66 bpm|84 mmHg|131 mmHg|2024-07-15 20:05",
    "My log\nName,Simulated\n\n,Blood pressure,HR\n2024-07-15 20:05,131 / 84 mmHg,66",
    "sep=;\nDatum;Zeit;SYS (kPa);DIA (kPa);Puls\n15.07.2024;0,836805556;17,5;11,2;66,0",
    "Year,Month,Day,Time,SBP,DBP,PR\n2024,7,15,2005,131,84,66",
    "Date,Time of day,Time,Avg sys,Sys,Dia,Pulse\n2024-07-15,Evening,20:05,125,131,84,66",
    "createdAt,measuredAt,bpSystolic,bpDiastolic,heartRate\n2024-08-01 09:00,2024-07-15 20:05,131,84,66",
    "Date (dd/mm/yy),Zone,Sys,Dia,Pulse\n15/07/24 14:05,America/New_York,131,84,66",
    "Date,Time zone,Sys,Dia,Pulse\n2024-07-15 23:35,UTC+05:30,131,84,66",
    "Date,Sys,Dia,Pulse,,Average,128\n2024-07-15 20:05,131,84,66",
    "Date,Zone,Sys,Dia,Avg sys,Avg dia,Pulse\n2024-07-15 20:05,Amber,131,84,125,80,66",
    "Date,Sys,Dia,Average BP,Pulse\n2024-07-15 20:05,131,84,125/80,66",
    "Time (UTC),Sys,Dia,Pulse\n2024-07-15 18:05,131,84,66",
    "Date,Weight,Fat\n2024-07-16 08:00,90,30\n\nDate,Sys,Dia,Pulse\n2024-07-15 20:05,131,84,66",
    "Date,Blood pressure,,Pulse\n,Sys,Dia,\n2024-07-15 20:05,131,84,66",
    "Date,Sys,Dia,Pulse\ndd/mm/yyyy,mmHg,mmHg,bpm\n15/07/2024 20:05,131,84,66",
    Buffer.from("\ufeffDate Time SYS DIA Pulse\r\n2024-07-15  20:05 131 84 66\r\n", "utf16le"),
    Buffer.from(
      "Date;Systolique;Diastolique;Fréquence cardiaque\r15/07/2024 20:05;131;84;66",
      "latin1",
    ),
  ])
    assert.deepEqual(await imported(file), [ONE], String(file));
  assert.deepEqual(await imported("2024-07-15 20:05;66;131;84", "columns=date,pulse,sys,dia"), [
    ONE,
  ]);
});

test("a log with no rows yet is empty, not wrong", async () => {
  for (const file of ["Date,Sys,Dia", "Date,BP,Pulse"]) assert.deepEqual(await imported(file), []);
});

test("a diary may have two readings in a row, or give each date once", async () => {
  const both = ["2024-07-15T05:00:00Z 120/80 60", ONE];
  for (const file of [
    "Date,Time,Sys,Dia,Pulse,Time,Sys,Dia,Pulse\n2024-07-15,7:00,120,80,60,20:05,131,84,66",
    "Date,Time,Sys,Dia,Pulse\n2024-07-15,7:00,120,80,60\n,20:05,131,84,66",
    'Date,Sys,Dia,Pulse,Note\n2024-07-15 7:00,120,80,60,"unclosed\n2024-07-15 20:05,131,84,66,',
    'Date,Note,Sys,Dia,Pulse\n2024-07-15 7:00,"two\nlines",120,80,60\n2024-07-15 20:05,,131,84,66',
  ])
    assert.deepEqual(await imported(file), both, file);
});

test("the order of day and month is settled by the whole file, and never guessed", async () => {
  const file = (...dates) =>
    `Date,Sys,Dia\n${dates.map((date) => `${date} 12:00,120,80\n`).join("")}`;
  const day = async (...given) => (await imported(...given))[0].slice(0, 10);
  assert.equal(await day(file("03/04/2024", "13/05/2024")), "2024-04-03");
  assert.equal(await day(file("03/04/2024", "05/13/2024")), "2024-03-04");
  assert.equal(await day(file("03/04/2024"), "dates=mdy"), "2024-03-04");
  assert.deepEqual(await imported("Date,Time,BP,HR\n45488,0.25,120/80,60"), [
    "2024-07-15T04:00:00Z 120/80 60",
  ]);
  assert.equal(await day(file("04/04/2024")), "2024-04-04");
  assert.equal(await day(file("24/03/01", "24/03/09"), "dates=ymd"), "2024-03-01");
  const patient = await ward.admit();
  for (const [text, query, detail] of [
    [file("03.04.2024"), "", /cannot be told apart.*dates=dmy/],
    [file("13/04/2024", "04/13/2024"), "", /Some dates/],
    [file("24/03/01", "24/03/09"), "", /dates=ymd/],
    [file("03/04/2024", "13/04/2024"), "dates=mdy", /does not fit/],
    [file("03/04/2024"), "dates=us", /dates must be/],
    [file("March 4"), "", /No column holds dates/],
    ["2024-07-15,120,80", "", /columns=/],
    ["", "", /empty/],
    ["User,Date,BP\nA,2024-07-15,120/80\nB,2024-07-16,150/90", "", /person=/],
  ])
    await ward.api.refuses("POST", route(patient, query), Buffer.from(text), 422, detail);
  assert.deepEqual(await ward.readings(patient), []);
  assert.equal(
    await day("User,Date,BP\nA,2024-07-15,120/80\nB,2024-07-17,150/90", "person=B"),
    "2024-07-16",
  );
});

test("refused lines are named; a dry run and a second run add nothing; no alarm is raised", async () => {
  const patient = await ward.admit();
  const file = `Date,Sys,Dia,Zone
${iso(Date.now())},230,130
1999-01-05 08:00,120,80
1999-01-05 08:00,120,80

2024-02-30 08:00,120,80
2024-02-01 08:00,12o,80
2024-02-02 08:00,80,120
2999-01-01 08:00,120,80
2024-02-03 08:00,120,80,Mars/Olympus
2024-02-04 08:00,-,-
Date changed,see the nurse
2024-02-05 08:00,130,90`;
  const dry = await upload(patient, file, "dry_run=true");
  assert.deepEqual(await ward.readings(patient), []);
  assert.deepEqual(await upload(patient, file), { ...dry, dry_run: false });
  assert.deepEqual([dry.imported, dry.duplicates, dry.rejected, dry.skipped], [2, 1, 6, 2]);
  assert.match(
    dry.problems.map(({ line, reason }) => `${line} ${reason}`).join("\n"),
    /^6 .*not exist.*\n7 .*12o.*\n8 .*not above.*\n9 .*future.*\n10 .*Olympus.*\n12 .*header.*$/,
  );
  const [old] = await ward.readings(patient);
  assert.deepEqual([old.time, old.source], ["1999-01-05T07:00:00Z", "import"]);
  await ward.api.post(`/readings/${old.id}/void`, { reason: "wrong arm" });
  assert.equal((await upload(patient, file)).imported, 0);
  assert.deepEqual(await ward.alarms(patient), []);
});

test("an export imports back unchanged, and starts no cell with a formula", async () => {
  const [first, second] = [await ward.admit({ device: "-1-2" }), await ward.admit()];
  await ward.send(
    first.device,
    { id: "a", sys: 131, dia: 84, map: 97, pulse: 66, spo2: 96, temp: 37.1, resp: 16 },
    { id: "b", sys: 120, dia: 80, flags: ["loose_cuff", "irregular"] },
    { id: "c", sys: 121, dia: 80, pulse: 999 },
    { id: "d", pulse: 70 },
  );
  const { text, headers } = await download(first);
  assert.match(headers["content-type"], /^text\/csv/);
  assert.doesNotMatch(text, /(^|,)[-=+@]/m);
  assert.equal((await upload(first, text)).duplicates, 4);
  assert.equal((await upload(second, text)).imported, 4);
  const withoutOrigin = (csv) => csv.replace(/,(cuff|import),[^,]*/g, "");
  assert.equal(withoutOrigin((await download(second)).text), withoutOrigin(text));
  assert.equal((await download(first, "to=2020-01-01")).text.split("\n").length, 2);
});

test("live readings are taken in the midst of a long import, which exports whole", async () => {
  const [patient, live] = [await ward.admit(), await ward.admit()];
  const stored = async () => (await ward.api.get("/stats")).readings.accepted;
  const before = await stored();
  const importing = upload(patient, manyRows(20000));
  await until(async () => (await stored()) > before);
  await ward.send(live.device, { sys: 120, dia: 80 });
  assert.equal((await importing).imported, 20000);
  const { readings } = await ward.api.get(
    `/patients/${patient.id}/readings?from=${iso(1e12 + 9999 * MINUTE)}`,
  );
  assert.ok(only(await ward.readings(live)).id < readings.at(-1).id);
  const rows = (await download(patient)).text.trim().split("\n");
  assert.deepEqual([rows.length, new Set(rows).size], [20001, 20001]);
});

test("a station that is stopped during an import takes the rest afterwards", async (t) => {
  const own = await Ward.start(t);
  const patient = await own.admit();
  const send = () => own.api.request("POST", route(patient), Buffer.from(manyRows(10000)));
  const cut = send().catch(() => {});
  await until(async () => (await own.api.get("/stats")).readings.accepted);
  await own.restart();
  await cut;
  await send();
  assert.equal((await own.api.get("/stats")).readings.accepted, 10000);
});

test("cuffd import and cuffd export go through the running station", async (t) => {
  const patient = await ward.admit();
  const [input, output] = ["in.csv", "out.csv"].map((name) => join(scratchFolder(t), name));
  const command = (id, ...args) =>
    cuffd(t, [...args, "--patient", `${id}`, "--url", ward.url, "--state", ward.state]);
  writeFileSync(
    input,
    "Date,BP\n03/04/2024 12:00,120/80\n04/04/2024 12:00,high\n05/04/2024 12:00,121/80\n",
  );
  assert.match((await command(patient.id, "import", input)).stderr, /422.*dates=dmy/);
  const { code, stdout } = await command(patient.id, "import", input, "--dates", "dmy");
  assert.equal(code, 1);
  assert.match(stdout, /^line 3: .*high.*\n2 imported, 0 duplicates, 1 rejected/m);
  assert.match((await command(999999, "export", "--output", output)).stderr, /404/);
  assert.equal(existsSync(output), false);
  assert.equal((await command(patient.id, "export", "--output", output)).code, 0);
  assert.equal(statSync(output).mode & 0o777, 0o600);
  assert.match(readFileSync(output, "utf8"), /\n2024-04-03T10:00:00Z,120,80,/);
  assert.equal((await command(patient.id, "export")).stdout, readFileSync(output, "utf8"));
});

test("the commands check the station's certificate, and what they do is audited", async (t) => {
  const { cert, key } = await certificate(t);
  const settings = `[http]\ncertificate_file = ${cert}\nkey_file = ${key}\n`;
  const own = await Ward.start(t, { settings, ca: readFileSync(cert) });
  const patient = await own.admit();
  await own.api.post(route(patient), Buffer.from(manyRows(1)));
  const args = ["export", "--patient", `${patient.id}`, "--url", own.url, "--state", own.state];
  assert.match((await cuffd(t, args)).stderr, /certificate/);
  assert.match((await cuffd(t, [...args, "--ca-file", cert])).stdout, /,120,80,/);
  const actions = (await own.api.list("/audit")).map(({ action }) => action);
  assert.deepEqual(actions.slice(-3), ["import.started", "import.finished", "readings.exported"]);
});
