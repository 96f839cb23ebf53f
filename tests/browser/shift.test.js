// What a nurse does in a shift, without the command line.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  assertAccessible,
  assertFields,
  assertFitsWidth,
  browserStart,
  gone,
  only,
  printed,
  SIZES,
  screenOpen,
  shows,
  sounds,
  thisFile,
  tileOf,
  traceSend,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const button = (page, name) => page.getByRole("button", { name }).last();
const dialog = (page) => page.getByRole("dialog").last();
const go = async (page, name) => {
  await page.getByRole("navigation").getByRole("link", { name }).click();
  await shows(page.getByRole("heading", { level: 1 }), name);
};

async function confirm(page, name) {
  await dialog(page).getByRole("button", { name }).click();
  await page.waitForFunction(() => !document.querySelector("dialog"));
}

/** Presses Tab until the focus is on it, and then, once it has stopped moving, Enter. */
async function reach(page, locator) {
  for (let presses = 0; !(await locator.evaluate((e) => e === document.activeElement)); presses++) {
    assert.ok(presses < 90, `${locator} cannot be reached by keyboard`);
    await page.keyboard.press("Tab");
  }
  await until(() => locator.evaluate((e) => e.getAnimations().length === 0), "it to stop moving");
  await page.keyboard.press("Enter");
}

test("a whole shift, from signing in to the discharge, all by keyboard", async (t) => {
  const nurse = { name: "night shift", password: "a long test password", role: "nurse" };
  await ward.api.post("/users", nurse);
  const second = await screenOpen(t, browser, ward);
  assert.equal(second.url(), `${ward.url}/`);
  const page = await screenOpen(t, browser, ward, { token: null });
  const link = (name) => page.getByRole("link", { name, exact: true });
  await page.getByLabel("Password").waitFor();
  await page.keyboard.type(nurse.name);
  await page.keyboard.press("Tab");
  await page.keyboard.type(`${nurse.password}\n`);

  const patient = { name: "Simulated A", device: "k1" };
  await reach(page, link("Patients"));
  await reach(page, button(page, "Admit a patient"));
  await page.keyboard.type(patient.name);
  await page.getByLabel("Bed", { exact: true }).pressSequentially("4\n");
  await reach(page, button(page, "Assign cuff: Simulated A"));
  await page.keyboard.type("k1\n");
  await shows(page.getByRole("row"), /Bed 4.*k1/);
  await reach(page, link("Board"));
  await shows(tileOf(page, patient), "No reading");

  patient.id = only(await ward.api.list("/patients")).id;
  const { sys, dia, map } = await traceSend(ward, patient, "sys=215&dia=95");
  const pressure = `${sys}.*/${dia}.* \\(${map}\\)`;
  await shows(tileOf(page, patient), new RegExp(`${pressure}just now.*!!!Pressure high`));
  await shows(alarmOf(page, patient), `Sys ${sys} > 200`);
  await sounds(page, Array(10).fill(784));
  await alarmOf(second, patient).and(second.locator(".calling")).waitFor();
  await reach(page, button(page, "Acknowledge Pressure high, Bed 4"));
  await second.getByRole("img", { name: "Acknowledged by night shift" }).waitFor();
  assert.equal(await second.locator(".calling").count(), 0);

  await reach(page, tileOf(page, patient).getByRole("link"));
  await reach(page, page.getByRole("table", { name: "Readings" }).getByRole("link"));
  await shows(page.locator(".envelope"), `Sys ${sys}`);
  const sheets = await printed(page, "A4", (control) => reach(page, control));
  assert.equal(sheets.length, 1);
  assert.match(sheets[0], /Printed by night shift/);

  await reach(page, link("Patients"));
  await reach(page, button(page, "Move or edit: Simulated A"));
  await page.getByLabel("Bed", { exact: true }).fill("5");
  await page.keyboard.press("Enter");
  await shows(alarmOf(second, patient), "Bed 5");
  await reach(page, button(page, "Discharge: Simulated A"));
  await shows(dialog(page), "These open alarms will close: Pressure high");
  await reach(page, dialog(page).getByRole("button", { name: "Discharge" }));
  await shows(page.locator("main"), "Nobody is admitted");
  await gone(tileOf(second, patient));
  await gone(alarmOf(second, patient));
});

test("a refused form says why, and keeps what was typed", async (t) => {
  await ward.admit({ ward: "R", bed: "1" });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=R#/patients" });
  await button(page, "Admit a patient").click();
  await page.getByLabel("Name").fill("Simulated B");
  await page.getByLabel("Bed", { exact: true }).fill("1");
  await page.keyboard.press("Enter");
  await shows(dialog(page).getByRole("alert"), /bed/i);
  assert.equal(await page.getByLabel("Name").inputValue(), "Simulated B");
  await assertAccessible(page);
});

