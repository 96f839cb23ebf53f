// Which time a reading gets.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HOUR, iso, MINUTE, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Europe/London" });

async function stored(fields) {
  const patient = await ward.admit({ from: "2020-01-01T00:00:00Z" });
  await ward.send(patient.device, { sys: 120, dia: 80, ...fields });
  const reading = only(await ward.readings(patient));
  assert.equal(reading.verdict, "accepted");
  return reading;
}

const ageOf = ({ time, received }) => Date.parse(received) - Date.parse(time);

for (const [sent, expected, why] of [
  ["2024-03-01T08:15:00Z", "2024-03-01T08:15:00Z", "UTC"],
  ["2024-03-01T08:15:00.250Z", "2024-03-01T08:15:00.250Z", "milliseconds"],
  ["2024-03-01T08:15:00.000000Z", "2024-03-01T08:15:00Z", "microseconds"],
  ["2024-03-01T02:00:00+05:45", "2024-02-29T20:15:00Z", "an offset, back into a leap day"],
  ["2024-12-31T23:30:00-08:00", "2025-01-01T07:30:00Z", "an offset, on into a new year"],
  [1709280900, "2024-03-01T08:15:00Z", "Unix seconds"],
  [1709280900.5, "2024-03-01T08:15:00.500Z", "Unix seconds with a fraction"],
  ["1709280900", "2024-03-01T08:15:00Z", "Unix seconds in a string"],
  [1709280900123, "2024-03-01T08:15:00.123Z", "Unix milliseconds"],
  ["2024-01-15T12:00:00", "2024-01-15T12:00:00Z", "no zone, in winter"],
  ["2024-07-15T12:00:00", "2024-07-15T11:00:00Z", "no zone, in summer"],
  ["2024-10-27T00:59:59", "2024-10-26T23:59:59Z", "just before the repeated hour"],
  ["2024-10-27T01:30:00", "2024-10-27T01:30:00Z", "in the repeated hour, the one nearer to now"],
  ["2024-03-31T02:00:00", "2024-03-31T01:00:00Z", "just after the missing hour"],
  ["2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z", "the earliest that is believed"],
]) {
  test(`${sent}: ${why}`, async () => {
    assert.equal((await stored({ time: sent })).time, expected);
  });
}

test("with no time, it is that of arrival", async () => {
  const start = Date.now();
  const reading = await stored({});
  assert.equal(ageOf(reading), 0);
  assert.ok(Date.parse(reading.time) >= start && Date.parse(reading.time) <= Date.now());
});

test("age_ms counts back from arrival", async () => {
  assert.equal(ageOf(await stored({ age_ms: 90_500 })), 90_500);
});

test("a time that is believed outranks age_ms", async () => {
  const time = "2024-03-01T08:15:00Z";
  assert.equal((await stored({ time, age_ms: 1000 })).time, time);
});

test("a wrong clock gives way to arrival, less age_ms", async () => {
  for (const time of [
    "2019-12-31T23:59:59Z",
    12_345,
    iso(Date.now() + 6 * MINUTE),
    1e11 - 1,
    1e300,
  ]) {
    assert.equal(ageOf(await stored({ time })), 0, String(time));
    assert.equal(ageOf(await stored({ time, age_ms: HOUR })), HOUR, String(time));
  }
});

test("a clock that is a little fast is believed, but not beyond arrival", async () => {
  assert.equal(ageOf(await stored({ time: iso(Date.now() + 4 * MINUTE), age_ms: HOUR })), 0);
});

test("readings are listed by time, then by arrival", async () => {
  const patient = await ward.admit();
  const now = Date.now();
  const at = (hours, pulse) => ({ time: iso(now - hours * HOUR), pulse });
  await ward.send(patient.device, at(1, 74), at(3, 71), at(2, 73), at(2, 72));
  assert.deepEqual(
    (await ward.readings(patient)).map(({ pulse }) => pulse),
    [71, 73, 72, 74],
  );
});
