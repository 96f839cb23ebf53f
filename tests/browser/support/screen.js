// Real Chromium on a real station. A script error or a breach of the security policy fails the test.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { DEADLINE_MS, defer } from "../../system/support/index.js";

/** A name for loopback that, like a ward's plain HTTP, is not a secure context. */
export const INSECURE_HOST = "station.test";

export const SIZES = {
  phone: { width: 360, height: 740 },
  laptop: { width: 1366, height: 768 },
  wall: { width: 1920, height: 1080 },
};

const FEATURES_OFF = [
  // Each new window would load its address bar as two more pages, at many times the cost of ours.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup",
  // Chromium heeds only the last such list, so this one repeats Playwright's.
  "AcceptCHFrame,AutoDeElevate,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose",
  "DialMediaRouteProvider,GlobalMediaControls,HttpsUpgrades,LensOverlay,MediaRouter,PaintHolding",
  "RenderDocument,ThirdPartyStoragePartitioning,Translate",
];

/** Chromium from CUFFD_CHROMIUM or the PATH. With `kiosk` it sounds without a click. */
export async function browserStart(scope, { kiosk = true } = {}) {
  const onPath = process.env.PATH.split(":").map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CUFFD_CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "Install chromium, or name it in CUFFD_CHROMIUM");
  const policy = kiosk ? "no-user-gesture-required" : "document-user-activation-required";
  const args = [
    "--disable-gpu",
    `--disable-features=${FEATURES_OFF.join()}`,
    "--no-proxy-server",
    `--autoplay-policy=${policy}`,
    `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`,
  ];
  const browser = await chromium.launch({ executablePath, args });
  defer(scope, () => browser.close());
  return browser;
}

/** Runs in the page: notes the pitch of each pulse that is really started. */
export function pulsesRecord() {
  const start = OscillatorNode.prototype.start;
  globalThis.pulses = [];
  OscillatorNode.prototype.start = function (when) {
    if (this.context.state === "running") globalThis.pulses.push(this.frequency.value);
    start.call(this, when);
  };
}

/**
 * A browser profile of its own, showing `path`; returns its page. Options: `token` (null to stay
 * signed out), `host`, `prepare(context)` to run first, and those of a Playwright context.
 */
export async function screenOpen(scope, browser, station, options = {}) {
  const { token = station.token, path = "/", host = "127.0.0.1", prepare, ...rest } = options;
  const baseURL = station.url.replace("127.0.0.1", host);
  const context = await browser.newContext({ baseURL, viewport: SIZES.laptop, ...rest });
  const errors = [];
  context.setDefaultTimeout(DEADLINE_MS);
  context.on("weberror", (error) => errors.push(error.error().stack));
  context.on("console", (line) => /Security Policy/.test(line.text()) && errors.push(line.text()));
  defer(scope, async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  await context.addInitScript(pulsesRecord);
  await prepare?.(context);
  const page = await context.newPage();
  const [address, fragment] = path.split("#");
  await page.goto(token ? `${address}#token=${token}` : path);
  if (token) await live(page);
  if (token && fragment) await page.goto(path);
  return page;
}

/** Like `screenOpen`, on that patient's page. */
export const patientOpen = (scope, browser, station, { id }, options) =>
  screenOpen(scope, browser, station, { path: `/#/patients/${id}`, ...options });

/** Waits until the page has the ward's state. */
export const live = (page) =>
  page.locator('.link[data-state="Live"]').waitFor({ state: "attached" });

export const tileOf = (page, { name }) =>
  page.locator(".tile").filter({ has: page.getByText(name, { exact: true }) });

export const alarmOf = (page, { name }) =>
  page.locator(".alarm").filter({ has: page.getByText(name, { exact: true }) });

/** Hands the page an event as if the station had sent it. */
export function deliver(page, event, data) {
  return page.evaluate(async (message) => (await import("/web/live/ward.js")).wardTake(message), {
    event,
    data: JSON.stringify(data),
  });
}
