// The observation chart and its form, with the station and the browser in different zones.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  assertAccessible,
  assertFields,
  assertFitsWidth,
  browserStart,
  button,
  figure,
  gone,
  HOUR,
  MINUTE,
  only,
  patientOpen,
  printed,
  SIZES,
  shows,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

const ZONE = "Pacific/Chatham";
const ward = await Ward.start(thisFile, { timezone: ZONE });
const browser = await browserStart(thisFile);

const WELL = {
  resp: 16,
  spo2: 97,
  oxygen: false,
  sys: 118,
  dia: 74,
  pulse: 72,
  consciousness: "alert",
  temp: 36.8,
};
/** 2 + 2 + 2 + 1 + 2 + 3 + 1 */
const ILL = {
  resp: 24,
  spo2: 93,
  oxygen: true,
  oxygen_flow: 4,
  sys: 104,
  dia: 66,
  pulse: 118,
  consciousness: "voice",
  temp: 38.4,
};

const admit = (fields) => ward.admit({ from: ago(72 * HOUR), ...fields });
const enter = async ({ id }, set) =>
  (await ward.api.post(`/patients/${id}/readings`, set)).observation;
const setsOf = async ({ id }) => (await ward.api.get(`/patients/${id}/observations`)).observations;
const chartOf = (page) => page.getByRole("table", { name: "Observation chart" });
const setOpen = (page) =>
  page
    .getByRole("button", { name: /^Observations of/ })
    .last()
    .click();

/** What one set's column holds, each as "its row: its text". */
async function columnOf(page, index) {
  await chartOf(page).waitFor();
  return chartOf(page)
    .locator("tbody tr, tfoot tr")
    .evaluateAll(
      (rows, index) =>
        rows.flatMap((row) => {
          const text = row.querySelectorAll("td:not(.band)")[index].textContent;
          return text ? `${(row.querySelector(".band") ?? row.cells[0]).textContent}: ${text}` : [];
        }),
      index,
    );
}

/** Runs in the page: the numbers that a line's end cuts in two. */
function numbersBroken(root) {
  const nodes = [...root.querySelectorAll("td b")].flatMap((value) => [...value.childNodes]);
  return nodes.flatMap((node) =>
    [...node.textContent.matchAll(/[\d.]+/g)].flatMap(({ 0: number, index }) => {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + number.length);
      return range.getClientRects().length > 1 ? number : [];
    }),
  );
}

test("a set is entered with its time, scored, escalated and charted in its bands", async (t) => {
  const patient = await admit();
  const { token } = await ward.api.post("/tokens", { name: "day nurse", role: "nurse" });
  const page = await patientOpen(t, browser, ward, patient, { token, timezoneId: "America/Lima" });
  await shows(page.locator(".chart"), "No observations yet");
  const time = Math.floor(Date.now() / MINUTE - 10) * MINUTE;
  const local = (at, options) => new Date(at).toLocaleString("sv", { timeZone: ZONE, ...options });
  await button(page, "Enter observations").click();
  const dialog = page.getByRole("dialog");
  for (const name of ["resp", "spo2", "oxygen_flow", "sys", "dia", "pulse", "temp"])
    await dialog.locator(`[name=${name}]`).fill(`${ILL[name]}`);
  await dialog.getByLabel("Consciousness").selectOption("Responds to voice");
  await button(page, "Save").click();
  await shows(dialog.getByRole("alert"), "A flow is given, but Breathing is not Oxygen");
  await dialog.getByLabel("Breathing").selectOption("Oxygen");
  await dialog.locator("[name=day]").selectOption("Yesterday");
  await button(page, "Save").click();
  await shows(dialog.getByRole("alert"), "Give the time");
  await dialog.locator("[name=day]").selectOption(local(time, { dateStyle: "short" }));
  await dialog.getByLabel("Measured at").fill(local(time, { timeStyle: "short" }));
  await assertAccessible(page);
  await button(page, "Save").click();

  await shows(dialog, "Saved: NEWS2 13");
  const set = only(await setsOf(patient));
  assertFields(set, ILL);
  assert.equal(Date.parse(set.time), time);
  await shows(dialog, set.news2.response);
  await shows(dialog, /BreathingOxygen, 4 L\/min\+2.*Responds to voice\+3/);
  await assertAccessible(page);
  await dialog.getByLabel("Who was told").fill("<b>the registrar</b>");
  await button(page, "Done").click();
  await shows(page.locator(".present"), "day nurse told <b>the registrar</b>");
  assert.deepEqual(await columnOf(page, 0), [
    "21–24+2: 24",
    "92–93+2: 93",
    "O₂, L/min+2: O₂ 4",
    "101–110+1: 104/66",
    "111–130+2: 118",
    "C, V, P, U+3: V",
    "38.1–39.0+1: 38.4",
    "NEWS2: 13",
    "Told: <b>the registrar</b>",
    "Entered by: day nurse",
  ]);
});

