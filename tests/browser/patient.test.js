// The page about one patient, and finding them once they have left.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  act,
  ago,
  assertFields,
  browserStart,
  button,
  cuffTopic,
  DAY,
  exported,
  figure,
  gone,
  historyImport,
  MINUTE,
  only,
  patientOpen,
  printed,
  rows,
  screenOpen,
  shows,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

test("a nurse's actions reach the station", async (t) => {
  const patient = await ward.admit();
  const path = `/patients/${patient.id}`;
  const page = await patientOpen(t, browser, ward, patient);
  await act(page, "Limits", { "Sys high": "150", "Pulse low": "45" });
  const limits = await ward.api.get(`${path}/limits`);
  assert.deepEqual([limits.sys.high, limits.pulse.low], [150, 45]);
  await act(page, "Monitoring", {
    "Minutes between measurements": "20",
    "Alarm on NEWS2": { label: "Always, on a cuff's values too" },
  });
  assertFields(await ward.api.get(path), { interval_min: 20 });
  assertFields(await ward.api.get(`${path}/monitoring`), { news2_alarm: true });
  await button(page, "Enter observations").click();
  await page.getByLabel("Temp, °C").fill("37.4");
  await page.getByLabel("Breathing").selectOption("Oxygen");
  await button(page, "Save").click();
  await button(page, "Done").click();
  assertFields(only(await ward.readings(patient)), { temp: 37.4 });
  await shows(figure(page, "NEWS2"), "≥ 2");

  for (const [start, action, words, end] of [
    ["Pause alarms", "Pause", "Alarms paused until", "Resume alarms"],
    ["Mark as away", "Mark as away", "Away until", "Mark as back"],
  ]) {
    await act(page, start, { Reason: "X-ray" }, action);
    await shows(page.locator(".callout"), words);
    await button(page, end).click();
    await gone(page.locator(".callout"));
  }
  await button(page, "Enter observations").click();
  await page.getByLabel("Sys, mmHg").fill("1200");
  await page.getByLabel("Dia, mmHg").fill("80");
  await button(page, "Save").click();
  await shows(page.getByRole("dialog").getByRole("alert"), /sys/i);
  await button(page, "Cancel").click();

  await button(page, "Measure now").click();
  await shows(page.locator(".toast"), `Cuff ${patient.device} did not answer`);

  await button(page, "Import CSV").click();
  const buffer = Buffer.from(`time,sys,dia\n${ago(DAY / 2)},131,83\n`);
  await page
    .getByLabel("CSV file")
    .setInputFiles({ name: "log.csv", mimeType: "text/csv", buffer });
  await button(page, "Check the file").click();
  await shows(figure(page.getByRole("dialog"), "New"), "1");
  assert.equal((await ward.readings(patient)).length, 1);
  await button(page, "Import").click();
  await shows(rows(page, "Readings"), "131/83");
});

test("an import's preview shows every column, and all that is left out", async (t) => {
  const patient = await ward.admit();
  const page = await patientOpen(t, browser, ward, patient);
  const spoilt = Array.from({ length: 12 }, (_, i) => `a1,2024-07-${10 + i},m,131,83,7o,<b>x</b>`);
  const file = ["Code,Date,Time,Sys,Dia,Pulse,Mood", ...spoilt, "b2,2024-07-01,e,180,99,70,"];
  await button(page, "Import CSV").click();
  await page
    .getByLabel("CSV file")
    .setInputFiles({ name: "log.csv", mimeType: "text/csv", buffer: Buffer.from(file.join("\n")) });
  await button(page, "Check the file").click();
  const dialog = page.getByRole("dialog");
  await shows(dialog.getByRole("alert"), /more than one person/);
  await page.getByLabel("Whose rows").fill("a1");
  await button(page, "Check the file").click();
  await shows(figure(dialog, "Values dropped"), "12");
  assert.equal(await dialog.evaluate((element) => element.scrollTop), 0);
  assert.deepEqual(await rows(dialog, "Columns").allTextContents(), [
    "CodePersona1",
    "DateDate2024-07-10 · 2024-07-11 · 2024-07-12",
    "TimeIgnoredm",
    "SysSystolic131",
    "DiaDiastolic83",
    "PulsePulse7o",
    "MoodIgnored<b>x</b>",
  ]);
  await shows(dialog, /Line 2 and 11 more. The column "Time" was not understood/);
  await shows(dialog, /Line 13: Pulse "7o" is not a number/);
  await button(page, "Import").click();
  await shows(page.locator(".toast"), "Readings imported: 12.");
});

test("a discharged patient keeps their record, and is offered no monitoring", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  const page = await patientOpen(t, browser, ward, patient);
  await button(page, "Limits").waitFor();
  await ward.api.post(`/patients/${patient.id}/discharge`, {});
  await shows(page.locator(".record-head"), "Discharged");
  await gone(button(page, "Limits"));
  await shows(rows(page, "Readings"), "124/77");
});

test("a latest value beyond a limit is marked by sign and colour", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 170, dia: 90, pulse: 35, spo2: 90 });
  const page = await patientOpen(t, browser, ward, patient);
  await shows(page.locator('.present [data-priority="medium"]'), "170/90 (117)▲");
  await shows(page.locator('.present [data-priority="high"]'), "35▼");
  await shows(figure(page, "SpO₂"), /^90$/);
});

