// A click or a key does what was meant, though lists reorder and alarms change by themselves.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  alarmOf,
  browserStart,
  clockPause,
  gone,
  only,
  SIZES,
  screenOpen,
  shows,
  sounds,
  thisFile,
  tileOf,
  until,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

const isAcknowledged = async (patient) => !!only(await ward.alarms(patient)).acknowledged;
const buttonOf = (page, patient) =>
  alarmOf(page, patient).getByRole("button", { name: "Acknowledge" });
const refusal = (page) => shows(page.getByRole("status"), "The list moved");

/** A ward of its own with a medium alarm in bed 2, none yet in bed 1, and a screen on it. */
async function scene(t, { path = "", ...options } = {}) {
  const name = ward.unique("W");
  const meant = await ward.admit({ ward: name, bed: "2" });
  const other = await ward.admit({ ward: name, bed: "1" });
  await ward.send(meant.device, { sys: 170, dia: 80 });
  const page = await screenOpen(t, browser, ward, { path: `/?ward=${name}${path}`, ...options });
  return { page, meant, other };
}

/** Its middle, once it takes clicks. */
async function pointOf(locator) {
  await locator.click({ trial: true });
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Keeps the page's guards from ending, so that "just now" lasts however slow the machine. */
async function momentHold(page) {
  const release = await page.evaluateHandle(() => {
    const { animate } = Element.prototype;
    const held = [];
    Element.prototype.animate = function (...given) {
      held.push(Object.assign(animate.apply(this, given), { cancel() {} }));
      return held.at(-1);
    };
    return () => {
      Element.prototype.animate = animate;
      for (const guard of held) Animation.prototype.cancel.call(guard);
    };
  });
  return () => release.evaluate((end) => end());
}

async function assertInSight(row) {
  const [box, list] = [await row.boundingBox(), await row.locator("..").boundingBox()];
  assert.ok(box.y >= list.y - 1 && box.y + box.height <= list.y + list.height + 1);
}

test("the alarm under the pointer stays, and a new high one is seen and heard", async (t) => {
  const { page, meant, other } = await scene(t);
  const point = await pointOf(buttonOf(page, meant));
  await page.mouse.move(...point);
  await ward.send(other.device, { sys: 210, dia: 95 });
  await sounds(page, Array(10).fill(784));
  await alarmOf(page, other).waitFor();
  await assertInSight(alarmOf(page, other));
  await page.mouse.click(...point);
  await page.locator(".alarm .seen").waitFor();
  assert.deepEqual([await isAcknowledged(meant), await isAcknowledged(other)], [true, false]);
  await page.mouse.move(0, 0);
  await shows(page.locator(".alarm").first(), other.name);
});

test("a tap is not taken by an alarm that has just moved under the finger", async (t) => {
  const { page, meant, other } = await scene(t, { viewport: SIZES.phone, hasTouch: true });
  const point = await pointOf(buttonOf(page, meant));
  await page.mouse.move(0, 0);
  const release = await momentHold(page);
  await ward.send(other.device, { sys: 210, dia: 95 });
  await shows(page.locator(".alarm").first(), other.name);
  await page.touchscreen.tap(...point);
  await refusal(page);
  await release();
  await buttonOf(page, meant).tap();
  await alarmOf(page, meant).locator(".seen").waitFor();
  assert.equal(await isAcknowledged(other), false);
});

/** A screen on a ward of its own, with a medium alarm for each of `count` patients. */
async function crowd(t, count, options) {
  const name = ward.unique("W");
  const patients = [];
  while (patients.length < count) {
    patients.push(await ward.admit({ ward: name }));
    await ward.send(patients.at(-1).device, { sys: 170, dia: 80 });
  }
  const page = await screenOpen(t, browser, ward, { path: `/?ward=${name}`, ...options });
  return { page, patients };
}

async function alarmClose(page, patient) {
  await ward.api.post(`/patients/${patient.id}/discharge`, {});
  await gone(alarmOf(page, patient));
}

/** Runs in the page: scrolls a list to its end, and waits until it has been drawn there. */
async function endScroll(list) {
  const { wardOn } = await import("/web/live/ward.js");
  list.scrollTop = list.scrollHeight;
  await new Promise((drawn) => wardOn("draw", drawn));
}

test("a list that slips as its end goes takes no tap, but one that was scrolled does", async (t) => {
  const { page, patients } = await crowd(t, 4, { viewport: SIZES.phone, hasTouch: true });
  await pointOf(buttonOf(page, patients[0]));
  await momentHold(page);
  await page.getByRole("list", { name: "Open alarms" }).evaluate(endScroll);
  const point = await pointOf(buttonOf(page, patients[2]));
  await page.mouse.move(0, 0);
  await alarmClose(page, patients[3]);
  await page.touchscreen.tap(...point);
  await shows(page.locator(".toast, .seen"), /./);
  assert.equal(await isAcknowledged(patients[1]), false);
  await refusal(page);
});

test("an alarm that has just grown into another's place takes no click", async (t) => {
  const { page, patients } = await crowd(t, 3);
  const [x, y] = await pointOf(buttonOf(page, patients[2]));
  await momentHold(page);
  await alarmClose(page, patients[2]);
  await page.mouse.click(x, y - 12);
  await shows(page.locator(".toast, .seen"), /./);
  assert.equal(await isAcknowledged(patients[0]), false);
  await refusal(page);
});

test("the focus stays with its alarm, and one that has just come refuses a key", async (t) => {
  const { page, meant, other } = await scene(t);
  await buttonOf(page, meant).focus();
  await momentHold(page);
  await ward.send(other.device, { sys: 210, dia: 95 });
  await shows(page.locator(".alarm").first(), other.name);
  await page.keyboard.press("Enter");
  await alarmOf(page, meant).locator(".seen").waitFor();
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await refusal(page);
  assert.equal(await isAcknowledged(other), false);
});

test("a list that was left scrolled comes back to a new high alarm", async (t) => {
  const { page, meant, other } = await scene(t, { viewport: SIZES.phone });
  await ward.send(meant.device, { pulse: 130, spo2: 88, temp: 39, resp: 30 });
  await page.locator(".alarm").nth(4).scrollIntoViewIfNeeded();
  await ward.send(other.device, { sys: 210, dia: 95 });
  await alarmOf(page, other).waitFor();
  await assertInSight(alarmOf(page, other));
});

for (const [what, path, targetOf] of [
  ["tile", "", tileOf],
  ["table's row", "#/patients", (page, { name }) => page.getByLabel(`Discharge: ${name}`)],
])
  test(`a ${what} that has just moved under the pointer takes no click`, async (t) => {
    const { page, other } = await scene(t, { path });
    const point = await pointOf(targetOf(page, other));
    const address = page.url();
    await momentHold(page);
    await targetOf(page, await ward.admit({ ward: other.ward, bed: "0" })).waitFor();
    await page.mouse.click(...point);
    await refusal(page);
    assert.deepEqual([page.url(), await page.getByRole("dialog").count()], [address, 0]);
  });

test("nor does a tile that an alarm has just brought to the top", async (t) => {
  const { page, meant } = await scene(t, { viewport: SIZES.phone });
  const others = [];
  while (others.length < 12) others.push(await ward.admit({ ward: meant.ward }));
  await shows(page.locator(".pinned"), meant.name);
  const point = await pointOf(tileOf(page, meant));
  const address = page.url();
  // A guard that was dated from the page's load would now be over before it began.
  await page.waitForFunction(() => performance.now() > 1000);
  await momentHold(page);
  await ward.send(others[11].device, { sys: 210, dia: 95 });
  await shows(page.locator(".pinned .tile").first(), others[11].name);
  await page.mouse.click(...point);
  await refusal(page);
  assert.equal(page.url(), address);
});

test("nor does a row that a banner has just pushed there", async (t) => {
  const { page, meant, other } = await scene(t, { viewport: SIZES.phone });
  await ward.send(other.device, { sys: 210, dia: 95 });
  await pointOf(buttonOf(page, other));
  await page.mouse.move(0, 0);
  const third = await ward.admit({ ward: meant.ward, bed: "3" });
  await momentHold(page);
  await ward.api.post(`/patients/${third.id}/pause`, { minutes: 5, reason: "Washing" });
  await shows(page.getByRole("alert"), "Alarms paused");
  const { x, y } = await buttonOf(page, other).boundingBox();
  await page.mouse.click(x + 10, y + 10);
  await refusal(page);
  assert.equal(await isAcknowledged(other), false);
});

test("an acknowledgement does not cover a worsening that overtakes it", async (t) => {
  const { page, meant } = await scene(t);
  const overtake = async (route) => {
    await ward.send(meant.device, { sys: 210, dia: 95 });
    await route.continue();
  };
  await page.route("**/ack", overtake, { times: 1 });
  await buttonOf(page, meant).click();
  const failure = page.getByRole("alert").filter({ hasText: "Not acknowledged" });
  await shows(failure, /Pressure high, Bed 2.*worsened.*At \d\d:\d\d: Systolic 210/);
  assert.equal(await isAcknowledged(meant), false);
  await until(async () => {
    const answer = page.waitForResponse("**/ack");
    await buttonOf(page, meant).click();
    return (await answer).ok();
  }, "a second try to be taken");
  await gone(failure);
});

test("nor one that was drawn too lately to have been read", async (t) => {
  const { page, meant } = await scene(t, { prepare: (context) => context.clock.install() });
  const point = await pointOf(buttonOf(page, meant));
  await clockPause(page);
  await ward.send(meant.device, { sys: 210, dia: 95 });
  await until(async () => (await page.title()).includes("!!!"), "the page to hear of it");
  await page.clock.runFor(200);
  await shows(alarmOf(page, meant), "Sys 210");
  await page.mouse.click(...point);
  await shows(page.getByRole("alert"), /Not acknowledged.*worsened/);
});
