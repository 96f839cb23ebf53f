// The board with 32 beds, all of them in alarm.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  assertFitsWidth,
  browserStart,
  deliver,
  gone,
  iso,
  MINUTE,
  SIZES,
  screenOpen,
  shows,
  thisFile,
  tileOf,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);
const beds = Array.from({ length: 32 }, (_, index) => `${index + 1}`);
const patients = {};
for (const bed of [...beds].reverse()) {
  patients[bed] = await ward.admit({ ward: "4B", bed, name: `Simulated ${bed}.` });
  const sys = bed === "20" ? 288 : 188;
  await ward.publish(patients[bed].device, {
    sys,
    dia: 108,
    pulse: 128,
    spo2: 100,
    temp: 37.8,
    resp: 20,
  });
}
const other = await ward.admit({ ward: "5A", bed: "1" });
await ward.send(other.device, { sys: 70, dia: 40 });

async function wallOpen(t, options) {
  const page = await screenOpen(t, browser, ward, {
    path: "/?ward=4B",
    viewport: SIZES.wall,
    ...options,
  });
  await tileOf(page, patients[32]).waitFor();
  return page;
}

test("32 beds fit 1920×1080 in natural order, and load in under 200 KB", async (t) => {
  const sizes = [];
  const sizeOf = async (request) => {
    const { responseBodySize, responseHeadersSize } = await request.sizes();
    return responseBodySize + responseHeadersSize;
  };
  const prepare = (context) => context.on("requestfinished", (r) => sizes.push(sizeOf(r)));
  const page = await wallOpen(t, { prepare });
  assert.deepEqual(await page.locator(".tile .bed").allTextContents(), beds);
  const last = await tileOf(page, patients[32]).boundingBox();
  assert.ok(last.y + last.height <= 1080, JSON.stringify(last));
  await assertFitsWidth(page, "html, main, .tile, .tile .pressure, .tile .vitals");
  const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  t.diagnostic(`${bytes} bytes in ${sizes.length} requests`);
  assert.ok(bytes > 10_000 && bytes < 200_000, `${bytes} bytes`);
});

test("of 64 alarms the most urgent is first, and a double click takes only one", async (t) => {
  const page = await wallOpen(t);
  await shows(page.locator(".alarm").first(), /!!!Bed 20.*Sys 288 > 200/);
  await shows(page.locator(".alarms"), /1 high.*63 medium.*1 in other wards/);
  await page.getByRole("button", { name: "Show all 64" }).click();
  await page.locator(".alarm button:last-child").first().click();
  await page.mouse.move(0, 0);
  await shows(page.locator(".alarm").last(), "Bed 20");
  await page.locator(".alarm button:last-child").nth(2).hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await alarmOf(page, patients[1]).last().getByRole("button", { name: "Acknowledge" }).click();
  await alarmOf(page, patients[1]).locator(".seen").waitFor();
  assert.equal(await page.locator(".alarm .seen").count(), 2);
});

test("search narrows the beds but not the alarms, and a wall screen has no names", async (t) => {
  const page = await wallOpen(t);
  await page.getByLabel("Search beds").fill("simulated 17");
  await shows(page.locator("main"), "1 of 32 beds");
  assert.equal(await page.locator(".alarm").count(), 64);
  await page.getByRole("button", { name: "Wall screen" }).click();
  await until(async () => (await page.locator(".tile").count()) === 32);
  assert.doesNotMatch(await page.content(), /Simulated/);
  await page.reload();
  await page.locator(".tile").last().waitFor();
  assert.doesNotMatch(await page.content(), /Simulated/);
});

test("a tile shows its score, schedule, absence and pause; old news is ignored", async (t) => {
  const page = await wallOpen(t);
  const state = await ward.api.get("/ward");
  const [first, second, third] = [3, 4, 5].map((bed) =>
    state.patients.find(({ id }) => id === patients[bed].id),
  );
  const [paused, loud] = state.alarms.filter((alarm) => alarm.patient === first.id);
  const spell = { by: "night shift", until: iso(Date.now() + 10 * MINUTE), reason: "X-ray" };
  const at = spell.until.slice(11, 16);
  const news2 = { total: 5, complete: false, missing: ["oxygen"], band: "medium", time: state.now };
  await deliver(page, "alarm", { data: { ...paused, paused: true } });
  await deliver(page, "alarm", { data: { ...loud, paused: false } });
  await deliver(page, "alarm", { data: { ...loud, revision: loud.revision - 1, open: false } });
  await deliver(page, "patient", { ...first, news2, paused: spell });
  await deliver(page, "patient", { ...second, away: spell });
  await deliver(page, "patient", { ...third, due: spell.until });
  await shows(tileOf(page, first), /at least 5.*Paused/);
  await shows(tileOf(page, second), "Away");
  for (const [tile, words] of [
    [first, `Paused until ${at} · night`],
    [second, `Away until ${at}`],
    [third, `Next ${at}`],
  ]) {
    await page.getByLabel("Search beds").fill(tile.name);
    await shows(tileOf(page, tile), words);
  }
  await page.getByLabel("Search beds").clear();
  await shows(page.getByRole("alert"), `Alarms paused 4B · Bed 3 until ${at}`);
  const calling = alarmOf(page, first).and(page.locator(".calling"));
  assert.deepEqual(await calling.locator(".place + b").allTextContents(), [loud.title]);
  const last = await tileOf(page, patients[32]).boundingBox();
  assert.ok(last.y + last.height <= 1080, "the beds still fit under a banner");
});

test("a patient who moves ward takes their tile and alarms along", async (t) => {
  const page = await wallOpen(t);
  await ward.api.patch(`/patients/${other.id}`, { ward: "4B", bed: "33" });
  await shows(alarmOf(page, other), "Bed 33");
  await ward.api.patch(`/patients/${other.id}`, { ward: "5A" });
  await gone(tileOf(page, other));
  await gone(alarmOf(page, other));
  await page.getByLabel("Ward shown").selectOption("5A");
  await shows(alarmOf(page, other), "Pressure low");
});