test("moving a cuff asks first, with both names and dates of birth", async (t) => {
  const from = await ward.admit({ born: "1950-04-02" });
  const to = await ward.admit({ born: "1961-12-31", device: null });
  const wearer = async () =>
    (await ward.api.list("/cuffs")).find((c) => c.device === from.device).patient;
  const page = await screenOpen(t, browser, ward, {
    path: "/#/cuffs",
    timezoneId: "Pacific/Honolulu",
  });
  await button(page, `Move: ${from.device}`).click();
  await dialog(page).getByLabel("Patient").selectOption(`${to.id}`);
  await button(dialog(page), "Assign").click();
  await shows(dialog(page), new RegExp(`${from.name}Born 2 Apr 1950.*${to.name}Born 31 Dec 1961`));
  assert.equal(await wearer(), from.id);
  await confirm(page, "Move the cuff");
  assert.equal(await wearer(), to.id);
  await shows(page.getByRole("row"), to.name);
  await button(page, `Take off: ${from.device}`).click();
  await confirm(page, "Take off");
  assert.equal(await wearer(), null);
});

test("namesakes can be told apart in the menu of patients", async (t) => {
  const namesake = (mrn) => ward.admit({ name: "Simulated N", born: "1950-04-02", mrn });
  const chosen = await namesake("N-1");
  for (const mrn of ["N-2", null, null]) await namesake(mrn);
  const page = await screenOpen(t, browser, ward, { path: "/#/cuffs", viewport: SIZES.phone });
  await button(page, `Move: ${chosen.device}`).click();
  const texts = await dialog(page).locator("option", { hasText: "Simulated N" }).allTextContents();
  assert.equal(new Set(texts).size, 4);
  assert.match(texts[0], /2 Apr 1950.*N-1/);
  await dialog(page).getByRole("combobox").selectOption(`${chosen.id}`);
  await shows(dialog(page).locator(".identity"), /Simulated N.*2 Apr 1950.*N-1/);
});

test("review gives one reading to a patient and dismisses another", async (t) => {
  const patient = await ward.admit();
  await ward.send("stray", { sys: 133, dia: 81 }, "not a reading");
  const page = await screenOpen(t, browser, ward, { path: "/#/review" });
  await button(page, "Assign: stray").click();
  await dialog(page).getByLabel("Patient").selectOption(`${patient.id}`);
  await confirm(page, "Assign");
  assertFields(only(await ward.readings(patient)), { sys: 133, dia: 81 });
  await button(page.getByRole("table", { name: "Rejected" }), "Dismiss: stray").click();
  await confirm(page, "Dismiss");
  await gone(page.getByText("not a reading"));
  assert.deepEqual(await ward.rejected("stray"), []);
});

test("every page keeps markup as text, fits a phone, and is accessible in both themes", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const patient = await ward.admit({ name: markup, mrn: markup, ward: markup, bed: markup });
  await ward.send(patient.device, { sys: 210, dia: 95, pulse: 45 }, markup);
  await ward.send("stray", { sys: 120, dia: 80, mrn: `${markup}!` });
  for (const [colorScheme, viewport] of [
    ["light", SIZES.phone],
    ["dark", SIZES.laptop],
  ]) {
    const page = await screenOpen(t, browser, ward, { colorScheme, viewport });
    for (const name of ["Board", "Patients", "Cuffs", "Review"]) {
      await go(page, name);
      await shows(page.locator("main"), markup);
      await shows(page.locator(".alarm"), markup);
      assert.equal(await page.locator("img[onerror]").count(), 0);
      await assertFitsWidth(page);
      await assertAccessible(page);
    }
  }
});

test("a viewer is offered nothing that changes the ward", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 210, dia: 95 });
  const asViewer = async (route) => {
    const response = await route.fetch({ headers: { Authorization: `Bearer ${ward.token}` } });
    await route.fulfill({ response, json: { ...(await response.json()), role: "viewer" } });
  };
  const page = await screenOpen(t, browser, ward);
  await page.route("**/api/v1/session", asViewer);
  await page.reload();
  await tileOf(page, patient).waitFor();
  for (const name of ["Patients", "Cuffs", "Review"]) {
    await go(page, name);
    await page.locator("tbody tr").first().waitFor();
    assert.equal(await page.locator("main button:visible, .alarm button").count(), 0);
  }
});

test("a page that is missing or cannot load says what to do", async (t) => {
  const page = await screenOpen(t, browser, ward, { path: "/#/nowhere" });
  await shows(page.locator("main"), "There is no such page");
  await page.route("**/api/v1/cuffs*", (route) => route.abort());
  await go(page, "Cuffs");
  await shows(page.getByRole("alert"), "The station did not answer");
  await page.unrouteAll();
  await page.getByRole("table").waitFor();
});
