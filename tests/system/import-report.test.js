// An import never mixes people, and says how it read the file. All files are made up.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cuffd, only, scratchFolder, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "UTC" });
const route = ({ id }, query = "") => `/patients/${id}/import?${query}`;
const anyone = await ward.admit({ device: null });
const trial = (file, query = "") =>
  ward.api.post(route(anyone, `dry_run=true&${query}`), Buffer.from(file));
const refused = (file, query, detail) =>
  ward.api.refuses("POST", route(anyone, `dry_run=true&${query}`), Buffer.from(file), 422, detail);
const uses = ({ columns }) => columns.map(({ heading, taken_as }) => `${heading}=${taken_as}`);
const notices = (answer) => answer.notices.map(({ line, text }) => `${line} ${text}`).join("\n");
const problems = (answer) => answer.problems.map(({ line, reason }) => `${line} ${reason}`);

async function imported(file, query) {
  const patient = await ward.admit({ device: null });
  const answer = await ward.api.post(route(patient, query), Buffer.from(file));
  return { ...answer, readings: await ward.readings(patient) };
}

/** A log whose first or last column has that heading and those cells. */
function log(heading, cells, first = false) {
  const row = (own, rest) => (first ? `${own};${rest}` : `${rest};${own}`);
  const rows = cells.map((cell, i) => row(cell, `2024-07-1${i} 08:00;12${i};80`));
  return [row(heading, "Date;Sys;Dia"), ...rows].join("\n");
}

test("a column that is headed as an identity, and varies, refuses the file", async () => {
  const headings = `user_code,PatientID,Pat.-Nr.,Subject,Full name,Nachname,Nom du patient,Paciente,
    NHS number,Bed,Sex,Date of birth,Użytkownik,Пациент,ΑΣΘΕΝΗΣ,患者番号,姓名,ユーザー,사용자,ID,Code,
    Device user,Ward/Bed`;
  for (const heading of headings.split(/,\s*/)) {
    await refused(log(heading, ["1", "2", "1"]), "", /more than one person.*line 3 "2"/);
    assert.equal((await trial(log(heading, ["1", "2", "1"]), "person=1")).imported, 2, heading);
    assert.equal(uses(await trial(log(heading, ["1", "1"])))[3], `${heading}=person`);
  }
});

test("so does one that holds identities, whatever its heading", async () => {
  for (const heading of ["Ki", ""])
    for (const cells of [
      ["a01", "b02"],
      ["H-1001", "H-1002"],
      ["4830021", "1193007"],
      ["Simulated One", "Two, Simulated"],
      ["one@example.org", "two@example.org"],
      ["User 1", "User 2"],
      ["Mother", "Father"],
      ["mum", "dad", "mum"],
      ["A", "B"],
      ["Sam", "Simulated", "Sam"],
    ])
      await refused(log(heading, cells), "", /more than one person/);
  await refused(log("Ki", ["Mother", "Father"], true), "", /more than one person/);
  await refused(log("Ki", ["101", "102", "101"], true), "", /more than one person/);
  await refused(log("Age", ["34", "71"]), "", /more than one person/);
  for (const file of [log("Ki", ["Mother", "", "Father"]), log("Ki", ["1", "1", "2"], true)])
    assert.match(notices(await trial(file)), /"Ki".*tells people apart/);
  await refused(log("ID", ["4711", "1093"]), "", /more than one person/);
  await refused("a01,2024-07-15,120,80\nb02,2024-07-16,150,90", "columns=,date,sys,dia", /=1$/);
  await refused(log("User", ["a", "b"]), "columns=date,sys,dia,other", /more than one person/);
});

