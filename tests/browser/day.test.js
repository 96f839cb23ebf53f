// One ward from morning to handover, with a wall screen watching. Only the cuffs bypass the pages.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  browserStart,
  button,
  gone,
  only,
  printed,
  rows,
  screenOpen,
  shows,
  thisFile,
  tileOf,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const dialog = (page) => page.getByRole("dialog").last();
const go = (page, name) => page.getByRole("navigation").getByRole("link", { name }).click();

async function submit(page, name) {
  await button(dialog(page), name).click();
  await gone(page.getByRole("dialog"));
}

async function wardSetUp(page) {
  await button(page, "Add a ward").click();
  await page.getByLabel("Name").fill("Elm");
  await page.getByLabel("Beds").fill("A1 to A3");
  await submit(page, "Add");
}

async function admit(page, { name, mrn, born, bed, device, answer }) {
  await go(page, "Patients");
  await button(page, "Admit a patient").click();
  await dialog(page).getByLabel("Name", { exact: true }).fill(name);
  await dialog(page).getByLabel("Record number").fill(mrn);
  await dialog(page).locator("[name=born]").fill(born);
  await dialog(page).getByRole("combobox", { name: "Ward" }).selectOption("Elm");
  await button(dialog(page), bed).click();
  if (answer) await button(dialog(page), "Admit").click();
  await submit(page, answer ?? "Admit");
  await button(page, `Assign cuff: ${name}`).click();
  await page.keyboard.type(`${device}\n`);
  await shows(page.getByRole("row"), new RegExp(`${name}.*${device}`));
  return { ...only(await ward.api.list(`/patients?search=${mrn}`)), device };
}

async function observe(page, values) {
  await button(page, "Enter observations").click();
  for (const [name, value] of Object.entries(values))
    await dialog(page).locator(`[name=${name}]`).fill(`${value}`);
  await dialog(page).getByLabel("Consciousness").selectOption("Alert");
  await dialog(page).getByLabel("Breathing").selectOption("Air");
  await button(dialog(page), "Save").click();
}

test("a ward's whole day", async (t) => {
  const { token } = await ward.api.post("/tokens", { name: "day nurse", role: "nurse" });
  await wardSetUp(await screenOpen(t, browser, ward, { path: "/#/admin?wards" }));
  const desk = await screenOpen(t, browser, ward, { token });

  // Two admissions. The second is a child, whom the nurse leaves on the adult profile when asked.
  const sick = await admit(desk, {
    name: "Simulated Adult",
    mrn: "D-1",
    born: "1950-04-02",
    bed: "A1",
    device: "d1",
  });
  const wall = await screenOpen(t, browser, ward, { path: "/?ward=Elm" });
  const child = await admit(desk, {
    name: "Simulated Youngster",
    mrn: "D-2",
    born: `${new Date().getFullYear() - 6}-01-01`,
    bed: "A3",
    device: "d2",
    answer: "Use this profile",
  });
  await shows(desk.getByRole("row").filter({ hasText: child.name }), "Check age");
  await shows(tileOf(wall, child), "Check age");
  await shows(wall.locator("main"), /A1.*A2.*A3/);

  // The round: a scanned wristband, a full set, and someone told.
  await go(desk, "Board");
  await tileOf(desk, sick).waitFor();
  await desk.keyboard.type(`${sick.mrn}\n`);
  await desk.waitForURL(`**/#/patients/${sick.id}`);
  await observe(desk, { resp: 24, spo2: 92, sys: 88, dia: 52, pulse: 118, temp: 38.4 });
  await shows(dialog(desk), "Saved: NEWS2 10");
  await dialog(desk).getByLabel("Who was told").fill("the registrar");
  await submit(desk, "Done");
  await shows(desk.getByRole("table", { name: "Observation chart" }), "the registrar");
  await assertAccessible(desk);

  await button(desk, "Answer with a note: Pressure low, Bed A1").click();
  await dialog(desk).getByLabel("Note").fill("Fluids started");
  await submit(desk, "Acknowledge");
  await wall.getByRole("img", { name: "Acknowledged by day nurse" }).first().waitFor();

  // The sicker patient moves nearer the desk. The cuff and the score go along.
  await go(desk, "Patients");
  await button(desk, `Swap: ${sick.name}`).click();
  await dialog(desk).getByLabel("Swap with").selectOption(`${child.id}`);
  await dialog(desk).getByLabel("What changes").selectOption("beds");
  await submit(desk, "Swap");
  await ward.send(sick.device, { sys: 112, dia: 70 });
  await shows(tileOf(wall, sick), /A3.*112\/70/);
  await shows(tileOf(wall, sick), /NEWS2\D*10/);
  await shows(tileOf(wall, child), /A1.*No reading/);
  await assertAccessible(wall);

  await button(desk, `Discharge: ${child.name}`).click();
  await submit(desk, "Discharge");
  await gone(tileOf(wall, child));

  await go(desk, "Handover");
  await shows(rows(desk, "Handover"), /A3.*112\/70.*88–112.*Fluids started/);
  await assertAccessible(desk);
  const sheet = only(await printed(desk, "A4"));
  for (const words of [sick.name, "112/70", "Fluids started"]) assert.ok(sheet.includes(words));
  assert.ok(!sheet.includes(child.name));
});
