// The teaching simulator.
import assert from "node:assert/strict";
import { test } from "node:test";
import { browserStart, figure, rows, screenOpen, shows, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

test("the simulator compares each method with the truth, and stores nothing", async (t) => {
  const before = await ward.api.get("/stats");
  const page = await screenOpen(t, browser, ward, { path: "/#/simulator" });
  await page.getByRole("slider", { name: "Systolic" }).fill("70");
  await shows(figure(page, "The truth"), "70/60");
  await page.getByRole("slider", { name: "Systolic" }).fill("160");
  await shows(figure(page, "The truth"), "160/60");
  const { methods } = await ward.api.get("/simulation?sys=160&dia=60&seed=1");
  const cells = await rows(page, "methods").locator('[data-label="Systolic"] b').allTextContents();
  assert.deepEqual(
    cells.map(Number),
    Object.values(methods).map(({ result }) => result.sys),
  );
  assert.deepEqual(await ward.api.get("/stats"), before);
});