test("a time of day is the station's, through a change of its clocks", async (t) => {
  const page = await patientOpen(t, browser, ward, await admit());
  const read = (...wall) =>
    page.evaluate(
      async (wall) => (await import("/web/pages/patient/observations.js")).instantOf(...wall),
      wall,
    );
  // On 6 April 2025, 03:45 became 02:45; on 28 September, 02:45 became 03:45.
  assert.equal(await read("2025-04-06", "01:00"), Date.parse("2025-04-06T01:00+13:45"));
  assert.equal(await read("2025-04-06", "03:00"), Date.parse("2025-04-06T03:00+12:45"));
  await assert.rejects(read("2025-09-28", "03:00"), /went forward/);
  await assert.rejects(read("2999-01-01", "08:00"), /has not come yet/);
});

test("every value is drawn in the band that the station scored it in", async (t) => {
  const patient = await admit();
  const edges = [
    { resp: 8, spo2: 91, sys: 90, dia: 50, pulse: 40, temp: 35 },
    { resp: 9, spo2: 92, sys: 91, dia: 50, pulse: 41, temp: 35.1 },
    { resp: 20, spo2: 95, sys: 219, pulse: 90, temp: 38 },
    { resp: 25, spo2: 96, sys: 220, pulse: 131, temp: 39.1, consciousness: "confused" },
    { spo2_scale: 2, spo2: 97 },
    { spo2: 97, oxygen: true },
    { spo2: 92, oxygen: true },
    { spo2: 85 },
  ];
  for (const [i, edge] of edges.entries())
    await enter(patient, { ...WELL, ...edge, time: ago((20 - i) * HOUR) });
  const page = await patientOpen(t, browser, ward, patient);
  await chartOf(page).waitFor();
  for (const [i, { news2 }] of (await setsOf(patient)).entries()) {
    const drawn = await chartOf(page)
      .locator("tbody tr")
      .evaluateAll(
        (rows, i) =>
          rows
            .filter((row) => row.querySelectorAll("td")[i].textContent)
            .map((row) => [row.parentNode.dataset.part, Number(row.dataset.points)]),
        i,
      );
    assert.deepEqual(drawn.sort(), Object.entries(news2.parts).sort(), `set ${i}`);
  }
});

test("a high score stays in sight after the cuff measures, and nothing says Normal", async (t) => {
  const patient = await admit();
  await enter(patient, { ...WELL, time: ago(9 * HOUR) });
  const page = await patientOpen(t, browser, ward, patient);
  await shows(figure(page, "Category"), /Normal|Optimal/);
  await enter(patient, { ...ILL, time: ago(5 * HOUR) });
  await ward.send(patient.device, { sys: 118, dia: 74, pulse: 80 });
  const present = page.locator(".present");
  await shows(figure(present, "Pressure"), "just now");
  await shows(present, /NEWS213High risk, 5 h ago/);
  await shows(present, "Nobody is recorded as told");
  await shows(figure(present, "Full observations due"), "4 h late");
  await shows(figure(present, "Cuff"), patient.device);
  await gone(figure(page, "Category"));
  assert.doesNotMatch(await page.locator("main").textContent(), /Normal|Optimal/);
});

test("a newer 3 in one part shows beside a complete score with a higher total", async (t) => {
  const patient = await admit();
  await enter(patient, { ...WELL, spo2: 95, sys: 105, pulse: 95, temp: 38.5, time: ago(9 * HOUR) });
  await ward.send(patient.device, { sys: 85, dia: 55 });
  const page = await patientOpen(t, browser, ward, patient);
  await shows(page.locator(".present"), /NEWS24Low risk.*With newer values≥ 3/);
});

