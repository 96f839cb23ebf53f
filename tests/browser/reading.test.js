// The page about one reading, and the review list that leads to it.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  act,
  ago,
  assertFields,
  browserStart,
  button,
  figure,
  MINUTE,
  only,
  patientOpen,
  printed,
  rows,
  SIZES,
  screenOpen,
  shows,
  signalSend,
  stripSend,
  thisFile,
  tileOf,
  traceSend,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

test("from the board to an alarm's timeline and the waveform", async (t) => {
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
  await shows(
    figure(page, "Category"),
    (await ward.api.get(`/readings/${reading.id}`)).category.label,
  );
  await shows(figure(page, "Greatest pulse height"), `${cuff.result.amplitude.toFixed(1)} mmHg`);
  await page.getByLabel("Method").selectOption("slope");
  await figure(page, "by the slope method").waitFor();
  assert.match(only(await printed(page, "A4")), /by the slope method/);
});

test("a failed measurement says what to do, and a strip is drawn with its beats", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { error: "E7" }, { id: "w1", sys: 120, dia: 80 });
  await stripSend(ward, patient, "ppg", 20);
  const page = await patientOpen(t, browser, ward, patient);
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

test("an ECG is drawn 30 s at a time and to one scale, with its rate, rhythm and beats", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { id: "w1", sys: 120, dia: 80 });
  const beat = (_, i) => Math.exp(-(((i % 80) - 20) ** 2) / 2) * (i < 2000 ? 1 : 0.5);
  await signalSend(ward, patient, Array.from({ length: 4000 }, beat), { signal: "ecg", rate: 100 });
  const { id } = only(await ward.readings(patient));
  const page = await screenOpen(t, browser, ward, { path: `/#/readings/${id}` });
  await page.getByRole("heading", { name: "ECG" }).waitFor();
  for (const [label, text] of Object.entries({
    Rate: "75 /min",
    Rhythm: "Regular",
    Length: "40 s",
  }))
    await shows(figure(page, label), text);
  const { ecg } = await ward.api.get(`/readings/${id}/waveform`);
  const early = ecg.beats.filter(({ seconds }) => seconds < 30).length;
  assert.ok(early > 30);
  assert.equal(await page.locator(".strip .beat").count(), early);
  const heights = await page
    .locator(".strip .curve")
    .evaluateAll((all) => all.map((curve) => curve.getBBox().height));
  assert.deepEqual(
    heights.map((height) => (height / heights[0]).toFixed(1)),
    ["1.0", "1.0", "0.5"],
  );
  await page.getByLabel("From").selectOption("30");
  assert.equal(await page.locator(".strip .beat").count(), ecg.beats.length - early);
  assert.equal(only(await printed(page, "A4")).match(/ECG, mV/g).length, 1);
});

test("a trace and its strips print on one sheet, with the name and remarks", async (t) => {
  const patient = await ward.admit({ name: 'Simulated "P"', born: "1950-04-02", mrn: "H-77" });
  const { id, sys } = await traceSend(ward, patient, "sys=150&dia=90&rhythm=ectopic");
  const page = await screenOpen(t, browser, ward, { colorScheme: "dark" });
  for (const signal of ["ecg", "ppg"]) {
    await stripSend(ward, patient, signal, 30);
    await page.goto("/#/review");
    await page.goto(`/#/readings/${id}`);
    await page.getByRole("heading", { name: signal }).waitFor();
    await page.getByLabel("Remarks").fill("Left arm\nSeated\nAfter lunch\nCuff 2");
    for (const paper of ["A4", "Letter"]) {
      const sheets = await printed(page, paper);
      assert.equal(sheets.length, 1, `${signal} on ${paper}`);
      const parts = [
        'Simulated "P" · Born 2 Apr 1950 · H-77',
        `Sys ${sys}`,
        signal.toUpperCase(),
        "Left arm",
        "Cuff 2",
        "Printed by",
      ];
      assert.match(sheets[0], new RegExp(parts.join(".*"), "s"));
      assert.doesNotMatch(sheets[0], /Void|Acknowledge|Simulator/);
    }
  }
});

