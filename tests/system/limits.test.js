// The profiles, each patient's own limits, and exactly where a breach begins and ends.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFields, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const LEVELS = ["critical_low", "low", "high", "critical_high"];
const MARGINS = { sys: 5, dia: 5, map: 5, pulse: 5, spo2: 1, temp: 0.2, resp: 1 };
const _ = null;
const ADULT = {
  sys: [80, 90, 160, 200],
  dia: [_, 40, 100, 120],
  map: [55, 65, _, _],
  pulse: [40, 50, 120, 140],
  spo2: [85, 90, _, _],
  temp: [33, 35, 38.5, 40],
  resp: [6, 8, 25, 35],
};
const PROFILES = {
  adult: ADULT,
  obstetric: {
    ...ADULT,
    sys: [80, 90, 150, 159],
    dia: [_, 40, 100, 109],
    spo2: [90, 95, _, _],
    temp: [33, 35, 38, 40],
    resp: [6, 10, 25, 30],
  },
  paediatric: {
    ...ADULT,
    sys: [60, 70, 120, 140],
    dia: [_, 40, 70, 90],
    map: [40, 50, _, _],
    pulse: [60, 75, 160, 190],
    resp: [8, 12, 40, 60],
  },
  neonatal: {
    sys: [35, 40, 90, 110],
    dia: [_, 20, 60, 75],
    map: [20, 24, _, _],
    pulse: [80, 100, 200, 220],
    spo2: [80, 90, _, _],
    temp: [35, 36.5, 37.5, 39],
    resp: [20, 30, 70, 100],
  },
};

const pathOf = (patient) => `/patients/${patient.id}/limits`;

async function limitsOf(patient) {
  const limits = await ward.api.get(pathOf(patient));
  const row = (vital) => LEVELS.map((level) => limits[vital][level] ?? null);
  return Object.fromEntries(Object.keys(ADULT).map((vital) => [vital, row(vital)]));
}

for (const [profile, limits] of Object.entries(PROFILES)) {
  test(`the ${profile} profile`, async () => {
    assert.deepEqual(await limitsOf(await ward.admit({ profile })), limits);
  });
}

for (const [vital, [criticalLow, low, high, criticalHigh]] of Object.entries(ADULT)) {
  const sides = [
    ["low", -1, low, criticalLow],
    ["high", 1, high, criticalHigh],
  ];
  for (const [side, outwards, limit, critical] of sides.filter((s) => s[2] !== null)) {
    test(`${vital} breaches strictly beyond its ${side} limits, and is safe by its margin`, async () => {
      const patient = await ward.admit();
      const step = vital === "temp" ? 0.1 : 1;
      const beyond = (edge, by) => Number((edge + outwards * by).toFixed(1));
      const after = async (value) => {
        await ward.send(patient.device, { [vital]: value });
        return ward.alarms(patient);
      };
      assert.deepEqual(await after(limit), []);
      const value = beyond(limit, step);
      const alarm = only(await after(value));
      const subject = ["sys", "dia", "map"].includes(vital) ? "pressure" : vital;
      assertFields(alarm, { condition: `${subject}_${side}`, priority: "medium" });
      assertFields(only(alarm.causes), { vital, value, limit });
      if (critical !== null) {
        assert.equal(only(await after(critical)).priority, "medium");
        const worse = only(await after(beyond(critical, step)));
        assert.deepEqual([worse.priority, only(worse.causes).limit], ["high", critical]);
      }
      assert.equal(only(await after(beyond(limit, step - MARGINS[vital]))).active, true);
      assert.equal(only(await after(beyond(limit, -MARGINS[vital]))).active, false);
    });
  }
}

test("a change touches only what it names, for only that patient", async () => {
  const [patient, other] = [await ward.admit(), await ward.admit()];
  await ward.api.patch(pathOf(patient), {
    sys: { low: 100, critical_high: null },
    temp: { high: 37.9 },
  });
  const changed = { sys: [80, 100, 160, _], temp: [33, 35, 37.9, 40] };
  assert.deepEqual(await limitsOf(patient), { ...ADULT, ...changed });
  assert.deepEqual(await limitsOf(other), ADULT);
  await ward.send(patient.device, { sys: 290 });
  assert.equal(only(await ward.alarms(patient)).priority, "medium");
});

test("a bad change is refused whole", async () => {
  const patient = await ward.admit();
  for (const [change, detail] of [
    [{ sys: { low: 80 } }, /sys/],
    [{ sys: { low: 160 } }, /sys/],
    [{ sys: { high: 200 } }, /sys/],
    [{ sys: { low: null, high: null, critical_high: 80 } }, /sys/],
    [{ sys: { high: "high" } }, /high/],
    [{ sys: { critical_low: -5 } }, /critical_low/],
    [{ sys: { critical_high: 1e12 } }, /critical_high/],
    [{ sys: { hihg: 150 } }, /hihg/],
    [{ sys: 150 }, /sys/],
    [{ sistolic: { high: 150 } }, /sistolic/],
  ]) {
    await ward.api.refuses(
      "PATCH",
      pathOf(patient),
      { pulse: { high: 110 }, ...change },
      422,
      detail,
    );
  }
  assert.deepEqual(await limitsOf(patient), ADULT);
});

test("with only a critical limit, the margin counts from that", async () => {
  const patient = await ward.admit();
  await ward.api.patch(pathOf(patient), { sys: { high: null } });
  await ward.send(patient.device, { sys: 201 }, { sys: 196 });
  assertFields(only(await ward.alarms(patient)), { priority: "high", active: true });
  await ward.send(patient.device, { sys: 195 });
  assert.equal(only(await ward.alarms(patient)).active, false);
});

test("a tighter limit judges the newest value, and no older one", async () => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 155 }, { sys: 145 }, { pulse: 70 });
  await ward.api.patch(pathOf(patient), { sys: { high: 150 } });
  assert.deepEqual(await ward.alarms(patient), []);
  await ward.send(patient.device, { sys: 148 });
  assert.deepEqual(await ward.alarms(patient), []);
  await ward.api.patch(pathOf(patient), { sys: { high: 140 } });
  const alarm = only(await ward.alarms(patient));
  assertFields(only(alarm.causes), { vital: "sys", value: 148, limit: 140 });
  assert.equal(alarm.active, true);
});

test("a wider limit clears without the margin, and recounts nothing", async () => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 190 }, { sys: 170 });
  await ward.api.patch(pathOf(patient), { sys: { high: 170 } });
  assertFields(only(await ward.alarms(patient)), { active: false, open: true, breaches: 2 });
  await ward.send(patient.device, { sys: 169 });
  assert.equal(only(await ward.alarms(patient)).active, false);
});

test("a change judges every vital's newest value without the margin", async () => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 170, pulse: 130 }, { sys: 158 });
  await ward.api.patch(pathOf(patient), { temp: { high: 38 } });
  const active = await ward.alarms(patient, { active: true });
  assert.equal(only(active).condition, "pulse_high");
});
