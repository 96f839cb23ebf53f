// A patient's trend and its period, with the station and the browser in different zones.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  browserStart,
  button,
  DAY,
  daySend,
  exported,
  figure,
  HOUR,
  historyImport,
  MINUTE,
  only,
  patientOpen,
  printed,
  rows,
  screenOpen,
  shows,
  thisFile,
  until,
  Ward,
} from "./support/index.js";

/** 45 minutes off the hour, with a summer opposite to the browser's. */
const ZONE = "Pacific/Chatham";
const ward = await Ward.start(thisFile, { timezone: ZONE });
const browser = await browserStart(thisFile);

/** Runs in the page: how many separate upright bars a canvas has in the light theme's accent. */
function barsCount(canvas) {
  const context = canvas.getContext("2d");
  const isAccent = (red, i, pixels) => i % 4 === 0 && red === 0x24 && pixels[i + 2] === 0xd6;
  const filled = Array.from({ length: canvas.width }, (_, x) =>
    context.getImageData(x, 0, 1, canvas.height).data.some(isAccent),
  );
  return filled.filter((on, x) => on && !filled[x - 1]).length;
}

/** Runs in the page: how far down the first dashed line is, at this share of a canvas's width. */
function topLimit(canvas, share) {
  const { data } = canvas.getContext("2d").getImageData(share * canvas.width, 0, 8, canvas.height);
  return data.findIndex((red, i) => i % 4 === 0 && red < 150 && data[i + 3] > 150) >> 5;
}

/** Runs in the page: keeps on each canvas the text that it shows, and where. */
function labelsRecord() {
  const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
  Object.assign(CanvasRenderingContext2D.prototype, {
    clearRect(...box) {
      this.canvas.labels = [];
      clearRect.apply(this, box);
    },
    fillText(text, x, y) {
      this.canvas.labels?.push({ text: `${text}`, x });
      fillText.call(this, text, x, y);
    },
  });
}

const ABROAD = {
  timezoneId: "America/Los_Angeles",
  prepare: (context) => context.addInitScript(labelsRecord),
};

/** Waits for the pressure chart to have labels of this form, and returns them. */
const labelsOf = (page, form) =>
  until(async () => {
    const all = await page
      .locator("canvas")
      .first()
      .evaluate((canvas) => canvas.labels ?? []);
    const found = all.filter(({ text }) => form.test(text));
    return found.length > 1 && found;
  }, `labels like ${form}`);

const stationText = (time, options) =>
  new Intl.DateTimeFormat("en-GB", { timeZone: ZONE, ...options }).format(time);

test("the period sets the trend, the statistics, the readings and the export", async (t) => {
  const patient = await ward.admit({ from: ago(9 * DAY) });
  await ward.send(patient.device, { time: ago(3 * DAY), sys: 111, dia: 66 });
  await daySend(ward, patient);
  const page = await patientOpen(t, browser, ward, patient);
  await shows(figure(page, "Readings"), /^40$/);
  assert.equal(await rows(page, "Readings").count(), 25);
  assert.equal(await page.locator("canvas").first().evaluate(barsCount), 40);
  await button(page, "Show more readings").click();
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
  assert.match(only(await exported(page)), /111,66/);
  assert.deepEqual((await printed(page, "A4")).join().match(/\d+\/\d+ \(/g), ["111/66 ("]);
});

test("a systolic or a diastolic alone has its mark", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { time: ago(9 * HOUR), sys: 131 }, { time: ago(HOUR), dia: 71 });
  const page = await patientOpen(t, browser, ward, patient);
  await rows(page, "Readings").nth(1).waitFor();
  assert.equal(await page.locator("canvas").first().evaluate(barsCount), 2);
});

test("limits are drawn, and bars are judged, as they were at the time", async (t) => {
  const patient = await ward.admit();
  const at = (hours) => ({ time: ago(hours * HOUR), sys: 150, dia: 80 });
  await ward.send(patient.device, at(20), at(16), at(4));
  const limits = await ward.api.get(`/patients/${patient.id}/limits`);
  const since = (hours, high) => ({
    from: new Date(Date.now() - hours * HOUR).toISOString(),
    limits: { ...limits, sys: { ...limits.sys, high } },
  });
  // The station dates a change by its own clock, so one of twelve hours ago has to be made up.
  const json = { limits: [since(30, 170), since(12, 140)] };
  const prepare = (context) =>
    context.route("**/limits/history", (route) => route.fulfill({ json }));
  const page = await patientOpen(t, browser, ward, patient, { prepare });
  await rows(page, "Readings").nth(2).waitFor();
  const canvas = page.locator("canvas").first();
  assert.equal(await canvas.evaluate(barsCount), 2);
  const [before, after] = await Promise.all([0.35, 0.65].map((x) => canvas.evaluate(topLimit, x)));
  assert.ok(after - before > 20, `${before}, ${after}`);
});

