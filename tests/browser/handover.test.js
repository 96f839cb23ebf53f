// The handover list and its sheet, and notes wherever they are written.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  assertAccessible,
  assertFields,
  assertFitsWidth,
  browserStart,
  button,
  gone,
  HOUR,
  MINUTE,
  only,
  patientOpen,
  printed,
  rows,
  SIZES,
  screenOpen,
  shows,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const MARKUP = '<img src=x onerror="alert(1)"> & <b>bold</b>';
const WELL = { sys: 124, dia: 78, pulse: 72, spo2: 97, temp: 36.8, resp: 16 };
const SICK = { sys: 88, dia: 52, pulse: 118, spo2: 92, temp: 38.4, resp: 24 };

const notesOf = ({ id }) => ward.api.list(`/patients/${id}/notes`);
const noteAdd = ({ id }, text) => ward.api.post(`/patients/${id}/notes`, { text });
const observe = ({ id }, values) =>
  ward.api.post(`/patients/${id}/readings`, { oxygen: false, consciousness: "alert", ...values });
const handoverOpen = (t, name, options) =>
  screenOpen(t, browser, ward, { path: `/?ward=${name}#/handover`, ...options });
const rowOf = (page, { name }) => rows(page, "Handover").filter({ hasText: name });
const cell = (page, patient, label) => rowOf(page, patient).locator(`[data-label="${label}"]`);

async function bedsAre(page, beds) {
  const shown = () => rows(page, "Handover").locator(".bed").allTextContents();
  await until(async () => (await shown()).join() === beds.join(), `beds ${beds}`);
}

/** Bed 2 is well, 3 is due first and has no score, and 10 is the sickest. */
async function wardFill(name) {
  const admit = (bed, more) => ward.admit({ ward: name, bed, born: "1950-04-02", ...more });
  const [sick, well] = [await admit("10"), await admit("2")];
  const soon = await admit("3", { interval_min: 5 });
  await ward.send(
    well.device,
    { time: ago(10 * HOUR), sys: 151, dia: 70, pulse: 95 },
    { time: ago(30 * MINUTE), sys: 110, dia: 84 },
  );
  await observe(well, WELL);
  await observe(sick, SICK);
  await noteAdd(sick, "Earlier words");
  await noteAdd(sick, MARKUP);
  return { sick, well, soon };
}

test("the list has each patient's values, range, alarms and note, live and in three orders", async (t) => {
  const { sick, well, soon } = await wardFill("Elm");
  await ward.admit({ ward: "Oak", bed: "1" });
  const page = await handoverOpen(t, "Elm");
  await bedsAre(page, [2, 3, 10]);
  await shows(cell(page, well, "Pressure"), /124\/78.*110–151 \/ 70–84/);
  await shows(cell(page, sick, "NEWS2"), /^10, high risk/);
  await shows(cell(page, sick, "Open alarms"), /Not acknowledged.*Pressure low/);
  await shows(cell(page, sick, "Latest note"), MARKUP);
  await shows(cell(page, sick, "Latest note"), "1 more in this shift");
  assert.equal(await page.locator("main img").count(), 0);

  await page.getByLabel("Shift").selectOption("8");
  await shows(cell(page, well, "Pressure"), "110–124 / 78–84");
  await button(page, "Score").click();
  await bedsAre(page, [10, 2, 3]);
  await button(page, "Due time").click();
  await bedsAre(page, [3, 10, 2]);

  await ward.api.patch(`/patients/${well.id}/limits`, { sys: { low: null } });
  await shows(cell(page, well, "Patient"), "Limits off");
  await ward.send(soon.device, { sys: 85, dia: 50 });
  await shows(cell(page, soon, "NEWS2"), "at least 3");
  await button(page, "Score").click();
  await bedsAre(page, [10, 3, 2]);
  await ward.api.post(`/patients/${soon.id}/discharge`);
  await bedsAre(page, [10, 2]);
});

test("a complete score keeps its place when the cuff next measures", async (t) => {
  const patient = await ward.admit({ ward: "Yew", bed: "1" });
  await observe(patient, { ...SICK, time: ago(3 * HOUR) });
  await ward.send(patient.device, { sys: 124, dia: 78 });
  const page = await handoverOpen(t, "Yew");
  await shows(cell(page, patient, "Pressure"), "124/78");
  await shows(cell(page, patient, "NEWS2"), /^10, high risk/);
  await shows(cell(page, patient, "Due"), /Obs .* late/);
});

test("a later 3 in one part outranks a complete total of 4", async (t) => {
  const patient = await ward.admit({ ward: "Elder", bed: "1" });
  const four = { sys: 105, dia: 70, pulse: 95, spo2: 95, temp: 38.4, resp: 16 };
  await observe(patient, { ...four, time: ago(3 * HOUR) });
  const page = await handoverOpen(t, "Elder");
  await shows(cell(page, patient, "NEWS2"), /^4, low risk/);
  await ward.send(patient.device, { sys: 88, dia: 55, pulse: 70, spo2: 98, temp: 36.8 });
  await shows(cell(page, patient, "NEWS2"), /^(at least )?3/);
});

