// Setting up a ward, admitting to it and swapping in it.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  assertAccessible,
  assertFields,
  assertFitsWidth,
  browserStart,
  button,
  DAY,
  gone,
  only,
  rows,
  SIZES,
  screenOpen,
  shows,
  thisFile,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);
const stored = ({ id }) => ward.api.get(`/patients/${id}`);
const dialogOf = (page, name) => page.getByRole("dialog", { name });
const patientsOpen = (t, name) =>
  screenOpen(t, browser, ward, { path: `/?ward=${name}#/patients` });

async function assertUsable(page) {
  await assertAccessible(page);
  await assertFitsWidth(page, "html, main, dialog");
}

test("an administrator sets up a ward, whose free beds and profile the form then offers", async (t) => {
  const page = await screenOpen(t, browser, ward, {
    path: "/#/admin?wards",
    viewport: SIZES.phone,
  });
  const name = "<b>Elm</b>";
  await button(page, "Add a ward").click();
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Beds").fill("Side room\nA08 to A10");
  await page.getByLabel("Default alarm profile").selectOption("obstetric");
  await assertUsable(page);
  await button(page, "Add").click();
  await shows(rows(page, "Wards"), /<b>Elm<\/b>Side room, A08, A09, A104 of 4obstetric/);
  await ward.admit({ name: "Simulated Holder", ward: name, bed: "A08" });
  await shows(rows(page, "Wards"), "3 of 4");
  await assertUsable(page);
  await button(page, `Change: ${name}`).click();
  await page.getByLabel("Beds").fill("A09");
  await button(page, "Save").click();
  await shows(page.getByRole("alert"), "Simulated Holder (<b>Elm</b>, bed A08) must be moved");

  await page.goto("/#/patients");
  await button(page, "Admit a patient").click();
  const form = dialogOf(page, "Admit a patient");
  await form.getByLabel("Name", { exact: true }).fill("Simulated Newcomer");
  await form.getByRole("combobox", { name: "Ward" }).selectOption(name);
  await form.getByLabel("Bed", { exact: true }).fill("a08");
  await shows(form, "Simulated Holder is in bed A08");
  await assertUsable(page);
  assert.deepEqual(await form.locator(".small").allTextContents(), ["Side room", "A09", "A10"]);
  await button(form, "A09").click();
  await button(form, "Admit").click();
  await gone(form);
  const admitted = only(await ward.api.list("/patients?search=Newcomer"));
  assertFields(admitted, { ward: name, bed: "A09", profile: "obstetric" });
});

test("a swap shows how both will end up, and is refused if that is out of date", async (t) => {
  const a = await ward.admit({ ward: "Oak", bed: "1" });
  const b = await ward.admit({ ward: "Oak", bed: "2" });
  const page = await patientsOpen(t, "Oak");
  const dialog = dialogOf(page, "Swap beds or cuffs");
  async function swapFill() {
    await button(page, `Swap: ${a.name}`).click();
    await dialog.getByLabel("Swap with").selectOption(`${b.id}`);
    await dialog.getByLabel("What changes").selectOption("beds cuffs");
  }
  await swapFill();
  await shows(
    dialog.locator(".identity").first(),
    `Moves to Oak · Bed 2, and will wear cuff ${b.device}`,
  );
  await assertUsable(page);
  await ward.api.patch(`/patients/${b.id}`, { bed: "3" });
  await shows(page.locator("td"), "Bed 3");
  await button(dialog, "Swap").click();
  await shows(dialog.getByRole("alert"), `${b.name} (Oak, bed 3) has another bed`);
  await button(dialog, "Cancel").click();
  await swapFill();
  await dialog.getByLabel("Minutes since").fill("10");
  await button(dialog, "Swap").click();
  await gone(dialog);
  assertFields(await stored(a), { bed: "3", devices: [b.device] });
  assertFields(await stored(b), { bed: "1", devices: [a.device] });
  const { from } = (await ward.api.list("/cuffs")).find(({ device }) => device === a.device);
  assert.ok(from < ago(9 * 60_000) && from > ago(15 * 60_000), from);
});

test("a discharged patient's number shows whose it was, and asks", async (t) => {
  const before = await ward.admit({ name: "Simulated Former", mrn: "R-1", born: "1950-04-02" });
  await ward.api.post(`/patients/${before.id}/discharge`);
  await ward.admit({ ward: "Ash" });
  const page = await patientsOpen(t, "Ash");
  await button(page, "Admit a patient").click();
  const form = dialogOf(page, "Admit a patient");
  await form.getByLabel("Name", { exact: true }).fill("Simulated Married");
  await form.getByLabel("Record number").pressSequentially("R-1\n");
  await shows(form, /discharged.*Simulated FormerBorn 2 Apr 1950/);
  const question = dialogOf(page, "Is this the same person?");
  assert.equal(await question.count(), 0);
  await button(form, "Admit").click();
  await shows(question, /Simulated Former.*Simulated Married/);
  await assertUsable(page);
  await button(question, "Cancel").click();
  await shows(form.getByRole("alert"), "Nobody was admitted");
  assert.equal((await stored(before)).name, before.name);
  await button(form, "Admit").click();
  await button(question, "Yes, readmit").click();
  await gone(form);
  assertFields(await stored(before), { name: "Simulated Married", ward: "Ash", discharged: null });
});

test("admitting warns of an age that does not suit the profile, and of a like name", async (t) => {
  await ward.admit({ name: "Sim Thomson", ward: "Yew", bed: "1", born: "1950-04-02" });
  const page = await patientsOpen(t, "Yew");
  await button(page, "Admit a patient").click();
  await page.getByLabel("Name", { exact: true }).fill("Sim Thompson");
  await page.getByLabel("Date of birth").fill(ago(2000 * DAY).slice(0, 10));
  await button(page, "Admit").click();
  const age = dialogOf(page, "Is this the right profile?");
  await age.getByLabel("Alarm profile").selectOption("paediatric");
  await assertUsable(page);
  await button(age, "Use this profile").click();
  await shows(dialogOf(page, "Patients with like names"), /Sim Thomson.*Sim Thompson/);
  await assertUsable(page);
  await button(page, "Understood").click();
  await shows(rows(page, "Admitted patients"), /Sim Thomson.*Like name/);
  await assertUsable(page);
  const child = only(await ward.api.list("/patients?search=Thompson"));
  assertFields(child, { profile: "paediatric", cautions: ["like_name"] });
});
