// The board on a wall: what fits, what stands out, what is marked, and what is printed.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ago,
  alarmOf,
  assertAccessible,
  browserStart,
  gone,
  HOUR,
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

const WIDEST = { sys: 288, dia: 188, pulse: 228, spo2: 100, temp: 40.8, resp: 48 };
const WELL = { sys: 120, dia: 80, pulse: 70, spo2: 98, temp: 37, resp: 16 };
const AWAKE = { oxygen: false, consciousness: "alert" };
const OFF = { critical_low: null, low: null, high: null, critical_high: null };

const observe = ({ id }, values) => ward.api.post(`/patients/${id}/readings`, values);
const limitsSet = ({ id }, limits) => ward.api.patch(`/patients/${id}/limits`, limits);
const marksOf = (tile) => tile.locator(".marks em").allTextContents();
const styleOf = (locator, name) =>
  locator.first().evaluate((element, name) => getComputedStyle(element)[name], name);

const boardOpen = (t, name, options) =>
  screenOpen(t, browser, ward, { path: `/?ward=${name}`, viewport: SIZES.wall, ...options });

/** Admits to further beds of that ward, until `patients` has `count`. */
async function fill(patients, name, count) {
  while (patients.length < count) {
    patients.push(await ward.admit({ ward: name, bed: `${patients.length + 1}` }));
    await ward.publish(patients.at(-1).device, WELL);
  }
  await ward.settle();
  return patients;
}

/** Runs in the page: the tiles of which a corner is covered, or off the screen. */
function outOfSight(tiles) {
  const seen = (tile, x, y) => tile.contains(document.elementFromPoint(x, y));
  return tiles.flatMap((tile) => {
    const { left, top, right, bottom } = tile.getBoundingClientRect();
    const whole = seen(tile, left + 5, top + 5) && seen(tile, right - 5, bottom - 5);
    return whole ? [] : tile.textContent;
  });
}

/** Runs in the page: the figures, marks and bands that reach beyond whatever clips them. */
function cutOff(tiles) {
  const parts = ".bed span, .value, .news2, .age, .marks > :not(.unseen), .band";
  return tiles.flatMap((tile) =>
    [...tile.querySelectorAll(parts)].flatMap((part) => {
      const box = part.getBoundingClientRect();
      for (let outer = part.parentElement; tile.contains(outer); outer = outer.parentElement) {
        if (getComputedStyle(outer).overflowX === "visible") continue;
        const { right, bottom } = outer.getBoundingClientRect();
        if (box.right > right + 1 || box.bottom > bottom + 1) return part.textContent;
      }
      return [];
    }),
  );
}

/** Runs in the page: the size of the smallest text in any tile. */
function smallestText(tiles) {
  const hasText = (part) => [...part.childNodes].some((node) => node.nodeValue?.trim());
  const parts = tiles.flatMap((tile) => [...tile.querySelectorAll("*")]).filter(hasText);
  return Math.min(...parts.map((part) => Number.parseFloat(getComputedStyle(part).fontSize)));
}

async function assertLegible(page) {
  assert.deepEqual(await page.locator(".tile").evaluateAll(cutOff), []);
  const smallest = await page.locator(".tile").evaluateAll(smallestText);
  assert.ok(smallest >= 12, `${smallest} px`);
}

const crowd = await fill([], "Big", 48);
await limitsSet(crowd[47], { dia: { low: null }, pulse: { high: 130 } });
await observe(crowd[47], { ...WIDEST, oxygen: true, consciousness: "pain" });

