// The pages about one patient and one reading, and the simulator.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  ago,
  assertAccessible,
  assertFields,
  assertFitsWidth,
  browserStart,
  DAY,
  daySend,
  gone,
  only,
  SIZES,
  screenOpen,
  sheetsOf,
  shows,
  signalSend,
  thisFile,
  tileOf,
  traceSend,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const button = (page, name) => page.getByRole("button", { name, exact: true }).last();
const rows = (page, name) => page.getByRole("table", { name }).locator("tbody tr");
const figure = (page, label) =>
  page.locator(".figures div").filter({ hasText: label }).locator("dd");
const patientOpen = (t, { id }) => screenOpen(t, browser, ward, { path: `/#/patients/${id}` });

/** Opens a dialog, fills it in by its labels, and sends it. */
async function act(page, opener, values, action = "Save") {
  await button(page, opener).click();
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(values)) {
    if (value.label) await dialog.getByLabel(label).selectOption(value);
    else await dialog.getByLabel(label, { exact: true }).fill(value);
  }
  await button(dialog, action).click();
  await gone(dialog);
}

/** Runs in the page: how many separate upright bars a canvas has in the light theme's accent. */
function barsCount(canvas) {
  const context = canvas.getContext("2d");
  const isAccent = (red, i, pixels) => i % 4 === 0 && red === 0x24 && pixels[i + 2] === 0xd6;
  const filled = Array.from({ length: canvas.width }, (_, x) =>
    context.getImageData(x, 0, 1, canvas.height).data.some(isAccent),
  );
  return filled.filter((on, x) => on && !filled[x - 1]).length;
}

test("from the board to an alarm's timeline, the waveform, and paper", async (t) => {
  const patient = await ward.admit({ name: "Simulated W", born: "1950-04-02" });
  const page = await screenOpen(t, browser, ward);
  await tileOf(page, patient).getByRole("link").click();
  await shows(page.locator("main"), "No readings in this period");
  const reading = await traceSend(ward, patient, "sys=215&dia=110&rhythm=ectopic");
  await button(page, "Timeline: Pressure high").click();
  await shows(page.getByRole("dialog"), `Raised: ${reading.sys}/${reading.dia}`);
  await button(page, "Close").click();
  await rows(page, "Readings").getByRole("link").click();

  const { cuff } = await ward.api.get(`/readings/${reading.id}/waveform`);
  const envelope = page.locator(".envelope");
  const lefts = [];
  for (const [vital, label] of Object.entries({ sys: "Sys", map: "MAP", dia: "Dia" })) {
    await shows(envelope, `${label} ${reading[vital]}`);
    lefts.push(
      Number.parseFloat(await page.locator(`.cuff .mark-${vital} line`).getAttribute("x1")),
    );
    const at = Math.round((lefts.at(-1) / 100) * cuff.ramp.length);
    assert.ok(
      Math.abs(cuff.ramp[at] - reading[vital]) < 4,
      `${label} is marked at ${cuff.ramp[at]}`,
    );
  }
  const refused = cuff.beats.filter(({ verdict }) => verdict !== "used").length;
  assert.ok(refused > 0);
  assert.equal(await envelope.locator(".refused").count(), refused);
  await page.getByLabel("Method").selectOption("slope");
  await figure(page, "by the slope method").waitFor();

  await page.getByLabel("Remarks").fill("Left arm, seated");
  for (const paper of ["A4", "Letter"]) assert.equal(await sheetsOf(page, paper), 1);
  await page.emulateMedia({ media: "print" });
  const printed = await page.locator("body").innerText();
  assert.match(printed, /Simulated W · Born 2 Apr 1950.*Left arm, seated.*Printed by/s);
  assert.equal(await page.locator("button:visible").count(), 0);
});

test("a failed measurement says what to do, and a strip is drawn with its beats", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { error: "E7" }, { id: "w1", sys: 120, dia: 80 });
  const wave = Array.from({ length: 2000 }, (_, i) => Math.exp(-(((i % 80) - 20) ** 2) / 120));
  await signalSend(ward, patient, wave, { signal: "ppg", rate: 100 });
  const page = await patientOpen(t, patient);
  await rows(page, "Readings").filter({ hasText: "Failed: E7" }).getByRole("link").click();
  await shows(page.locator(".callout"), /measurement failed: E7.*measure again/);
  await page.goto(`/#/readings/${only(await ward.readings(patient)).id}`);
  await shows(figure(page, "Rate"), "75 /min");
  assert.equal(await page.locator(".strip").count(), 2);
  assert.ok((await page.locator(".strip .beat").count()) >= 20);
  await act(page, "Void", { Reason: "Wrong arm" }, "Void");
  await shows(page.locator(".callout"), /Voided by.*Wrong arm/);
  assert.deepEqual(await ward.readings(patient), []);
});

