// The pages that the keyboard's shift does not visit.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertFitsWidth,
  browserStart,
  SIZES,
  screenOpen,
  shows,
  thisFile,
  traceSend,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

/** Runs in the page: the controls that are shown and have never had the focus. */
const unreached = () =>
  [
    ...document.querySelectorAll(
      "main :is(a, button, input, select, textarea, summary):not(:disabled)",
    ),
  ]
    .filter((control) => control.checkVisibility() && !globalThis.reached.has(control))
    .map((control) => control.outerHTML);

test("Tab reaches every control, and a phone's navigation hides no page", async (t) => {
  const patient = await ward.admit();
  const reading = await traceSend(ward, patient, "sys=215&dia=110");
  const left = await ward.admit({ mrn: "H-1" });
  await ward.api.post(`/patients/${left.id}/discharge`, {});
  const page = await screenOpen(t, browser, ward, { viewport: SIZES.phone });
  await assertFitsWidth(page, "nav");
  await page.evaluate(() => {
    globalThis.reached = new Set();
    document.addEventListener("focusin", ({ target }) => globalThis.reached.add(target));
  });
  for (const [path, sign] of [
    [`/patients/${patient.id}`, "Timeline"],
    [`/readings/${reading.id}`, "Envelope"],
    ["/simulator", "The truth"],
    ["/patients?discharged", "Readmit"],
    ["/cuffs", "Take off"],
    ["/review", "Dismiss"],
    ["/admin", "Remove"],
    ["/admin?audit", "session started"],
  ]) {
    await page.goto(`/#${path}`);
    await shows(page.locator("main"), sign);
    assert.notDeepEqual(await page.evaluate(unreached), []);
    for (let presses = 0; presses < 150 && (await page.evaluate(unreached)).length; presses++)
      await page.keyboard.press("Tab");
    assert.deepEqual(await page.evaluate(unreached), [], path);
  }
});
