// The board and a patient's page in a stock Firefox, which Playwright cannot drive.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import {
  DEADLINE_MS,
  daySend,
  defer,
  only,
  pulsesRecord,
  SIZES,
  scratchFolder,
  sounds,
  until,
  Ward,
} from "./support/index.js";

/** With no proxy and no names looked up, it can reach only the address that it is given. */
const OFFLINE = {
  "network.proxy.type": 0,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "dom.push.connection.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

/** A page of Firefox from CUFFD_FIREFOX or the PATH, and the errors that it has had. */
async function firefoxOpen(t) {
  const onPath = process.env.PATH.split(":").map((folder) => join(folder, "firefox-esr"));
  const executablePath = process.env.CUFFD_FIREFOX ?? onPath.find(existsSync);
  assert.ok(executablePath, "Install firefox-esr, or name it in CUFFD_FIREFOX");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    // With the last of these, Firefox ends itself rather than connect to another machine.
    env: { PATH: process.env.PATH, HOME: scratchFolder(t), MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1" },
    // Firefox starts no sound without a loudspeaker, so it is given its own stand-in for one.
    extraPrefsFirefox: { ...OFFLINE, "media.cubeb.force_mock_context": true },
    defaultViewport: SIZES.laptop,
    timeout: 4 * DEADLINE_MS,
  });
  defer(t, () => browser.close());
  const page = await browser.newPage();
  await page.evaluateOnNewDocument(pulsesRecord);
  const errors = [];
  page.setDefaultTimeout(DEADLINE_MS);
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
  return { page, errors };
}

test("in Firefox, a nurse signs in, acknowledges a live alarm and opens the patient", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit({ ward: "Elm", bed: "1" });
  await daySend(ward, patient);
  const set = { resp: 16, temp: 36.8, oxygen: false, consciousness: "alert" };
  await ward.api.post(`/patients/${patient.id}/readings`, { sys: 124, dia: 78, ...set });
  await ward.api.post(`/patients/${patient.id}/notes`, { text: "Slept well" });
  const nurse = { name: "night", password: "a long enough phrase" };
  await ward.api.post("/users", { ...nurse, role: "nurse" });

  const { page, errors } = await firefoxOpen(t);
  const textsOf = (selector) => page.$$eval(selector, (all) => all.map((e) => e.textContent));
  const shows = (selector, text) =>
    until(
      async () => (await textsOf(selector)).some((each) => each.includes(text)),
      () => `${text} in ${selector}. Errors: ${errors}`,
    );
  /** A row that has just come or moved takes no click. */
  async function press(selector) {
    const isSteady = (e) => getComputedStyle(e).pointerEvents !== "none";
    await until(() => page.$eval(selector, isSteady), `${selector} to be steady`);
    await page.click(selector);
  }

  await page.goto(ward.url);
  await page.waitForSelector(".sign-in");
  for (const [name, value] of Object.entries(nurse)) await page.type(`[name="${name}"]`, value);
  await page.click(".sign-in button");
  await shows(".tile", "124/78");

  await ward.send(patient.device, { sys: 204, dia: 95 });
  await shows(".alarm.calling", "Pressure high");
  await shows(".tile", "204");
  await sounds(page, [784]);
  await press('.alarm [aria-label^="Acknowledge Pressure high"]');
  await shows(".alarm:not(.calling)", nurse.name);
  assert.equal(only(await ward.alarms(patient)).acknowledged.by, nurse.name);

  await press(".tile a");
  await shows("main h1", patient.name);
  await shows('table[aria-label="Readings"]', "204/95");
  await shows(".notes", "Slept well");
  await page.waitForSelector("main canvas");
  assert.deepEqual((await textsOf('main [role="alert"]')).filter(Boolean), []);
  assert.deepEqual(errors, []);
});
