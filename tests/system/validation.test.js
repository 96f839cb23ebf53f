// What becomes of one message: its values, its verdict, and the spellings that real cuffs use.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { ago, assertFields, HOUR, only, thisFile, valuesOf, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const NORMAL = { sys: 120, dia: 80, map: 93 };

function titleOf(message) {
  return JSON.stringify(Buffer.isBuffer(message) ? message.toString("latin1") : message).slice(
    0,
    90,
  );
}

function stores(message, verdict, values) {
  test(`${titleOf(message)} is ${verdict}`, async () => {
    const patient = await ward.admit();
    await ward.send(patient.device, message);
    const reading = only(await ward.readings(patient));
    assert.deepEqual(valuesOf(reading), values);
    assertFields(reading, { verdict, device: patient.device, patient: patient.id });
    assert.equal(reading.reasons.length > 0, verdict === "suspect", String(reading.reasons));
  });
}

function rejects(message, reason = /./) {
  test(`${titleOf(message)} is rejected`, async () => {
    const patient = await ward.admit();
    await ward.send(patient.device, message, { pulse: 70 });
    assert.match(only(await ward.rejected(patient.device)).reasons.join(" "), reason);
    assert.deepEqual((await ward.readings(patient)).map(valuesOf), [{ pulse: 70 }]);
    assert.deepEqual(await ward.alarms(patient), []);
  });
}

describe("the possible ranges include their ends", () => {
  const ranges = {
    sys: [25, 300],
    dia: [10, 250],
    map: [15, 280],
    pulse: [20, 300],
    spo2: [30, 100],
    temp: [25, 45],
    resp: [1, 150],
  };
  for (const [vital, [low, high]] of Object.entries(ranges)) {
    const step = vital === "temp" ? 0.1 : 1;
    const other = vital === "pulse" ? { resp: 16 } : { pulse: 70 };
    for (const end of [low, high]) stores({ [vital]: end }, "accepted", { [vital]: end });
    for (const beyond of [low - step || -1, high + step]) {
      stores({ [vital]: beyond, ...other }, "suspect", other);
    }
  }
});

describe("extreme pressures are real", () => {
  stores({ sys: 35, dia: 12 }, "accepted", { sys: 35, dia: 12, map: 20 });
  stores({ sys: 266, dia: 126 }, "accepted", { sys: 266, dia: 126, map: 173 });
});

describe("values are converted, then rounded half up, then judged", () => {
  stores({ sys: 119.5, dia: 80.49 }, "accepted", NORMAL);
  stores({ sys: 16, dia: 10.7, pulse: 70, unit: "kPa" }, "accepted", { ...NORMAL, pulse: 70 });
  stores({ sys: 120, dia: 80, unit: "mmHg" }, "accepted", NORMAL);
  stores({ temp: 37.05 }, "accepted", { temp: 37.1 });
  stores({ temp: 36.15 }, "accepted", { temp: 36.2 });
  stores({ temp: 37.04 }, "accepted", { temp: 37 });
  stores({ pulse: 19.5, spo2: 100.4 }, "accepted", { pulse: 20, spo2: 100 });
  stores({ pulse: 300.5, resp: 16 }, "suspect", { resp: 16 });
  stores({ pulse: 2 ** 32 + 70, resp: 16 }, "suspect", { resp: 16 });
  stores({ sys: 120.4, dia: 119.5, pulse: 70 }, "suspect", { pulse: 70 });
});

describe("MAP", () => {
  stores({ sys: 121, dia: 80 }, "accepted", { sys: 121, dia: 80, map: 94 });
  for (const map of [80, 120]) stores({ ...NORMAL, map }, "accepted", { ...NORMAL, map });
  for (const map of [79, 121]) stores({ ...NORMAL, map }, "suspect", { ...NORMAL, map });
  stores({ ...NORMAL, map: 0 }, "accepted", NORMAL);
  stores({ ...NORMAL, map: 281 }, "suspect", NORMAL);
  stores({ sys: 0, dia: 0, map: 45 }, "accepted", { map: 45 });
  stores({ sys: 301, dia: 80 }, "suspect", { dia: 80 });
});

describe("a failed pressure leaves the rest of the reading", () => {
  stores({ sys: 80, dia: 80, map: 80, pulse: 30 }, "suspect", { pulse: 30 });
  stores({ sys: 80, dia: 120, pulse: 30 }, "suspect", { pulse: 30 });
  stores({ sys: 0, dia: 0, pulse: 30 }, "suspect", { pulse: 30 });
  stores({ error: "systolic_not_found", pulse: 30 }, "suspect", { pulse: 30 });
  stores({ sys: null, dia: null, pulse: 70 }, "accepted", { pulse: 70 });
  stores({ sys: 120, dia: 80, pulse: 0, temp: null, error: null }, "accepted", NORMAL);
  rejects({ sys: 80, dia: 120 });
  rejects({ sys: 0, dia: 0 });
  rejects({ id: "a", error: "systolic_not_found" }, /systolic/);
  rejects({});
});