test("what merely varies does not, and a wrong guess can be overruled", async () => {
  for (const [heading, cells, first] of [
    ["_id", ["41", "42", "45"], true],
    ["id", ["3f2b8c1e-7d4a-4f60-9b1a-0c5d2e8f7a11", "9a1c7e52-0b3d-4c8e-a6f4-5e2d1b0c9f22"]],
    ["Patient position", ["Sitting", "Lying"]],
    ["Age", ["70", "71"]],
    ["Device name", ["c1", "c2"]],
    ["Nurse", ["Simulated One", "Simulated Two"]],
    ["Room temperature", ["20", "21"]],
    ["Wo", ["Left Arm", "Right Arm"]],
    ["Wo", ["L", "R", "L"]],
    ["Wo", ["Y", "N"]],
    ["Wo", ["181", "179"]],
    ["Wo", ["Coffee", "", "Walk"]],
    ["Wo", ["Tired", "slept badly after a late meal"]],
    ["Wt", ["Mon", "Tue"], true],
    ["Name", ["Zoë Simulated", "zoe simulated", ""]],
  ])
    assert.equal((await trial(log(heading, cells, first))).imported, cells.length, heading);
  for (const query of ["ignore=bed", "ignore=x,4"])
    assert.equal(uses(await trial(log("Bed", ["1", "2"]), query))[3], "Bed=ignored");
});

test("people are told apart across tables, by lines between them, and by any one column", async () => {
  const [one, two] = ["2024-07-15 08:00,120/80", "2024-07-16 08:00,180/99"];
  for (const [file, person] of [
    [`Patient: A\nDate,BP\n${one}\nPatient: B\nDate,BP\n${two}`, "B"],
    [`Name,A\nDate,BP\n${one}\nName,B\n${two}`, "B"],
    [`User 1\nDate,BP\n${one}\n\nUser 2\nDate,BP\n${two}`, "2"],
    [`Mother\nDate,BP\n${one}\n\nSimulated Two,\nDate,BP\n${two}`, "Simulated Two"],
    [`User,Date,BP\nA,${one}\nDate,BP,user\n${two},B`, "b"],
    [`Name,MRN,Date,BP\nA,7,${one}\nA,8,${two}`, "8"],
    [`Who,Date,BP\nUser: A,${one}\nUser: B,${two}`, "User: B"],
  ]) {
    await refused(file, "", /more than one person/);
    const answer = await imported(file, `person=${encodeURIComponent(person)}`);
    assert.equal(only(answer.readings).sys, 180, file);
    assert.match(notices(answer), /do not name .* were left out/);
    await refused(file, "person=C", /No reading in the file names "C"/);
  }
  await refused(`Name,MRN,Date,BP\nA,7,${one}\nA,8,${two}`, "person=A", /"MRN" is "7"/);
  for (const [first, second, query] of [
    ["July", "August"],
    ["Left arm", "Right arm"],
    ["Blood Pressure Log", "Holiday"],
    ["Town", "Country", "ignore=caption"],
  ]) {
    const file = `${first}\nDate,BP\n${one}\n${second}\nDate,BP\n${two}`;
    assert.equal((await trial(file, query)).imported, 2, file);
  }
});

test("every column is accounted for, even one without a heading", async () => {
  const answer = await imported(
    "Date,Time,RR,BP,HR,Pulse,Avg sys,Zzz\n2024-07-15,08:00,28,132/84,88,90,130,,stray",
  );
  assert.deepEqual(uses(answer), [
    ...["Date=date", "Time=time", "RR=resp", "BP=sys/dia", "HR=pulse"],
    ...["Pulse=ignored", "Avg sys=ignored", "Zzz=ignored", "=ignored"],
  ]);
  assert.deepEqual(answer.columns.at(-1).samples, ["stray"]);
  assert.equal(only(answer.readings).resp, 28);
  assert.equal(uses(await trial("Datum,RR\n2024-07-15,132/84"))[1], "RR=sys/dia");
  assert.match(notices(await trial(`Date,BP\n2024-07-15,132/84${",".repeat(200)}x`)), /128th/);
});

