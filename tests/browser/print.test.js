// Printing stops a window's script, so it is done from a window that is no alarm screen.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  browserStart,
  button,
  only,
  patientOpen,
  screenOpen,
  sheetsOf,
  shows,
  thisFile,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

/** Runs in the page: like the real preview, this stops all script until it is dismissed. */
function previewStub() {
  globalThis.print = () => {
    const request = new XMLHttpRequest();
    request.open("GET", "/preview", false);
    request.send();
    dispatchEvent(new Event("afterprint"));
  };
}

async function patientMeasured() {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  return patient;
}

for (const [what, pathOf] of [
  ["patient", ({ id }) => `/#/patients/${id}`],
  ["reading", async (patient) => `/#/readings/${only(await ward.readings(patient)).id}`],
])
  test(`an alarm sounds while a ${what}'s print preview is open`, async (t) => {
    const patient = await patientMeasured();
    t.after(() => ward.api.post(`/patients/${patient.id}/discharge`, {}));
    const prepare = (context) => context.addInitScript(previewStub);
    const page = await screenOpen(t, browser, ward, { path: await pathOf(patient), prepare });
    const context = page.context();
    const requests = [];
    const held = [];
    context.on("request", (request) => requests.push(request));
    await context.route("**/preview", (route) => held.push(route));
    await page.getByLabel("Remarks").fill("Confidential");
    const [preview] = await Promise.all([
      context.waitForEvent("request", (request) => request.url().endsWith("/preview")),
      button(page, "Print").click(),
    ]);
    await ward.send(patient.device, { sys: 210, dia: 95 });
    await page.waitForFunction(() => globalThis.pulses.includes(784), null, { polling: 50 });

    const copy = preview.frame().page();
    assert.doesNotMatch(copy.url(), /Confidential/);
    const watching = requests.filter((request) => /displays|events|worker/.test(request.url()));
    assert.ok(watching.every((request) => request.frame().page() === page));
    await Promise.all([copy.waitForEvent("close"), only(held).fulfill({ body: "" })]);
  });

test("a report that cannot be loaded is not printed, and the screen itself still can be", async (t) => {
  const { id } = await patientMeasured();
  const page = await patientOpen(t, browser, ward, { id });
  const context = page.context();
  await shows(page.getByRole("table", { name: "Readings" }), "124/77");
  await context.addInitScript(previewStub);
  await context.route("**/trend?*", (route) => route.abort());
  const [copy] = await Promise.all([context.waitForEvent("page"), button(page, "Print").click()]);
  await shows(copy.getByRole("alert"), "The station did not answer");
  await Promise.all([copy.waitForEvent("close"), button(copy, "Close").dispatchEvent("click")]);
  assert.match((await sheetsOf(page, "A4")).join(), /124\/77.*Printed by/s);
});
