import assert from "node:assert/strict";
import axe from "axe-core";
import { until } from "../../system/support/index.js";

/** Waits until something that the locator finds has this text. */
export const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();

export const gone = (locator) => locator.waitFor({ state: "detached" });

/** Waits for pulses of these pitches in a row, and forgets all that has sounded so far. */
export async function sounds(page, pitches) {
  const heard = () => page.evaluate(() => globalThis.pulses.join());
  await until(async () => (await heard()).includes(pitches.join()), `pulses of ${pitches} Hz`);
  return page.evaluate(() => globalThis.pulses.splice(0));
}

/** Fails on whatever axe-core finds, however slight. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  assert.deepEqual(found, []);
}

/** Fails if anything that the selector finds has content beyond its width. */
export async function assertFitsWidth(page, selector = "html, main") {
  const wide = await page
    .locator(selector)
    .evaluateAll((all) =>
      all.filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.textContent),
    );
  assert.deepEqual(wide, []);
}
