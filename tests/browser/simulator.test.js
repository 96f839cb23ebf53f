// The teaching simulator.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  browserStart,
  figure,
  rows,
  screenOpen,
  shows,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

test("the simulator compares each method with the truth, and stores nothing", async (t) => {
  const before = await ward.api.get("/stats");
  const page = await screenOpen(t, browser, ward, { path: "/#/simulator" });
  await page.getByRole("slider", { name: "Systolic" }).fill("70");
  await shows(figure(page, "The truth"), "70/60");
  await page.getByRole("slider", { name: "Systolic" }).fill("160");
  await shows(figure(page, "The truth"), "160/60");
  let [arm, earlier] = ["sys=160&dia=60&seed=1", ""];
  const slide = (name, value) => page.getByRole("slider", { name }).fill(value);
  for (const [setting, set] of [
    ["", () => {}],
    ["&pulse=110", () => slide("Pulse", "110")],
    ["&rhythm=ectopic", () => page.getByLabel("Rhythm").selectOption("ectopic")],
    ["&movement=1", () => slide("Movement", "1")],
  ]) {
    await set();
    arm += setting;
    const { methods } = await ward.api.get(`/simulation?${arm}`);
    const wanted = Object.values(methods)
      .flatMap(({ result }) => (result ? [result.sys, result.dia, result.map, result.pulse] : []))
      .join();
    assert.notEqual(wanted, earlier);
    const cells = rows(page, "methods").locator('td:not([data-label="Method"]) b');
    await until(async () => `${await cells.allTextContents()}` === wanted, `the results of ${arm}`);
    earlier = wanted;
  }
  assert.deepEqual(await ward.api.get("/stats"), before);
});
