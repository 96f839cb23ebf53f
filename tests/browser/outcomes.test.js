// What went wrong stays in sight until someone has seen it.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  browserStart,
  button,
  gone,
  screenOpen,
  shows,
  thisFile,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const closeButtons = (page) => page.getByRole("button", { name: "Close", exact: true });

async function admissionSend(page, name, bed) {
  await button(page, "Admit a patient").click();
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Bed", { exact: true }).fill(bed);
  await button(page, "Admit").click();
}

test("each failure names its alarm, and outlasts later messages", async (t) => {
  const patients = [
    await ward.admit({ ward: "A", bed: "1" }),
    await ward.admit({ ward: "A", bed: "2" }),
  ];
  for (const { device } of patients) await ward.send(device, { sys: 170 });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=A#/patients" });
  await page.route("**/ack", (route) => route.abort());
  for (const patient of [patients[0], ...patients])
    await alarmOf(page, patient).getByRole("button", { name: "Acknowledge" }).click();
  await admissionSend(page, "Simulated A", "3");
  await shows(page.getByRole("status"), "is admitted");
  const failures = page.getByRole("alert").locator("strong");
  const [first, second] = [1, 2].map((bed) => `Not acknowledged: Pressure high, Bed ${bed}. `);
  assert.deepEqual(await failures.allTextContents(), [first, second]);
  await closeButtons(page).first().click();
  assert.deepEqual(await failures.allTextContents(), [second]);
});

test("a save that fails says so, however its dialog was closed meanwhile", async (t) => {
  await ward.admit({ ward: "B", bed: "1" });
  const page = await screenOpen(t, browser, ward, { path: "/?ward=B#/patients" });
  for (const [close, bed, outcome] of [
    [() => button(page, "Cancel").click(), "2", /Simulated B is admitted/],
    [() => button(page, "Cancel").click(), "1", /Not done: Admit a patient.*bed/i],
    [() => page.keyboard.press("Escape"), "1", /Not done: Admit a patient.*bed/i],
    [() => page.goto("/?ward=B#/"), "1", /Not done: Admit a patient.*bed/i],
  ]) {
    let hold;
    const held = new Promise((resolve) => {
      hold = resolve;
    });
    await page.route("**/api/v1/patients", hold, { times: 1 });
    await admissionSend(page, "Simulated B", bed);
    const route = await held;
    await close();
    await gone(page.locator("dialog"));
    await route.continue();
    await shows(page.locator(".toast"), outcome);
    await closeButtons(page).evaluateAll(([close]) => close?.click());
  }
});

test("a screen on a ward with nobody in it does not look like a calm one", async (t) => {
  const patient = await ward.admit({ ward: "4B" });
  await ward.send(patient.device, { sys: 210 });
  const page = await screenOpen(t, browser, ward);
  await page.goto("/?ward=4b&wall"); // The same ward, in another case.
  await shows(page.locator(".alarm"), "Sys 210");
  await page.goto("/?ward=4C&wall");
  await shows(page.getByRole("alert"), /This screen watches no beds.*“4C”.*4B/);
  assert.doesNotMatch(await page.locator("body").innerText(), /Live|No open alarms/);
  await button(page, "Show all wards").click();
  await shows(page.locator(".alarm"), "Sys 210");
  await gone(page.getByRole("alert"));
});