test("review leads to a reading, which is assigned there and taken from the wrong patient", async (t) => {
  const [wrong, right] = [await ward.admit(), await ward.admit()];
  await ward.send("stray", { sys: 131, dia: 84 }, `${"x".repeat(3000)}the end`);
  const page = await screenOpen(t, browser, ward, { path: "/#/review" });
  await rows(page, "Rejected").filter({ hasText: "3007 bytes" }).getByRole("link").click();
  await shows(page.locator("pre"), /^x{3000}the end$/);
  await page.goBack();
  await rows(page, "Unassigned").getByRole("link").click();
  await shows(page.locator(".callout"), "On nobody's chart");
  for (const [opener, patient] of [
    ["Assign", wrong],
    ["Wrong patient", right],
  ]) {
    await button(page, opener).click();
    await page.getByRole("dialog").getByRole("combobox").selectOption(`${patient.id}`);
    await button(page.getByRole("dialog"), "Assign").click();
    await shows(page.locator(".record-head"), patient.name);
    assertFields(only(await ward.readings(patient)), { sys: 131 });
  }
  assert.deepEqual(await ward.readings(wrong), []);
});

test("a reading or a cuff that changes hands behind a dialog is left where it went", async (t) => {
  const [first, second, third] = [await ward.admit(), await ward.admit(), await ward.admit()];
  await ward.send("contested", { sys: 132, dia: 85 });
  const path = `/readings/${only(await ward.unassigned("contested")).id}`;
  const page = await screenOpen(t, browser, ward, { path: `/#${path}` });
  const dialog = page.getByRole("dialog").last();
  async function assertRefused(action) {
    const answer = page.waitForResponse(/\/(assign|void|patients\/\d+\/cuffs)$/);
    await button(dialog, action).click();
    assert.equal((await answer).status(), 409);
    await shows(dialog.getByRole("alert"), "changed hands");
    await button(dialog, "Cancel").click();
  }

  await button(page, "Assign").click();
  await dialog.getByRole("combobox").selectOption(`${second.id}`);
  await ward.api.post(`${path}/assign`, { patient: first.id });
  await assertRefused("Assign");
  await shows(page.locator(".record-head"), first.name);

  await button(page, "Void").click();
  await dialog.getByLabel("Reason").fill("Not theirs");
  await ward.api.post(`${path}/assign`, { patient: third.id });
  await assertRefused("Void");
  assertFields(only(await ward.readings(third)), { sys: 132 });

  await page.goto("/#/cuffs");
  await button(page, `Move: ${first.device}`).click();
  await dialog.getByRole("combobox").selectOption(`${second.id}`);
  await button(dialog, "Assign").click();
  await shows(dialog, "Take it from");
  await ward.api.post(`/patients/${third.id}/cuffs`, { device: first.device, move: true });
  await assertRefused("Move the cuff");
});

test("review reaches readings beyond its first page, and leaves a page that has emptied", async (t) => {
  await ward.send(
    "many",
    Array.from({ length: 51 }, (_, i) => ({ time: ago((60 - i) * MINUTE), sys: 100 + i, dia: 60 })),
  );
  const page = await screenOpen(t, browser, ward, { path: "/#/review" });
  await button(page, "Older").click();
  await shows(rows(page, "Unassigned"), "100/60");
  await rows(page, "Unassigned").getByRole("button", { name: "Dismiss" }).click();
  await button(page.getByRole("dialog"), "Dismiss").click();
  await shows(rows(page, "Unassigned"), "150/60");
});

test("the label of a pressure at a plot's edge stays inside it", async (t) => {
  const patient = await ward.admit();
  const { id } = await traceSend(ward, patient, "sys=190&dia=80", 68);
  const page = await screenOpen(t, browser, ward, {
    path: `/#/readings/${id}`,
    viewport: SIZES.phone,
  });
  for (const kind of [".cuff", ".envelope"]) {
    const plot = await page.locator(`.plot${kind}`).boundingBox();
    const label = await page.locator(`${kind} .mark-dia text`).boundingBox();
    assert.ok(label.x + label.width <= plot.x + plot.width, `Dia overhangs ${kind}`);
  }
});
