// A screen that cannot be trusted says so, aloud.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  browserStart,
  clockPause,
  deliver,
  figure,
  gone,
  INSECURE_HOST,
  iso,
  live,
  screenOpen,
  shows,
  sounds,
  thisFile,
  tileOf,
  Ward,
} from "./support/index.js";

const FAULT_TUNE = [659, 523, 392];
const browser = await browserStart(thisFile);
const lostBanner = (page) => page.getByRole("alert").filter({ hasText: "No connection" });

/** Runs in the page: waits out the events that were on their way. */
async function streamDrain() {
  const { wardOn } = await import("/web/live/ward.js");
  for (let ticks = 0; ticks < 2; ticks++) await new Promise((tick) => wardOn("change", tick));
}

/** Runs in the page: whether an element has the colour of what is stale. */
function isGrey(element) {
  document.body.style.caretColor = "var(--faint)";
  return getComputedStyle(element).color === getComputedStyle(document.body).caretColor;
}

test("a station that fails", { concurrency: true }, (t) =>
  Promise.all([
    t.test("stopped: the page says so, and then catches up", async (t) => {
      const ward = await Ward.start(t);
      const [staying, leaving] = [await ward.admit(), await ward.admit()];
      await ward.send(staying.device, { sys: 120, dia: 80, pulse: 70 });
      const page = await screenOpen(t, browser, ward);
      const record = await page.context().newPage();
      await record.goto(`/#/patients/${staying.id}`);
      const values = [
        ...[".sys-dia .value", ".news2 b"].map((part) => tileOf(page, staying).locator(part)),
        ...["Pressure", "NEWS2"].map((label) => figure(record.locator(".present"), label)),
      ];
      const greys = () => Promise.all(values.map((value) => value.first().evaluate(isGrey)));
      assert.deepEqual(await greys(), [false, false, false, false]);
      await ward.stop();
      for (const tab of [page, record]) await lostBanner(tab).waitFor();
      assert.deepEqual(await greys(), [true, true, true, true]);
      await sounds(page, FAULT_TUNE);
      await shows(page.locator(".alarms"), "Alarms are unknown");

      // The changes are made on another port, where the page cannot hear of them.
      const { port } = ward;
      ward.port = undefined;
      await ward.start();
      await ward.api.post(`/patients/${leaving.id}/discharge`, {});
      await ward.send(staying.device, { sys: 70, dia: 40 });
      await ward.stop();
      ward.port = port;
      await ward.start();
      await shows(alarmOf(page, staying), "Sys 70 < 80");
      await gone(tileOf(page, leaving));
      await gone(lostBanner(page));
    }),

    t.test("frozen: the page says so, and an acknowledgement fails visibly", async (t) => {
      const ward = await Ward.start(t);
      const patient = await ward.admit();
      await ward.send(patient.device, { sys: 170, dia: 80 });
      const page = await screenOpen(t, browser, ward);
      await alarmOf(page, patient).waitFor();
      ward.freeze();
      await page.getByRole("button", { name: "Acknowledge" }).click();
      await lostBanner(page).waitFor();
      await sounds(page, FAULT_TUNE);
      await page.getByRole("button", { name: "Silence for 2 min" }).click();
      await shows(lostBanner(page), "Silenced");
      await shows(page.getByRole("alert"), "Not acknowledged");
      ward.thaw();
      await gone(lostBanner(page));
    }),

    t.test("without its broker: the page says so", async (t) => {
      const ward = await Ward.start(t);
      const page = await screenOpen(t, browser, ward);
      await ward.broker.stop();
      await shows(page.getByRole("alert"), "Cuffs cannot reach the station");
      await sounds(page, FAULT_TUNE);
    }),

    t.test(
      "having forgotten the session: the page asks, and all tabs follow who signs in",
      async (t) => {
        const ward = await Ward.start(t);
        const { token } = await ward.api.post("/tokens", { name: "visitor", role: "viewer" });
        const page = await screenOpen(t, browser, ward);
        const admin = await page.context().newPage();
        await admin.goto("/#/admin");
        await shows(admin.locator("main"), "visitor");
        await page.evaluate(() => fetch("/api/v1/session", { method: "DELETE" }).then(() => {}));
        await ward.restart();
        await shows(page.getByRole("alert"), "Signed out");
        await sounds(page, FAULT_TUNE);
        await page.getByRole("button", { name: "Sign in" }).click();
        await page.getByLabel("Access token").fill(token);
        await page.keyboard.press("Enter");
        await live(page);
        for (const tab of [page, admin]) await shows(tab.locator(".who"), "visitor");
        await shows(admin.locator("main"), "This page is not open to you");
      },
    ),
  ]),
);

test("eight tabs on plain HTTP stay live, and the last can acknowledge", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  const tabs = [await screenOpen(t, browser, ward, { host: INSECURE_HOST })];
  assert.equal(await tabs[0].evaluate(() => isSecureContext), false);
  while (tabs.length < 8) {
    tabs.push(await tabs[0].context().newPage());
    await tabs.at(-1).goto("/");
  }
  for (const tab of tabs) await live(tab);
  await ward.send(patient.device, { sys: 210, dia: 95 });
  await tabs.at(-1).getByRole("button", { name: "Acknowledge" }).click();
  for (const tab of tabs) await alarmOf(tab, patient).locator(".seen").waitFor();

  await tabs.shift().close();
  await ward.send(patient.device, { sys: 230, dia: 95 });
  for (const tab of tabs) await shows(alarmOf(tab, patient), "Sys 230");
});

for (const fault of ["freeze", "stop"])
  test(`after a ${fault}, the banner and its sound come within 10 s by the page's clock`, async (t) => {
    const ward = await Ward.start(t);
    const page = await screenOpen(t, browser, ward, { prepare: ({ clock }) => clock.install() });
    await clockPause(page);
    await ward[fault]();
    await page.evaluate(streamDrain);
    assert.equal(await lostBanner(page).count(), 0);
    await page.evaluate(() => globalThis.pulses.splice(0));
    await page.clock.runFor(9000);
    await sounds(page, FAULT_TUNE);
    await page.clock.runFor(1000);
    await lostBanner(page).waitFor();
    if (fault === "freeze") ward.thaw();
  });

test("a browser with no shared workers has a stream of its own", async (t) => {
  const ward = await Ward.start(t);
  const prepare = (context) => context.addInitScript(() => delete globalThis.SharedWorker);
  const page = await screenOpen(t, browser, ward, { prepare });
  await tileOf(page, await ward.admit()).waitFor();
  const beat = { now: iso(Date.now()), broker_fault: null, storage_fault: "disk full" };
  await deliver(page, "heartbeat", beat);
  await sounds(page, FAULT_TUNE);
});

test("blocked sound is shown until a click, and then the waiting alarm sounds", async (t) => {
  const ward = await Ward.start(t);
  await ward.send((await ward.admit()).device, { sys: 210, dia: 95 });
  const desk = await browserStart(t, { kiosk: false });
  const page = await screenOpen(t, desk, ward, { token: null });
  // Playwright's own probes count as gestures, so the page has to report for itself.
  await page.addInitScript(() => {
    const isSaid = () =>
      document.querySelector(".banner.sound") && document.querySelector(".alarm");
    setInterval(() => isSaid() && console.log(`blocked, ${globalThis.pulses.length} pulses`), 50);
  });
  const said = page.waitForEvent("console", (line) => line.text() === "blocked, 0 pulses");
  await page.goto(`/?again#token=${ward.token}`);
  await said;
  await page.mouse.click(600, 20);
  await gone(page.locator(".banner.sound"));
  await sounds(page, Array(10).fill(784));
});