test("the period sets the trend, the statistics, the readings and the export", async (t) => {
  const patient = await ward.admit({ from: ago(9 * DAY) });
  await ward.send(patient.device, { time: ago(3 * DAY), sys: 111, dia: 66 });
  await daySend(ward, patient);
  const page = await patientOpen(t, patient);
  await shows(figure(page, "Readings"), /^40$/);
  assert.equal(await rows(page, "Readings").count(), 25);
  assert.equal(await page.locator("canvas").first().evaluate(barsCount), 40);
  await button(page, "Show more").click();
  await rows(page, "Readings").nth(39).waitFor();
  await button(page, "7 d").click();
  await shows(rows(page, "Statistics"), /Sys.*111–142/);

  const chart = page.locator(".u-over").first();
  await chart.scrollIntoViewIfNeeded();
  const { x, y, width } = await chart.boundingBox();
  await page.mouse.move(x + 0.5 * width, y + 50);
  await shows(page.locator(".readout"), "111/66");
  await page.mouse.down();
  await page.mouse.move(x + 0.65 * width, y + 50, { steps: 3 });
  await page.mouse.up();
  await shows(figure(page, "Readings"), /^1$/);
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Export CSV").click(),
  ]);
  assert.match(
    only(
      readFileSync(await file.path(), "utf8")
        .trim()
        .split("\n")
        .slice(1),
    ),
    /111,66/,
  );
});

test("a nurse's actions reach the station", async (t) => {
  const patient = await ward.admit();
  const path = `/patients/${patient.id}`;
  const page = await patientOpen(t, patient);
  await act(page, "Limits", { "Sys high": "150", "Pulse low": "" });
  const limits = await ward.api.get(`${path}/limits`);
  assert.deepEqual([limits.sys.high, limits.pulse.low], [150, null]);
  await act(page, "Monitoring", {
    "Minutes between measurements": "20",
    "Alarm on NEWS2": { label: "On" },
  });
  assertFields(await ward.api.get(path), { interval_min: 20 });
  assertFields(await ward.api.get(`${path}/monitoring`), { news2_alarm: true });
  await act(page, "Enter observations", { "Temp, °C": "37.4", Breathing: { label: "Oxygen" } });
  assertFields(only(await ward.readings(patient)), { temp: 37.4 });
  await shows(figure(page, "NEWS2"), "≥ 2");

  for (const [start, action, words, end] of [
    ["Pause alarms", "Pause", "Alarms paused until", "Resume alarms"],
    ["Mark as away", "Mark as away", "Away until", "Mark as back"],
  ]) {
    await act(page, start, { Reason: "X-ray" }, action);
    await shows(page.locator(".callout"), words);
    await button(page, end).click();
    await gone(page.locator(".callout"));
  }
  await button(page, "Enter observations").click();
  await page.getByLabel("Sys, mmHg").fill("1200");
  await page.getByLabel("Dia, mmHg").fill("80");
  await button(page, "Save").click();
  await shows(page.getByRole("dialog").getByRole("alert"), /sys/i);
  await button(page, "Cancel").click();

  await button(page, "Measure now").click();
  await shows(page.locator(".toast"), `Cuff ${patient.device} did not answer`);

  await button(page, "Import CSV").click();
  const buffer = Buffer.from(`time,sys,dia\n${ago(DAY / 2)},131,83\n`);
  await page
    .getByLabel("CSV file")
    .setInputFiles({ name: "log.csv", mimeType: "text/csv", buffer });
  await button(page, "Check the file").click();
  await shows(figure(page.getByRole("dialog"), "New"), "1");
  assert.equal((await ward.readings(patient)).length, 1);
  await button(page, "Import").click();
  await shows(rows(page, "Readings"), "131/83");
});

test("a discharged patient keeps their record, and is offered no action", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  const page = await patientOpen(t, patient);
  await button(page, "Limits").waitFor();
  await ward.api.post(`/patients/${patient.id}/discharge`, {});
  await shows(page.locator(".record-head"), "Discharged");
  await gone(button(page, "Limits"));
  await shows(rows(page, "Readings"), "124/77");
});

test("a viewer can read, export and print, and is offered no change", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  const page = await patientOpen(t, patient);
  await page.route("**/api/v1/session", (route) =>
    route.fulfill({ json: { name: "v", role: "viewer" } }),
  );
  await page.reload();
  const offered = () => page.locator(".record-head button, .present button").allTextContents();
  await shows(page.locator(".present"), "124/77");
  assert.deepEqual(await offered(), ["Export CSV", "Print"]);
  await rows(page, "Readings").getByRole("link").click();
  await shows(page.locator("main"), "No waveform");
  assert.deepEqual(await offered(), ["Print"]);
});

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

test("each page keeps markup as text, fits a phone, and is accessible in both themes", async (t) => {
  const markup = '"<img src=x onerror=alert(1)>';
  const patient = await ward.admit({ name: markup, mrn: markup, bed: markup });
  await ward.send(patient.device, { error: markup });
  const reading = await traceSend(ward, patient, "sys=215&dia=110");
  await ward.api.post(`/readings/${reading.id}/void`, { reason: markup });
  for (const [colorScheme, viewport] of [
    ["light", SIZES.phone],
    ["dark", SIZES.laptop],
  ]) {
    const page = await screenOpen(t, browser, ward, {
      colorScheme,
      viewport,
      reducedMotion: "reduce",
    });
    for (const [path, text] of [
      [`/patients/${patient.id}`, `Failed: ${markup}`],
      [`/readings/${reading.id}`, `. ${markup}`],
      ["/simulator", "beats used"],
    ]) {
      await page.goto(`/#${path}`);
      await shows(page.locator("main"), text);
      assert.equal(await page.locator("img[onerror]").count(), 0);
      await assertFitsWidth(page);
      await assertAccessible(page);
    }
  }
});
