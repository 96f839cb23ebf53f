// A quieter ward on the dashboard: its choices, its marks, suggested limits and the alarm report.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  act,
  ago,
  alarmOf,
  assertAccessible,
  assertFitsWidth,
  browserStart,
  button,
  exported,
  gone,
  MINUTE,
  patientOpen,
  printed,
  rows,
  SIZES,
  screenOpen,
  shows,
  thisFile,
  tileOf,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);
const { api } = ward;

async function choicesPath(name) {
  const { wards } = await api.get("/wards");
  return `/wards/${wards.find((one) => one.name === name).id}/quiet`;
}

/** A patient on a ward with these choices, until the test ends. */
async function admitted(t, name, choices, bed = "1") {
  const patient = await ward.admit({ ward: name, bed });
  await api.patch(await choicesPath(name), choices);
  t.after(async () => {
    await acknowledged(patient);
    await api.post(`/patients/${patient.id}/discharge`, {});
  });
  return patient;
}

async function acknowledged(patient) {
  for (const { id, acknowledged } of await ward.alarms(patient, { open: true }))
    if (!acknowledged) await api.post(`/alarms/${id}/ack`, {});
}

/** One for whom a systolic limit of 173 is suggested. */
async function steady(t, name, bed) {
  const patient = await admitted(t, name, { suggest: true }, bed);
  const values = [168, 150, 164, 150, 166, 150, 163];
  const readings = values.map((sys, i) => ({ sys, time: ago((7 - i) * 20 * MINUTE) }));
  await ward.send(patient.device, ...readings);
  return patient;
}

const limitOf = async ({ id }) => (await api.get(`/patients/${id}/limits`)).sys.high;
const offerOf = (page, patient) =>
  alarmOf(page, patient).getByRole("button", { name: /Suggested/ });

/** Accepts, and again if that was refused for coming before anyone could have read it. */
async function accept(page) {
  const dialog = page.getByRole("dialog");
  await until(async () => {
    await button(dialog, "Accept").click();
    await gone(page.locator("form[aria-busy]"));
    return !(await dialog.getByText("only just opened").count());
  }, "an acceptance that is heard");
}

test("an administrator makes a ward's choices, and leaves another's change alone", async (t) => {
  await admitted(t, "Ash", { rest_min: 90 });
  const page = await screenOpen(t, browser, ward, { path: "/#/admin?quiet" });
  await shows(rows(page, "Choices for fewer alarms"), "90 minutes");
  await assertAccessible(page);
  await page.setViewportSize(SIZES.phone);
  await assertFitsWidth(page);
  const path = await choicesPath("Ash");
  await api.patch(path, { suggest: true });
  await act(page, "Change: Ash", { Confirming: { label: "On" } });
  const expected = { confirm: true, rest_min: 90, suggest: true, close_watch: false };
  assert.deepEqual(await api.get(path), expected);
});

test("a first breach shows silently, and the second sounds", async (t) => {
  const patient = await admitted(t, "Beech", { confirm: true });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=Beech" });
  await ward.send(patient.device, { sys: 165, dia: 85 });
  await shows(alarmOf(page, patient), "Measuring again");
  await shows(tileOf(page, patient), "Measuring again");
  await assertAccessible(page);
  assert.equal(await page.locator(".calling").count(), 0);
  assert.deepEqual(await page.evaluate(() => globalThis.pulses), []);
  await ward.send(patient.device, { sys: 166, dia: 85 });
  await gone(page.getByText("Measuring again").first());
  await page.waitForFunction(() => globalThis.pulses.length > 0);
});

test("close watching shows on the tile, and a nurse stops it", async (t) => {
  const patient = await admitted(t, "Cedar", { close_watch: true });
  await ward.send(patient.device, { sys: 210, dia: 95 });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=Cedar" });
  await shows(tileOf(page, patient), "Close watch");
  await page.goto(`/?ward=Cedar#/patients/${patient.id}`);
  await shows(page.locator(".callout"), "every 5 minutes");
  await act(page, "Stop watching closely", {}, "Stop");
  await gone(page.getByText("Watching closely."));
});