test("a reading stands over its own hour in the station's zone", async (t) => {
  const patient = await ward.admit();
  const clock = (time) => stationText(time, { timeStyle: "short" });
  let time = Math.floor(Date.now() / HOUR - 2) * HOUR + 15 * MINUTE;
  while (!["06:00", "12:00", "18:00"].includes(clock(time))) time -= HOUR;
  await ward.send(patient.device, { time, sys: 133, dia: 81 });
  const page = await patientOpen(t, browser, ward, patient, ABROAD);
  await shows(rows(page, "Readings"), clock(time));
  const labels = await labelsOf(page, /:/);
  assert.deepEqual(
    labels.filter(({ text }) => !text.endsWith(":00")),
    [],
  );
  await page.getByRole("group", { name: "Trend" }).press("End");
  await shows(page.locator(".readout"), `${clock(time)} · 133/81`);
  const [canvas, cursor] = await Promise.all(
    ["canvas", ".u-cursor-x"].map((part) => page.locator(part).first().boundingBox()),
  );
  const label = labels.find(({ text }) => text === clock(time));
  assert.ok(Math.abs(cursor.x - canvas.x - label.x) < 3, `${cursor.x - canvas.x}, ${label.x}`);
  await shows(page.locator(".key"), "The limits in force at the time");
});

test("years are drawn by the station's months, and every reading can be listed", async (t) => {
  const patient = await ward.admit();
  const year = Number(stationText(Date.now(), { year: "numeric" })) - 9;
  const months = Array.from(
    { length: 96 },
    (_, i) => `${year + Math.floor(i / 12)}-${`${(i % 12) + 1}`.padStart(2, "0")}`,
  );
  const days = ["01T00:10", "08T12:00", "15T12:00", "22T12:00"];
  await historyImport(
    ward,
    patient,
    months.flatMap((month, i) => days.map((day) => `${month}-${day},${110 + (i % 40)},70`)),
  );
  const page = await patientOpen(t, browser, ward, patient, ABROAD);
  await button(page, "1 y").click();
  const names = (await labelsOf(page, /^\D+ \d{4}$/)).map(({ text }) => text);
  const thisMonth = stationText(Date.now(), { month: "short", year: "numeric" });
  assert.deepEqual(names, [...new Set(names)]);
  assert.ok(names.length >= 11, `${names}`);
  assert.equal(names.at(-1), thisMonth);

  await button(page, "10 y").click();
  await shows(figure(page, "Readings"), /^384$/);
  const years = await labelsOf(page, /^\D+ \d{4}$/);
  assert.deepEqual(
    years.slice(-10).map(({ text }) => text),
    Array.from({ length: 10 }, (_, i) => `Jan ${year + i}`),
  );
  assert.equal(await page.locator("canvas").first().evaluate(barsCount), 96);
  await page.getByRole("group", { name: "Trend" }).press("Home");
  await shows(page.locator(".readout"), `1 Jan ${year} · 110/70 (83) · mean of 4`);
  for (const shown of [25, 300]) {
    await shows(page.locator("main"), `Only the latest ${shown} of this period`);
    await button(page, "Show more readings").click();
  }
  await shows(rows(page, "Readings").nth(383), `1 Jan ${year} 00:10`);
  await button(page, "Show more readings").waitFor({ state: "hidden" });
});

test("the keyboard zooms, moves and reads the trend", async (t) => {
  const patient = await ward.admit();
  const at = (hours, sys) => ({ time: ago(hours * HOUR), sys, dia: 70 });
  await ward.send(patient.device, at(16, 111), at(14, 122), at(2, 133));
  const page = await patientOpen(t, browser, ward, patient);
  await shows(figure(page, "Readings"), /^3$/);
  await button(page, "10 y").focus();
  for (const [keys, count] of [
    ["Tab Tab Tab Enter", 1], // Zoom in: the last 12 hours
    ["Shift+Tab Shift+Tab Space", 2], // Earlier: 18 to 6 hours ago
    ["Tab Enter", 3], // Zoom out
  ]) {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
    await shows(figure(page, "Readings"), new RegExp(`^${count}$`));
  }
  for (const key of ["Tab", "Tab", "Tab"]) await page.keyboard.press(key);
  for (const [key, sys] of [
    ["ArrowLeft", 133],
    ["ArrowLeft", 122],
    ["Home", 111],
    ["ArrowRight", 122],
  ]) {
    await page.keyboard.press(key);
    await shows(page.locator(".readout"), `${sys}/70`);
  }
});

test("the axis follows the station through a change of its clocks", async (t) => {
  const page = await screenOpen(t, browser, ward, ABROAD);
  const labels = (from, hours) =>
    page.evaluate(
      async ([from, to]) =>
        (await import("/web/pages/patient/ticks.js"))
          .ticksOf(from, to, 4)
          .map(({ label }) => label)
          .join(),
      [Date.parse(from), Date.parse(from) + hours * HOUR],
    );
  // On 5 April 2026, 03:45 becomes 02:45; on 27 September, 02:45 becomes 03:45.
  assert.equal(await labels("2026-04-05T01:30+13:45", 4), "02:00,03:00,03:00,04:00");
  assert.equal(await labels("2026-04-04T23:00+13:45", 24), "5 Apr,06:00,12:00,18:00");
  assert.equal(await labels("2026-09-26T23:00+12:45", 23), "27 Sept,06:00,12:00,18:00");
  assert.equal(await labels("2026-03-28T12:00+13:45", 21 * 24), "30 Mar,6 Apr,13 Apr");
});