test("a note is written from the list, and one that is too long is kept for shortening", async (t) => {
  const patient = await ward.admit({ ward: "Ash", bed: "1" });
  const page = await handoverOpen(t, "Ash");
  await button(page, `Add note: ${patient.name}`).click();
  const dialog = page.getByRole("dialog");
  const box = dialog.getByLabel("Note");
  await shows(dialog, patient.name);
  await box.fill("é".repeat(252));
  await button(dialog, "Save note").click();
  assert.match(await box.evaluate((e) => e.validationMessage), /500 bytes, and this is 4 over/);
  await assertAccessible(page);
  await box.fill("Slept well\nWalked to the door");
  await button(dialog, "Save note").click();
  await shows(cell(page, patient, "Latest note"), "Walked to the door");
  assert.equal(only(await notesOf(patient)).text, "Slept well\nWalked to the door");
});

test("a note does not acknowledge what got worse while it was typed", async (t) => {
  const patient = await ward.admit({ ward: "Fir", bed: "1" });
  await ward.send(patient.device, { sys: 170, dia: 90 });
  const page = await handoverOpen(t, "Fir");
  await rowOf(page, patient).getByRole("button", { name: "Answer" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Note").fill("Doctor told");
  await ward.send(patient.device, { sys: 215, dia: 90 });
  await shows(cell(page, patient, "Open alarms"), "!!!");
  await button(dialog, "Acknowledge").click();
  await shows(dialog.getByRole("alert"), "has worsened");
  await shows(dialog.locator(".tag"), "!!!");
  assert.equal(only(await ward.alarms(patient)).acknowledged, null);
  await assertAccessible(page);

  await button(dialog, "Acknowledge").click();
  await gone(dialog);
  const alarm = only(await ward.alarms(patient));
  assert.equal(alarm.acknowledged.note, "Doctor told");
  assertFields(only(await notesOf(patient)), { text: "Doctor told", alarm: alarm.id });
  await shows(cell(page, patient, "Latest note"), `acknowledging ${alarm.title}`);
});

test("the alarm list takes a note on any page", async (t) => {
  const patient = await ward.admit({ ward: "Gum", bed: "1" });
  await ward.send(patient.device, { sys: 210, dia: 90 });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=Gum" });
  await button(page, "Answer with a note: Pressure high, Bed 1").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Note").fill("Doctor told");
  await button(dialog, "Acknowledge").click();
  await gone(dialog);
  assert.equal(only(await ward.alarms(patient)).acknowledged.note, "Doctor told");
});

test("the patient's page lists, adds and voids notes, and a viewer only reads", async (t) => {
  const patient = await ward.admit({ ward: "Box", bed: "1" });
  for (let index = 1; index <= 5; index++) await noteAdd(patient, `Note ${index}`);
  const page = await patientOpen(t, browser, ward, patient);
  const panel = page.getByRole("region", { name: "Notes" });
  await panel.getByLabel("New note").fill(MARKUP);
  await button(panel, "Save note").click();
  await shows(panel.locator("li").first(), MARKUP);
  assert.equal(await panel.getByLabel("New note").inputValue(), "");
  await button(panel, "Older notes").click();
  await shows(panel.locator("li").last(), "Note 1");
  await panel.getByRole("button", { name: "Void" }).first().click();
  await page.getByLabel("Reason").fill("Wrong patient");
  await button(page.getByRole("dialog"), "Void").click();
  await shows(panel.locator("s"), MARKUP);

  const { token } = await ward.api.post("/tokens", { name: "looker", role: "viewer" });
  const viewer = await handoverOpen(t, "Box", { token });
  await shows(cell(viewer, patient, "Latest note"), "Note 5");
  assert.equal(await rowOf(viewer, patient).getByRole("button").count(), 0);
});

test("the sheet has the chosen ward in the chosen order, with headings on every page", async (t) => {
  const { sick } = await wardFill("Bay");
  const elsewhere = await ward.admit({ ward: "Other", bed: "1" });
  for (let bed = 11; bed <= 30; bed++)
    await noteAdd(await ward.admit({ ward: "Bay", bed: `${bed}` }), `${"word ".repeat(90)}end`);
  await ward.send("stray", { sys: 120, dia: 80 });
  const page = await handoverOpen(t, "Bay");
  await button(page, "Score").click();
  const sheets = await printed(page, "A4");
  assert.ok(sheets.length > 1);
  for (const sheet of sheets)
    assert.match(sheet, /NEWS2.*Latest note.*Handover: Bay · Printed by/s);
  const text = sheets.join();
  assert.match(sheets[0], new RegExp(`Unassigned.*${sick.name}.*88.*/52.*124/78.*110–151`, "s"));
  assert.equal(text.match(/\bend\b/g).length, 20);
  assert.match(text, /<img src=x/);
  assert.doesNotMatch(text, new RegExp(`${elsewhere.name}\\b|Add note|Sort by`));
});

test("it fits and is accessible at every size, in both themes", async (t) => {
  const { sick, well } = await wardFill("Lime");
  await ward.api.patch(`/patients/${well.id}`, { name: "W".repeat(100), bed: "Side-room-12" });
  await noteAdd(well, "x".repeat(500));
  const page = await handoverOpen(t, "Lime");
  await shows(cell(page, sick, "Latest note"), MARKUP);
  for (const colorScheme of ["light", "dark"])
    for (const size of [...Object.values(SIZES), { width: 1216, height: 768 }]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize(size);
      await page.locator(`[data-theme="${colorScheme}"]`).waitFor();
      await assertFitsWidth(page, "html, main, .handover td");
      await assertAccessible(page);
    }
});