test("48 beds fit 1920×1080, legibly, in both themes and under a banner", async (t) => {
  await ward.api.post(`/patients/${crowd[0].id}/pause`, { minutes: 5, reason: "Washing" });
  const page = await boardOpen(t, "Big");
  await shows(page.getByRole("alert"), "Alarms paused");
  await shows(tileOf(page, crowd[47]), "288");
  assert.equal(await page.locator(".tile .vitals").count(), 48);
  assert.deepEqual(await page.locator(".tile").evaluateAll(outOfSight), []);
  await assertLegible(page);
  for (const [part, least] of Object.entries({ ".bed": 22, ".sys-dia": 34, ".alarmed": 16 })) {
    const size = await styleOf(page.locator(`.tile ${part}`), "fontSize");
    t.diagnostic(`${part}: ${size}`);
    assert.ok(Number.parseFloat(size) >= least, `${part}: ${size}`);
  }
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`:root[data-theme=${colorScheme}]`).waitFor();
    await assertAccessible(page);
  }
});

test("where the beds cannot fit, those in alarm stay in sight however it is scrolled", async (t) => {
  const page = await boardOpen(t, "Big", { viewport: SIZES.phone });
  const scrolling = page.getByRole("list", { name: "Beds", exact: true });
  await tileOf(page, crowd[40]).getByRole("link").focus();
  await ward.send(crowd[40].device, { sys: 170, dia: 80 });
  await shows(page.locator(".pinned"), "170");
  assert.equal(await page.locator(":focus .bed").textContent(), "41");
  for (const top of [0, 700, 1e5]) {
    await scrolling.evaluate((list, top) => list.scrollTo({ top }), top);
    assert.deepEqual(await page.locator(".tile:has(.alarmed)").evaluateAll(outOfSight), []);
  }
  assert.deepEqual(await page.locator(".pinned .bed").allTextContents(), ["48", "41"]);
  await assertLegible(page);
  await assertAccessible(page);

  for (const { device } of crowd.slice(10, 20)) await ward.send(device, { sys: 170, dia: 80 });
  const held = page.locator(".pinned .tile, .tags li");
  await until(async () => (await held.count()) === 12, "a tile or a tag for each");
  assert.deepEqual(await held.evaluateAll(outOfSight), []);
  await assertAccessible(page);

  for (const { device } of crowd.slice(1, 40)) await ward.send(device, { sys: 170, dia: 80 });
  const beyond = page.getByText("more in alarm below");
  const told = async () => Number.parseInt(await beyond.textContent(), 10);
  await until(async () => (await held.count()) + (await told()) === 41, "a count of the others");
});

test("88 beds fit the wall as brief tiles, even under a banner", async (t) => {
  await fill(crowd, "Big", 88);
  const page = await boardOpen(t, "Big");
  await tileOf(page, crowd[87]).waitFor();
  assert.deepEqual(await page.locator(".tile").evaluateAll(outOfSight), []);
  await assertLegible(page);
});

test("a NEWS2 of 15 outshouts an ended alarm, even acknowledged and after the cuff", async (t) => {
  const [ill, better] = await fill([], "Sick", 2);
  await ward.send(better.device, { sys: 204, dia: 112 });
  await ward.send(better.device, WELL);
  const values = { sys: 95, dia: 60, pulse: 115, spo2: 91, temp: 37, resp: 25 };
  await observe(ill, { ...values, oxygen: true, consciousness: "voice" });
  for (const { id } of await ward.alarms(ill)) await ward.api.post(`/alarms/${id}/ack`);
  await ward.send(ill.device, { sys: 122, dia: 80 });
  const page = await boardOpen(t, "Sick");
  await shows(tileOf(page, ill).locator(".news2"), "NEWS2 15 · ");
  await shows(tileOf(page, better), "Pressure high ended");
  assert.equal(await styleOf(tileOf(page, ill), "backgroundColor"), "rgb(179, 13, 30)");
  for (const calm of [tileOf(page, better), alarmOf(page, better)])
    assert.equal(await styleOf(calm, "backgroundColor"), "rgb(255, 255, 255)");
  assert.equal(await page.locator(".tile.calling, .tile .loud").count(), 0);
  await assertAccessible(page);
});

