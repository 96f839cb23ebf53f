import assert from "node:assert/strict";

export const VITALS = ["sys", "dia", "map", "pulse", "spo2", "temp", "resp"];

/** Just the measured values of a reading. */
export function valuesOf(reading) {
  return Object.fromEntries(VITALS.filter((v) => v in reading).map((v) => [v, reading[v]]));
}

/** Fails unless `object` has all the fields of `expected`; it may have more. */
export function assertFields(object, expected, message) {
  const actual = Object.fromEntries(Object.keys(expected).map((key) => [key, object?.[key]]));
  assert.deepEqual(actual, expected, message);
}

/** The one item of a list that must have exactly one. */
export function only(items) {
  assert.equal(items.length, 1, `expected one item in ${JSON.stringify(items)}`);
  return items[0];
}
