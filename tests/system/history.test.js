import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, DAY, HOUR, iso, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile, { timezone: "Asia/Kolkata" });
const { api } = ward;

/** A midnight in Kolkata, two or three days ago. */
const MIDNIGHT = Math.floor(Date.now() / DAY) * DAY - 2 * DAY - 5.5 * HOUR;
const at = (hour) => iso(MIDNIGHT + hour * HOUR).replace(".000", "");

/** Admits a patient with readings at these hours after that midnight. Returns their path. */
async function patientWith(byHour, fields = {}) {
  const patient = await ward.admit({ from: at(-1), ...fields });
  const readings = Object.entries(byHour).map(([hour, values]) => ({ time: at(hour), ...values }));
  await ward.send(patient.device, ...readings);
  return `/patients/${patient.id}`;
}

const A_DAY = {
  2: { sys: 100, dia: 60 },
  8: { sys: 120, dia: 80, temp: 36.5 },
  12: { sys: 170, dia: 90, temp: 37 },
  21: { sys: 130, dia: 70 },
  22: { sys: 110, dia: 65 },
};

test("a trend has each vital's range, mean and count, by the station's days", async () => {
  const path = await patientWith({ ...A_DAY, 24: { pulse: 70 }, 25: { error: "leak" } });
  const { buckets, timezone } = await api.get(`${path}/trend?bucket=1d`);
  assert.equal(timezone, "Asia/Kolkata");
  assertFields(buckets[0], {
    start: at(0),
    n: 5,
    sys: { min: 100, mean: 126, max: 170, n: 5 },
    temp: { min: 36.5, mean: 36.75, max: 37, n: 2 },
  });
  const pulse = { min: 70, mean: 70, max: 70, n: 1 };
  assert.deepEqual(buckets.slice(1), [{ start: at(24), n: 1, pulse }]);
  const part = await api.get(`${path}/trend?bucket=1d&from=${at(8)}&to=${at(21)}`);
  assertFields(only(part.buckets), { start: at(0), n: 2 });
});

test("buckets are chosen to suit the period, or else the readings", async () => {
  const path = await patientWith(A_DAY);
  const chosen = async (query) => (await api.get(`${path}/trend?${query}`)).bucket;
  assert.equal(await chosen(`from=${at(0)}&to=${at(4)}`), "1m");
  assert.equal(await chosen(`from=${at(-365 * 24)}&to=${at(0)}&bucket=auto`), "1d");
  assert.equal(await chosen(""), "5m");
});

test("a summary gives variability, dipping, limits and category, with counts", async () => {
  const summary = await api.get(`${await patientWith(A_DAY)}/summary`);
  assertFields(summary, {
    n: 5,
    first: at(2),
    last: at(22),
    within_limits: { n: 4, percent: 80 },
    category: { scheme: "acc_aha", name: "elevated", label: "Elevated" },
    dipping: { pattern: "extreme_dipper", percent: 25, day_n: 3, night_n: 2, enough: false },
  });
  assertFields(summary.sys, { n: 5, mean: 126, sd: 27.02, cv: 21.44, arv: 32.5, dip: 25 });
  assertFields(summary.sys.night, { n: 2, mean: 105 });
  assertFields(summary.temp, { mean: 36.75, sd: 0.35, night: null, dip: null });
});

test("day and night can be set, and too few readings give null", async () => {
  const path = await patientWith(A_DAY);
  const summary = await api.get(`${path}/summary?day=09:00-21:00&night=01:00-06:00`);
  assertFields(summary.sys.day, { n: 1, mean: 170, sd: null, cv: null, arv: null });
  assert.equal((await api.get(`${path}/summary?night=8-13`)).dipping.pattern, "riser");
  const empty = await api.get(`${path}/summary?to=${at(0)}`);
  assertFields(empty, { n: 0, category: null, dipping: null, sys: undefined });
});

test("a bad argument is named", async () => {
  const path = await patientWith({});
  for (const [query, cause] of [
    ["trend?bucket=7m", /bucket must be 1m, .*1mo/],
    [`trend?from=${at(2)}&to=${at(1)}`, /from must not be later/],
    ["summary?from=yesterday", /from must be a time/],
    ["summary?night=25:00-06:00", /night must be two different times/],
    ["summary?day=6-6", /day must be two different times/],
    ["summary?day=6-23&night=22-6", /overlap/],
  ]) {
    const { status, json } = await api.request("GET", `${path}/${query}`);
    assert.equal(status, 422, query);
    assert.match(json.detail, cause);
  }
});

const CATEGORIES = {
  acc_aha: `89/60 low, 119/79 normal, 120/79 elevated, 130/70 stage_1, 115/80 stage_1,
    140/70 stage_2, 125/90 stage_2, 180/120 stage_2, 181/90 severe, 170/121 severe`,
  esc: "119/69 non_elevated, 110/70 elevated, 139/89 elevated, 140/60 hypertension",
  esh: `119/79 optimal, 129/84 normal, 120/85 high_normal, 159/99 grade_1, 150/100 grade_2,
    180/90 grade_3`,
};

for (const [scheme, cases] of Object.entries(CATEGORIES)) {
  test(`a reading has its category by ${scheme}`, async (t) => {
    const station = await Ward.start(t, { settings: `[statistics]\ncategories = ${scheme}\n` });
    const patient = await station.admit();
    for (const [, sys, dia, name] of cases.matchAll(/(\d+)\/(\d+) (\w+)/g)) {
      const { id } = await station.api.post(`/patients/${patient.id}/readings`, { sys, dia });
      const { category } = await station.api.get(`/readings/${id}`);
      assertFields(category, { scheme, name }, `${sys}/${dia}`);
    }
  });
}

test("a child's pressure has no category", async () => {
  const path = await patientWith({ 8: { sys: 100, dia: 60 } }, { profile: "paediatric" });
  assertFields(await api.get(`${path}/summary`), { n: 1, category: null });
});

test("an imported log shows at once, in days of 23 and 25 hours", async (t) => {
  const london = await Ward.start(t, { timezone: "Europe/London" });
  const path = `/patients/${(await london.admit()).id}`;
  const hours = (first, count) =>
    Array.from({ length: count }, (_, hour) => `${iso(Date.parse(first) + hour * HOUR)},120,80\n`);
  const lines = [...hours("2024-03-30T00:00Z", 71), ...hours("2024-10-25T23:00Z", 73)];
  const log = `time,sys,dia\n${lines.join("")}`;
  await london.api.call("POST", `${path}/import`, log, { "Content-Type": "text/csv" });
  const { buckets } = await london.api.get(`${path}/trend?bucket=1d`);
  assert.deepEqual(
    buckets.map(({ n }) => n),
    [24, 23, 24, 24, 25, 24],
  );
});