test("a suggestion on an alarm is previewed, and accepted as shown for that patient", async (t) => {
  const [other, patient] = [await steady(t, "Elm", "1"), await steady(t, "Elm", "2")];
  const page = await screenOpen(t, browser, ward, { path: "/?ward=Elm", viewport: SIZES.phone });
  await offerOf(page, patient).click();
  const dialog = page.getByRole("dialog");
  await shows(dialog, patient.name);
  await shows(dialog, "Sys high limit from 160 to 173 mmHg");
  await shows(dialog, "would have sounded 0 times instead of 4");
  assert.equal(await dialog.locator("circle.spared").count(), 4);
  await assertAccessible(page);
  await assertFitsWidth(page, "html, dialog");
  await acknowledged(other);
  await ward.send(patient.device, { sys: 170 });
  assert.equal((await api.get(`/patients/${patient.id}/limits/suggested`)).limits.sys.high, 175);
  await accept(page);
  assert.deepEqual([await limitOf(other), await limitOf(patient)], [160, 173]);
});

test("a slow preview never opens in the place of the one asked for since", async (t) => {
  const [slow, meant] = [await steady(t, "Fir", "1"), await steady(t, "Fir", "2")];
  const page = await screenOpen(t, browser, ward, { path: "/?ward=Fir" });
  const held = new Map();
  await page.route("**/readings?*", (route) => {
    held.set(
      Number(
        route
          .request()
          .url()
          .match(/patients\/(\d+)/)[1],
      ),
      route,
    );
  });
  for (const patient of [slow, meant]) await offerOf(page, patient).click();
  await until(() => held.size === 2, "both requests");
  await Promise.all([page.waitForEvent("requestfinished"), held.get(slow.id).continue()]);
  await held.get(meant.id).continue();
  await page.getByRole("dialog").waitFor();
  assert.deepEqual(await page.locator("dialog .identity strong").allTextContents(), [meant.name]);
});

test("the limits form offers it too, and it is refused once the patient is critical", async (t) => {
  const patient = await steady(t, "Hazel");
  const page = await patientOpen(t, browser, ward, patient);
  const dialog = page.getByRole("dialog");
  await button(page, "Limits").click();
  await dialog.getByLabel("Sys high", { exact: true }).fill("161");
  await button(dialog, "See suggested limits").click();
  await shows(dialog, "Save or cancel what you have typed first");
  await dialog.getByLabel("Sys high", { exact: true }).fill("160");
  await button(dialog, "See suggested limits").click();
  await shows(dialog, "from 160 to 173");
  await ward.send(patient.device, { sys: 210 });
  await accept(page);
  await shows(dialog, "no longer as shown");
  assert.equal(await limitOf(patient), 160);
});

test("the report draws a ward's soundings, saves them and prints on one sheet", async (t) => {
  const patient = await admitted(t, "Oak", {}, "<b>7");
  for (const sys of [165, 150, 165, 150, 205]) {
    await ward.send(patient.device, { sys });
    await acknowledged(patient);
  }
  const page = await screenOpen(t, browser, ward, { path: "/#/report" });
  await page.locator("main").getByLabel("Ward").selectOption("Oak");
  await shows(page.locator(".record-head"), "Oak ·");
  const bars = (name) => page.getByRole("list", { name }).getByRole("listitem");
  assert.deepEqual(await bars("noisiest beds").allTextContents(), ["Bed <b>7 1 high, 2 medium3"]);
  await shows(bars("would have spared"), "Confirming spares 2 (100%)");
  await shows(bars("Time to acknowledge"), "Medium 2 acknowledged");
  await shows(page.locator(".report"), "too little for a rate");
  assert.equal(await bars("by day").count(), 7);
  await assertAccessible(page);
  assert.ok((await exported(page)).includes('bed,"Oak","<b>7",1,2,0\r'));
  const sheets = await printed(page, "A4");
  assert.equal(sheets.length, 1);
  assert.match(sheets[0], /Oak ·.*flatters confirming.*Printed by/s);
  await page.setViewportSize(SIZES.phone);
  await assertFitsWidth(page);

  await page.getByLabel("First day").fill("2020-01-01");
  await shows(page.getByRole("alert"), "at most 92 days");
  assert.equal(await page.locator(".report").count(), 0);
});