test("each value that is dropped is listed, and costs no other", async () => {
  const answer = await imported(`Date,Time,AM/PM,Sys,Dia,Pulse,Temp,IHB
2024-07-10,8:00,am,.121,76,81
2024-07-11,8:00,am,12o,80
2024-07-12,8:00,am,120,80,7o,98.6
2024-07-13,8:00,am,120,80,refused,-,maybe
2024-07-14,lunch,,120,80
2024-07-15,8:00,?,120,80`);
  assert.deepEqual([answer.imported, answer.rejected, answer.dropped], [5, 1, 8]);
  assert.deepEqual(
    problems(answer).map((problem) => problem.replace(/ [^"]*("[^"]*").*/, " $1")),
    ['2 ".121"', '2 "76"', '3 "12o"', '4 "7o"', '4 "98.6"', '5 "refused"', '5 "maybe"'].concat(
      '6 "lunch"',
      '7 "?"',
    ),
  );
});

test("a time of day that is missing or in doubt gets a notice", async () => {
  for (const [file, notice] of [
    ["date,time,BP\n2024-07-15,m,120/80\n2024-07-15,e,150/90", /^2 .*"time" was not understood/],
    ["date,AM/PM,BP\n2024-07-15,AM,120/80\n2024-07-15,PM,150/90", /^2 .*"AM\/PM" was not/],
    ["date,time,BP\n2024-07-15,7:00,120/80\n2024-07-15,,150/90", /^3 .*filed at midnight/],
    ["date,BP\n2024-07-15 7:00,120/80\n2024-07-15 ös 8:00,150/90", /^3 A word before the time/],
  ]) {
    const answer = await trial(file);
    assert.equal(answer.imported, 2);
    assert.match(notices(answer), notice);
  }
});

test("marks for a beat, movement and the cuff's fit become flags", async () => {
  for (const [headings, fine, beat, moved, loose] of [
    ["不規則脈波,身體晃動,壓脈帶檢查", "未偵測,未偵測,確定", "已偵測,,", ",已偵測,", ",,不良"],
    ["不規則脈波検出,体動検出,ぴったり巻き", "未検出,未検出,OK", "検出,,", ",検出,", ",,NG"],
    ["IHB,Body movement,Cuff fit", "Not detected,No,Yes", "Detected,,", ",Yes,", ",,Not OK"],
    ["Arrhythmie,Bewegung,Loose cuff", "nicht erkannt,0,0", "erkannt,,", ",X,", ",,TRUE"],
  ]) {
    const rows = [fine, beat, moved, loose].map((marks, i) => `2024-07-1${i},120/80,${marks}`);
    const { readings, problems } = await imported(`Date,BP,${headings}\n${rows.join("\n")}`);
    assert.deepEqual(problems, []);
    assert.deepEqual(
      readings.map(({ flags }) => `${flags}`),
      ["", "irregular", "movement", "loose_cuff"],
    );
  }
});

test("named columns overrule the file's own header", async () => {
  const answer = await imported(
    "Log\nday,bp1,bp2,kg\n14/01/2025,141,86,80.1",
    "columns=date,sys,dia",
  );
  assert.deepEqual(uses(answer), ["day=date", "bp1=sys", "bp2=dia", "kg=ignored"]);
  assert.deepEqual([answer.problems, only(answer.readings).sys], [[], 141]);
});

test("a table of something else is skipped, and never read as pressures", async () => {
  const file = (header) => `Date,Sys,Dia\n2024-07-15 8:00,124,78\n${header}\n2024-07-16 8:00,70,23`;
  const known = await trial(file("Date,Weight,BMI"));
  assert.deepEqual([known.imported, known.problems], [1, []]);
  assert.match(notices(known), /^3 .*table.*skipped/);
  assert.deepEqual(uses(known).slice(3), ["Date=ignored", "Weight=ignored", "BMI=ignored"]);
  const strange = await trial(file("Dyddiad,Pwysau,Mynegai"));
  assert.equal(strange.imported, 1);
  assert.match(only(problems(strange)), /^3 .*header/);
});

test("cuffd import prints all of it, and fails if a value was dropped", async (t) => {
  const path = join(scratchFolder(t), "log.csv");
  const flags = ["--patient", `${anyone.id}`, "--url", ward.url, "--state", ward.state];
  function command(file) {
    writeFileSync(path, file);
    return cuffd(t, ["import", path, "--dry-run", "--ignore", "Bed", ...flags]);
  }
  const { code, stdout } = await command(
    "Date,BP,HR,Bed\n2024-07-15,120/80,700,1\n2024-07-16,121/80,,\x9b2",
  );
  assert.equal(code, 1);
  assert.match(stdout, /2 "BP": sys\/dia \(120\/80 \| 121\/80\)\n.*\n.*"Bed": ignored \(1 \| +2\)/);
  assert.match(stdout, /notice, line 2 and 1 more: .*midnight.*\nline 2: Pulse "700".*dropped/);
  assert.equal((await command("Date,BP\n2024-07-15,120/80\nDate,Weight\n2024-07-15,70")).code, 0);
});
