import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  alarmOf,
  assertAccessible,
  browserStart,
  HOUR,
  live,
  MINUTE,
  screenOpen,
  shows,
  sounds,
  thisFile,
  tileOf,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Asia/Kolkata" });
const browser = await browserStart(thisFile);

test("signing in refuses a wrong token, lasts over a reload, and ends", async (t) => {
  const page = await screenOpen(t, browser, ward, { token: null, path: "/#token=wrong" });
  await shows(page.getByRole("alert"), "not valid");
  assert.equal(page.url(), `${ward.url}/`);
  await assertAccessible(page);
  await page.getByLabel("Access token").fill(ward.token);
  await page.keyboard.press("Enter");
  await shows(page.locator("main"), "Nobody is admitted");
  await page.reload();
  await live(page);
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByLabel("Access token").waitFor();
});

test("a tile has its bars and cuff, and the station's times whatever the browser's zone and clock", async (t) => {
  const [fresh, stale] = [await ward.admit(), await ward.admit()];
  await ward.send(fresh.device, { sys: 170, dia: 80, time: ago(10 * MINUTE) });
  await ward.send(stale.device, { sys: 120, dia: 80, time: ago(3 * HOUR) });
  const page = await screenOpen(t, browser, ward, {
    timezoneId: "America/Los_Angeles",
    prepare: (context) =>
      context.addInitScript(() => {
        const Real = Date;
        globalThis.Date = class extends Real {
          static now = () => Real.now() + 1e10;
          constructor(time = Date.now()) {
            super(time);
          }
        };
      }),
  });
  await shows(tileOf(page, fresh).locator(".age"), /^1[01] min ago/);
  await shows(tileOf(page, stale), "3 h agoOld");
  assert.equal(await tileOf(page, fresh).locator(".pressure.stale").count(), 0);
  assert.equal(await tileOf(page, stale).locator(".pressure.stale").count(), 1);
  const [{ raised }] = await ward.alarms(fresh);
  const inKolkata = new Date(Date.parse(raised) + 5.5 * HOUR).toISOString().slice(11, 16);
  await shows(alarmOf(page, fresh).locator("time"), inKolkata);
  await sounds(page, [523, 523, 523]);

  await ward.send(stale.device, { sys: 170, dia: 90 });
  await ward.publish(stale.device, { state: "measuring", battery: 40 }, { leaf: "status" });
  const tile = tileOf(page, stale);
  await shows(tile.locator(".foot"), /^Measuring.*40%$/);
  assert.equal(await tile.locator(".battery rect").getAttribute("width"), "6");
  // From the top, at 174 mmHg: the limits of 160 and 90, then 120/80, then 170/90.
  const drawn = (kind) => tile.locator(`.sparkline .${kind}`).getAttribute("d");
  assert.deepEqual(await Promise.all(["limit", "bar", "beyond"].map(drawn)), [
    "M0 84H24M0 14H24",
    "M22.5 54V94",
    "M23.5 4V84",
  ]);
});

test("a file that the browser holds is not sent again", async () => {
  const get = (path, headers) => ward.api.as().fetch("GET", path, { headers });
  const held = { "If-None-Match": (await get("/web/main.js")).headers.etag };
  const again = await get("/web/main.js", held);
  assert.deepEqual([again.status, again.text], [304, ""]);
  assert.equal(again.headers["cache-control"], "no-cache");
  assert.equal((await get("/web/lib/dom.js", held)).status, 200);
});

test("a critical value that came late is named, and not only the newer mild one", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 88, time: ago(0) }, { sys: 55, time: ago(MINUTE) });
  const page = await screenOpen(t, browser, ward);
  await shows(page.locator("body"), /Systolic 55 .*came late/);
});