test("the last complete score stays, with its age, until a partial one is worse", async (t) => {
  const patient = await ward.admit({ ward: "Score", bed: "1" });
  await observe(patient, { ...WELL, ...AWAKE, resp: 22, pulse: 95, time: ago(9 * HOUR) });
  await ward.send(patient.device, { sys: 121, dia: 80 });
  const tile = tileOf(await boardOpen(t, "Score"), patient);
  await shows(tile.locator(".news2"), "NEWS2 3 · 9h");
  assert.deepEqual(await marksOf(tile), ["Obs due"]);
  await ward.send(patient.device, { sys: 95, dia: 60, pulse: 115 });
  await shows(tile.locator(".news2"), "NEWS2 at least 4");
  assert.deepEqual(await marksOf(tile), ["Obs due", "Full NEWS2 3, 9 h"]);
});

test("limits that are off or wider are marked, and 62/35 does not look calm", async (t) => {
  const [off, wider, tighter] = await fill([], "Loose", 3);
  const page = await boardOpen(t, "Loose");
  await limitsSet(off, { sys: OFF, dia: OFF, map: OFF });
  await limitsSet(wider, { sys: { high: 175 } });
  await limitsSet(tighter, { sys: { high: 150 }, map: { high: 120 } });
  await ward.send(off.device, { sys: 62, dia: 35 });
  await ward.send(wider.device, { sys: 170, dia: 80 });
  await shows(tileOf(page, off), /62 below its limit.*Limits off/);
  await shows(tileOf(page, wider), /170\/80.*Wider limits/);
  assert.match(await tileOf(page, wider).getByRole("link").getAttribute("title"), /high 175.*160/);
  assert.doesNotMatch(await tileOf(page, tighter).textContent(), /limits/i);
  const gravity = (patient) => tileOf(page, patient).getAttribute("data-gravity");
  assert.deepEqual([await gravity(off), await gravity(wider)], ["high", null]);
  await assertLegible(page);
  await assertAccessible(page);
});

test("an empty bed keeps its place in the ward's order, and like names are marked", async (t) => {
  await ward.api.post("/wards", { name: "Elm", beds: ["Window", "9", "2", "Door"] });
  const first = await ward.admit({ ward: "Elm", bed: "9", name: "Simulated Alder" });
  const second = await ward.admit({ ward: "Elm", bed: "Door", name: "Alder, Simulated" });
  const page = await boardOpen(t, "Elm");
  const beds = () => page.locator(".tiles .bed").allTextContents();
  for (const patient of [first, second]) await shows(tileOf(page, patient), "Like name");
  await shows(page.locator("main"), "4 beds, 2 empty");
  await assertAccessible(page);
  const before = await tileOf(page, second).boundingBox();
  await ward.api.post(`/patients/${first.id}/discharge`, {});
  await gone(tileOf(page, second).getByText("Like name"));
  await gone(tileOf(page, first));
  assert.deepEqual(await beds(), ["Window", "9", "2", "Door"]);
  assert.deepEqual(await tileOf(page, second).boundingBox(), before);
  await ward.admit({ ward: "Elm", bed: "New" });
  await shows(page.locator("main"), "5 beds, 3 empty");
});

test("a printed board cuts no number, whatever the screen showed", async (t) => {
  await fill([], "Paper", 11);
  await observe(await ward.admit({ ward: "Paper", bed: "12" }), { ...WIDEST, ...AWAKE });
  for (const name of ["Paper", "Big"]) {
    const page = await boardOpen(t, name);
    await shows(page.locator("main"), "288");
    // Printing lays the page out at A4's width, and runs no script meanwhile.
    await page.evaluate(() => {
      globalThis.requestAnimationFrame = () => 0;
    });
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 718, height: 1047 });
    await shows(page.locator(".printed"), `${name} · As at`);
    assert.deepEqual(await page.locator(".tile").evaluateAll(cutOff), []);
    assert.equal(await styleOf(page.locator(".tiles").last(), "overflowY"), "visible");
  }
});