test("a cuff's value that a set's score counts is charted in brackets", async (t) => {
  const patient = await admit();
  await ward.send(patient.device, { time: ago(MINUTE), sys: 95, dia: 60 });
  await enter(patient, { resp: 16 });
  const column = await columnOf(await patientOpen(t, browser, ward, patient), 0);
  assert.deepEqual(column.slice(0, 3), ["12–20: 16", "91–100+2: (95)", "NEWS2: ≥ 2"]);
});

test("a voided set is struck through, and the score before it returns", async (t) => {
  const patient = await admit();
  await enter(patient, { ...WELL, time: ago(HOUR) });
  await enter(patient, ILL);
  const page = await patientOpen(t, browser, ward, patient);
  await setOpen(page);
  await button(page, "Void this set").click();
  await page.getByLabel("Reason").fill("Wrong patient");
  await button(page, "Void").click();
  await shows(chartOf(page).locator("tfoot .total"), /^NEWS20Void$/);
  assert.equal(await chartOf(page).locator("s").count(), 7);
  await shows(page.locator(".present"), /NEWS20Low risk/);
  await setOpen(page);
  await shows(page.getByRole("dialog"), /Voided by .*: Wrong patient/);
  assert.deepEqual(await page.locator("dialog button").allTextContents(), ["Close"]);
});

test("a child's chart has no adult bands, and a viewer can only read it", async (t) => {
  const patient = await admit({
    born: new Date(Date.now() - 50_000 * HOUR).toISOString().slice(0, 10),
  });
  await enter(patient, WELL);
  const { token } = await ward.api.post("/tokens", { name: "visitor", role: "viewer" });
  const page = await patientOpen(t, browser, ward, patient, { token });
  await shows(chartOf(page), /16.*97.*Air.*118\/74.*72.*A.*36\.8/);
  assert.equal(await chartOf(page).locator("[data-points], .score").count(), 0);
  await setOpen(page);
  assert.deepEqual(await page.locator("dialog :is(button, input)").allTextContents(), ["Close"]);
});

test("the widest values stay within their cells, on the screen and on paper", async (t) => {
  const patient = await admit();
  await enter(patient, { ...ILL, sys: 204, dia: 112, oxygen_flow: 12.5 });
  const page = await patientOpen(t, browser, ward, patient, {
    viewport: { width: 690, height: 900 },
  });
  await shows(chartOf(page), "204/112");
  await assertFitsWidth(page, ".observations :is(th, td)");
  assert.deepEqual(await page.locator(".chart").evaluate(numbersBroken), []);
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await shows(page.locator(".sheet"), "204/112");
  await assertFitsWidth(page, ".observations :is(th, td)");
  assert.deepEqual(await page.locator(".chart").evaluate(numbersBroken), []);
});

test("a long chart opens on its newest set, fits a phone, and prints twelve to a sheet", async (t) => {
  const patient = await admit();
  for (let i = 26; i > 0; i--)
    await enter(patient, { ...(i % 2 ? ILL : WELL), dia: 40 + i, time: ago(i * HOUR) });
  let page;
  for (const [colorScheme, viewport] of [
    ["light", SIZES.phone],
    ["dark", SIZES.laptop],
  ]) {
    page = await patientOpen(t, browser, ward, patient, { colorScheme, viewport });
    const { x, width } = await chartOf(page).getByText("104/41").boundingBox();
    assert.ok(x > 0 && x + width < viewport.width);
    await assertFitsWidth(page);
    await assertAccessible(page);
  }
  await page.setViewportSize(SIZES.phone);
  await until(
    async () => (await chartOf(page).getByText("104/41").boundingBox()).x < SIZES.phone.width,
    "the newest set",
  );
  const sheets = await printed(page, "A4", () => button(page, "Print chart").click());
  assert.deepEqual(
    sheets.map((sheet) => sheet.match(/1(04|18)\/\d\d/g)?.length),
    [12, 12],
  );
  for (const sheet of sheets) assert.match(sheet, new RegExp(`Entered by.*${patient.name}`, "s"));
  assert.match(sheets[0], /The latest 24 sets.*104\/41/s);
  await button(page, "Show earlier sets").click();
  await shows(chartOf(page), "118/66");
});