describe("doubt", () => {
  stores({ sys: 110, dia: 100 }, "accepted", { sys: 110, dia: 100, map: 103 });
  stores({ sys: 109, dia: 100 }, "suspect", { sys: 109, dia: 100, map: 103 });
  for (const flag of ["movement", "loose_cuff", "position"]) {
    stores({ sys: 120, dia: 80, flags: [flag] }, "suspect", NORMAL);
  }
  stores({ sys: 120, dia: 80, flags: ["irregular"] }, "accepted", NORMAL);
});

describe("what real publishers send", () => {
  stores('\ufeff{"sys":120,"dia":80}', "accepted", NORMAL);
  stores({ SYS: 120, Dia: 80 }, "accepted", NORMAL);
  stores({ Systolic: "120", diastolic: "80.0" }, "accepted", NORMAL);
  for (const key of ["heart_rate", "hr", "BPM"]) stores({ [key]: 71 }, "accepted", { pulse: 71 });
  stores({ sys: 120, dia: 80, rssi: -60, extra: { sys: 250, list: [1] } }, "accepted", NORMAL);
  stores("120/80", "accepted", NORMAL);
  stores("120/80\r\n", "accepted", NORMAL);
  stores('{"sys":120,"sys":120,"systolic":120,"dia":8e1}', "accepted", NORMAL);
  rejects('{"sys":120,"sys":210,"dia":80}', /sys/);
  rejects({ sys: 120, Systolic: 210, dia: 80 }, /sys/i);
  rejects({ sys: 120, dia: 80, unit: "psi" }, /unit/);

  for (const key of ["timestamp", "TS"]) {
    test(`${key} is the time`, async () => {
      const patient = await ward.admit();
      const time = ago(HOUR);
      await ward.send(patient.device, { ...NORMAL, [key]: time });
      assert.equal(Date.parse(only(await ward.readings(patient)).time), Date.parse(time));
    });
  }
});

describe("bad messages", () => {
  for (const sys of ["high", "120x", "NaN", "inf", "0x78", true, [120], { value: 120 }]) {
    rejects({ sys, dia: 80 }, /sys/);
  }
  for (const text of ["", "120", "null", '"text"', "120/", "120/80/", '{"sys":210,"dia":80']) {
    rejects(text);
  }
  rejects('{"sys":210,"dia":80} and more');
  rejects('{"sys":210,"dia":80}\0');
  rejects('{"sys":1e999,"dia":80}', /sys/);
  rejects('{"sys":210,"dia":80,"mrn":"H-1\\u0000x"}');
  rejects('{"sys":210,"dia":80,"mrn":"H-1\\uZZZZ"}');
  rejects(Buffer.from('{"sys":210,"dia":80,"id":"\xff\xfe"}', "latin1"), /UTF-8/);
  rejects(`{"sys":210,"dia":80,"x":${"[".repeat(20_000)}${"]".repeat(20_000)}}`);

  test("a message may be 64 KiB, and a larger one is kept cut to that", async () => {
    const patient = await ward.admit();
    const ofSize = (size) => '{"sys":120,"dia":80}'.padEnd(size);
    await ward.send(patient.device, ofSize(65_536), ofSize(65_537), ofSize(1_000_000));
    only(await ward.readings(patient));
    const rejected = await ward.rejected(patient.device);
    assert.equal(rejected.length, 2);
    for (const { payload } of rejected) assert.ok(payload.length <= 65_536);
  });

  test("a rejected payload is kept for review, as text", async () => {
    const payload = `<b>"é'); DROP TABLE reading; --\\`;
    await ward.send("review", payload);
    assertFields(only(await ward.rejected("review")), { payload, verdict: "rejected" });
  });

  test("a reading under a bad device name is rejected", async () => {
    const names = ["two words", "é", "x".repeat(65), ""];
    const before = (await ward.api.get("/stats")).readings;
    for (const name of names) await ward.send(name, NORMAL);
    const after = (await ward.api.get("/stats")).readings;
    assert.deepEqual(after, { ...before, rejected: before.rejected + names.length });
  });

  test("a device name may be 64 of its characters", async () => {
    const patient = await ward.admit({ device: "Az09._:-".repeat(8) });
    await ward.send(patient.device, NORMAL);
    only(await ward.readings(patient));
  });
});
