// Scanning a wristband, and turning limits off and on again.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  browserStart,
  button,
  gone,
  only,
  patientOpen,
  screenOpen,
  shows,
  thisFile,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);
const scan = (page, number) => page.keyboard.type(`${number}\n`);

test("a scanned wristband opens its patient, and presses no button", async (t) => {
  const near = await ward.admit({ mrn: "W 1/20" });
  const wanted = await ward.admit({ mrn: "W 1/2" });
  await ward.send(near.device, { sys: 210, dia: 95 });
  const page = await screenOpen(t, browser, ward);
  await page.getByRole("button", { name: /^Acknowledge Pressure high/ }).focus();
  await scan(page, "W 1/");
  await shows(page.locator(".toast"), "Nobody has the record number W 1/.");
  await scan(page, wanted.mrn);
  await page.waitForURL(`**/#/patients/${wanted.id}`);
  assert.equal(only(await ward.alarms(near)).acknowledged, null);

  await page.goto("/#/patients");
  await page.getByRole("searchbox").focus();
  await scan(page, near.mrn);
  await page.waitForURL(`**/#/patients/${near.id}`);
});

test("a scan chooses in a list of patients, and an unknown one leaves nobody chosen", async (t) => {
  const { device } = await ward.admit();
  const wanted = await ward.admit({ mrn: "L-1" });
  const page = await screenOpen(t, browser, ward, { path: "/#/cuffs" });
  await button(page, `Move: ${device}`).click();
  const dialog = page.getByRole("dialog");
  await scan(page, wanted.mrn);
  await shows(dialog.locator(".identity"), wanted.name);
  await scan(page, "L-2");
  await gone(dialog.locator(".identity"));
  assert.equal(await dialog.getByLabel("Patient").inputValue(), "");
});

test("turning a limit off asks first, and the profile's can be put back", async (t) => {
  const patient = await ward.admit();
  const low = async () => (await ward.api.get(`/patients/${patient.id}/limits`)).sys.low;
  const page = await patientOpen(t, browser, ward, patient);
  const form = page.getByRole("dialog", { name: "Alarm limits" });
  const question = page.getByRole("dialog", { name: "Turn this limit off?" });
  await button(page, "Limits").click();
  await form.getByLabel("Sys low").fill("");
  await assertAccessible(page);
  await button(form, "Save").click();
  await shows(question, new RegExp(`${patient.name}.*Sys low \\(90\\)`));
  await assertAccessible(page);
  await button(question, "Cancel").click();
  await shows(form.getByRole("alert"), "Nothing was saved");
  assert.equal(await low(), 90);
  await button(form, "Save").click();
  await button(question, "Turn off").click();
  await gone(form);
  assert.equal(await low(), null);

  await page.reload();
  await button(page, "Limits").click();
  await button(form, "Use the profile's limits").click();
  await shows(page.getByRole("dialog"), "Sys low from off to 90");
  await button(page, "Put back").click();
  await gone(form);
  assert.equal(await low(), 90);
});