test("a whole stay is run from the patient's page", async (t) => {
  const patient = await ward.admit({ device: null, mrn: "H-5" });
  const path = `/patients/${patient.id}`;
  const page = await patientOpen(t, browser, ward, patient);
  await act(page, "Assign cuff", { Cuff: "spare" }, "Assign");
  await button(page, "Measure now").click();
  const { id } = await ward.mqtt.waitFor(cuffTopic("spare", "command"), (c) => c.do === "measure");
  const taken = { state: "measuring", command: id, answer: "taken" };
  await ward.publish("spare", taken, { leaf: "status" });
  await shows(page.getByRole("status"), "Cuff spare is measuring");
  await act(page, "Move or edit", { Bed: "7" });
  assertFields(await ward.api.get(path), { bed: "7", devices: ["spare"] });
  await act(page, "Discharge", {}, "Discharge");
  await act(page, "Readmit", { Bed: "9" }, "Admit");
  assertFields(await ward.api.get(path), { bed: "9", discharged: null });
});

test("a viewer can read, export and print, and is offered no change", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  const { token } = await ward.api.post("/tokens", { name: "visitor", role: "viewer" });
  const page = await patientOpen(t, browser, ward, patient, { token });
  const offered = () => page.locator(".record-head button, .present button").allTextContents();
  await shows(rows(page, "Readings"), "124/77");
  assert.deepEqual(await offered(), ["Export CSV", "Print"]);
  assert.match(only(await exported(page)), /124,77/);
  assert.match((await printed(page, "A4")).join(), /124\/77.*Printed by visitor/s);
  await rows(page, "Readings").getByRole("link").click();
  await shows(page.locator("main"), "No waveform");
  assert.deepEqual(await offered(), ["Print"]);
  assert.match(only(await printed(page, "A4")), /124\/77.*Printed by visitor/s);
});

test("a period's report has all its readings, and names the patient on every sheet", async (t) => {
  const patient = await ward.admit({ name: 'Simulated "R" \\', born: "1950-04-02", mrn: "H-88" });
  await historyImport(
    ward,
    patient,
    Array.from({ length: 120 }, (_, i) => `${ago((i + 1) * 10 * MINUTE)},127,79`),
  );
  const page = await patientOpen(t, browser, ward, patient);
  await page.getByLabel("Remarks").fill("For the ward round");
  for (const paper of ["A4", "Letter"]) {
    const sheets = await printed(page, paper);
    assert.ok(sheets.length > 2);
    for (const [i, sheet] of sheets.entries()) {
      const foot = sheet.trim().split("\n").at(-1).replace(/\s+/g, " ");
      assert.equal(
        foot,
        `${patient.name} · Born 2 Apr 1950 · H-88 · No bed ${i + 1}/${sheets.length}`,
      );
    }
    assert.equal(sheets.join().match(/127\/79/g).length, 120);
    assert.match(sheets.at(-1), /For the ward round/);
  }
});

test("a discharged patient is found by paging, name or record number, and printed", async (t) => {
  const patient = await ward.admit({ name: "Simulated Zoë Left", mrn: "Z-901" });
  await ward.send(patient.device, { sys: 126, dia: 78 });
  const later = await Promise.all(Array.from({ length: 50 }, () => ward.admit({ device: null })));
  for (const { id } of [patient, ...later]) await ward.api.post(`/patients/${id}/discharge`, {});
  await ward.admit({ name: "Simulated Zoe Here" });
  const page = await screenOpen(t, browser, ward, { path: "/#/patients" });
  await page.getByRole("link", { name: "Discharged" }).click();
  await button(page, "Older").click();
  await shows(rows(page, "Discharged"), patient.name);

  const search = page.getByRole("searchbox");
  const found = async (names) => {
    const shown = () => rows(page, "found").getByRole("link").allTextContents();
    await until(async () => `${await shown()}` === `${names}`, `${names}`);
  };
  await search.fill("zoe");
  await found(["Simulated Zoe Here", patient.name]);
  await search.fill("nobody & nothing");
  await shows(page.locator(".state:visible"), "Nobody matches");
  await search.fill("z-901");
  await found([patient.name]);
  await page.getByRole("link", { name: patient.name }).click();
  assert.match((await printed(page, "A4")).join(), /Zoë Left.*Discharged.*126\/78/s);
  await page.goBack();
  await found([patient.name]);
});

test("an old stay opens on that stay, not on an empty today", async (t) => {
  const patient = await ward.admit();
  await historyImport(ward, patient, [`${ago(104 * DAY)},141,88`, `${ago(DAY / 2)},120,70`]);
  await ward.api.post(`/patients/${patient.id}/discharge`, {});
  const json = { ...patient, admitted: ago(105 * DAY), discharged: ago(100 * DAY) };
  const prepare = (context) =>
    context.route(`**/api/v1/patients/${patient.id}`, (route) => route.fulfill({ json }));
  const page = await patientOpen(t, browser, ward, patient, { prepare });
  await shows(rows(page, "Readings"), "141/88");
  assert.equal(await rows(page, "Readings").count(), 1);
});
