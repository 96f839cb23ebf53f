// What becomes of one message: its values, its verdict, and the spellings that real cuffs use.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import {
  ago,
  assertFields,
  Broker,
  HOUR,
  only,
  thisFile,
  until,
  valuesOf,
  Ward,
} from "./support/index.js";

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
  for (const unit of ["mm Hg", "mm[Hg]", "MMHG", "Torr", ""]) {
    stores({ sys: 120, dia: 80, unit }, "accepted", NORMAL);
  }
  stores({ sys: 16, dia: 10.7, unit: "kilopascals" }, "accepted", NORMAL);
  stores("120/80 mmHg", "accepted", NORMAL);
  stores("16/10.7kPa", "accepted", NORMAL);
  stores({ pulse: "--", hr: 71 }, "accepted", { pulse: 71 });
  for (const flags of ["movement", "irregular, Movement", { movement: true }, [7, "movement"]]) {
    stores({ sys: 120, dia: 80, flags }, "suspect", NORMAL);
  }

  for (const key of ["timestamp", "TS"]) {
    test(`${key} is the time`, async () => {
      const patient = await ward.admit();
      const time = ago(HOUR);
      await ward.send(patient.device, { ...NORMAL, [key]: time });
      assert.equal(Date.parse(only(await ward.readings(patient)).time), Date.parse(time));
    });
  }
});

describe("one bad field never takes the others with it", () => {
  const SHOCK = { sys: 62, dia: 35, map: 44 };
  const DEEP = "[".repeat(20_000) + "]".repeat(20_000);
  const beside = (field) => Buffer.from(`{"sys":62,${field},"dia":35}`, "latin1");
  const sounding = async (patient) =>
    (await ward.alarms(patient)).some(
      (a) => a.condition === "pressure_low" && a.priority === "high",
    );

  function sounds(message, verdict, values = SHOCK) {
    test(`${titleOf(message)} sounds, as ${verdict}`, async () => {
      const patient = await ward.admit();
      await ward.send(patient.device, message);
      const reading = only(await ward.readings(patient));
      assert.deepEqual([reading.verdict, valuesOf(reading)], [verdict, values]);
      assert.ok(await sounding(patient));
    });
  }

  const placeholders = ['""', '"--"', '"unknown"', '"unavailable"', '"N/A"', '"NaN"', '"\\u2014"'];
  for (const pulse of [...placeholders, "NaN", "nan", "-Infinity", "None", "--", ""]) {
    sounds(beside(`"pulse":${pulse}`), "accepted");
  }
  const spoilt = ['"high"', '"70x"', '"0x46"', "true", "[70]", '{"a":70}', "1e999", "70,5", "7O"];
  for (const pulse of [...spoilt, '"7\xff"', '"7\\u0000"', '70,"hr":90', '70,"pulse":90', DEEP]) {
    sounds(beside(`"pulse":${pulse}`), "suspect");
  }
  const texts = ['"\xff\xfe"', '"\\q"', '"\\ud800"', '"\\uZZZZ"', '"a\0\n"', `"${"x".repeat(99)}"`];
  for (const key of ["id", "time", "receipt", "user", "note"]) {
    for (const value of [...texts, "true", "{}", "NaN", DEEP]) {
      sounds(beside(`"${key}":${value}`), "accepted");
    }
  }
  for (const field of ['"error":{"code":4}', '"error":1.5', '"error":"\xff"', '"flags":5']) {
    sounds(beside(field), "suspect");
  }
  sounds(beside('"\xff":1'), "accepted");
  sounds('{"sys":62,"dia":35,}', "accepted");
  sounds('[{"sys":62,"dia":35},{"sys":12', "accepted");
  sounds('[{"sys":"\\q"},NaN,{"sys":62,"dia":35,"pulse":NaN}]', "accepted");
  sounds("62/--", "accepted", { sys: 62 });
  sounds("62/N/A", "accepted", { sys: 62 });
  sounds("62/3x", "suspect", { sys: 62 });
  stores({ sys: 120, dia: 80, pulse: 30, unit: "psi" }, "suspect", { pulse: 30 });
  stores({ sys: 120, dia: 80, pulse: 30, unit: 1 }, "suspect", { pulse: 30 });
  stores({ sys: "--", dia: "--", pulse: 70 }, "accepted", { pulse: 70 });

  const ages = ['"soon"', "-1", "NaN", "1e99"].map((age) => `"age_ms":${age}`);
  const mrns = [...texts, "true", "[1]", "1.5", '"A","mrn":"B"'].map((mrn) => `"mrn":${mrn}`);
  for (const field of [...ages, ...mrns, '"flags":"time_unknown"', '"flags":["time_unk\xff"]']) {
    test(`${titleOf(field)} sends the reading to review, where it sounds`, async () => {
      const patient = await ward.admit();
      await ward.send(patient.device, beside(field));
      assert.deepEqual(await ward.readings(patient), []);
      const ours = ({ subject }) => subject === patient.device;
      assert.deepEqual(valuesOf(only(await ward.unassigned(patient.device))), SHOCK);
      const alarm = only((await ward.api.list("/alarms?open=true")).filter(ours));
      assertFields(alarm, { condition: "unassigned_reading", priority: "high" });
    });
  }

  test("a dropped value is named, and has someone check the patient", async () => {
    const patient = await ward.admit();
    await ward.send(patient.device, { ...NORMAL, spo2: "probe off" });
    assert.match(only(await ward.readings(patient)).reasons.join(), /spo2.*dropped/);
    const alarms = await ward.api.list(`/alarms?patient=${patient.id}`);
    assert.equal(only(alarms).condition, "check_patient");
  });

  test("a bad id makes no duplicate, and a long one still tells a repeat", async () => {
    const patient = await ward.admit();
    const long = (end) => `"${"x".repeat(70)}${end}"`;
    const ids = [
      "true",
      "true",
      "NaN",
      "NaN",
      '"\xfe"',
      '"\xff"',
      "1e30",
      "1e30",
      long(1),
      long(2),
    ];
    await ward.send(patient.device, ...[...ids, long(2)].map((id) => beside(`"id":${id}`)));
    assert.equal((await ward.readings(patient)).length, ids.length);
  });

  test("a status keeps its state and battery", async () => {
    const { device } = await ward.admit();
    const status = Buffer.from('{"state":"measuring","rssi":NaN,"x":"\xff","battery":9}', "latin1");
    await ward.publish(device, status, { leaf: "status" });
    await ward.settle();
    const cuff = (await ward.api.list("/cuffs")).find((each) => each.device === device);
    assertFields(cuff, { state: "measuring", battery: 9 });
  });

  async function derive(fields) {
    const patient = await ward.admit({ mrn: ward.unique("H-") });
    const { cuff } = await ward.api.get("/simulation?sys=220&dia=120");
    const samples = cuff.ramp.map((ramp, i) => Math.round(100 * (ramp + cuff.pulses[i])));
    const form = { id: "a1", signal: "cuff", rate: Math.round(1 / cuff.step), scale: 0.01 };
    const parts = [
      { index: 0, samples: samples.slice(0, 99) },
      { index: 99, samples: samples.slice(99), last: true },
    ];
    for (const [i, field] of fields(patient).entries()) {
      const text = JSON.stringify({ ...form, ...parts[i], derive: true }).replace(
        "{",
        `{${field},`,
      );
      await ward.publish(patient.device, Buffer.from(text, "latin1"), { leaf: "waveform" });
    }
    return until(async () => {
      return [...(await ward.readings(patient)), ...(await ward.unassigned(patient.device))][0];
    });
  }

  test("a trace is derived despite bad fields, and waits for review if they hide whose it is", async () => {
    const whole = await derive(({ mrn }) => [
      `"mrn":"${mrn}","time":"${ago(1000)}","unit":"psi"`,
      '"mrn":[],"time":{},"rssi":NaN',
    ]);
    assert.ok(whole.sys > 200 && whole.patient, JSON.stringify(whole));
    for (const field of ['"mrn":{}', '"age_ms":"x"', '"flags":["time_unknown"]']) {
      const reading = await derive(() => [field, field]);
      assert.ok(reading.sys > 200 && !reading.patient, field);
    }
  });

  test("a nurse is asked again instead", async () => {
    const patient = await ward.admit();
    const fields = [{ pulse: "x" }, { pulse: "--" }, { unit: "psi" }, { age_ms: "x" }, { mrn: [] }];
    for (const field of [...fields, { flags: 5 }, { time: {} }, { systolic: 90 }]) {
      const entry = { ...NORMAL, oxygen: true, ...field };
      await assert.rejects(ward.api.post(`/patients/${patient.id}/readings`, entry), /422/);
    }
    assert.deepEqual(await ward.readings(patient), []);
  });
});

describe("bad messages", () => {
  for (const text of ["", "120", "null", '"text"', "25/12/2026", '{"sys":210,"dia":80']) {
    rejects(text);
  }
  rejects('{"sys":210,"dia":80} and more');
  rejects('{"sys":210,"dia":80}\0x');
  stores('{"sys":120,"dia":80}\0', "accepted", NORMAL);
  rejects('{"sys":210,"dia":80,"x":1,mrn:7}');
  rejects('{"sys":120,"sys":210}', /sys/);
  rejects({ sys: 120, dia: 80, unit: "psi" }, /unit/);
  rejects("120/80 psi", /unit/);

  test("a message may be 64 KiB, and a larger one is kept cut to that", async (t) => {
    const ofSize = (size) => '{"sys":120,"dia":80}'.padEnd(size);
    // The shipped broker takes packets of up to 128 KiB; another may take far more.
    const elsewhere = await Ward.start(t, { broker: await Broker.start(t, { plain: true }) });
    for (const [on, largest] of [
      [ward, 130_000],
      [elsewhere, 1_000_000],
    ]) {
      const patient = await on.admit();
      await on.send(patient.device, ofSize(65_536), ofSize(65_537), ofSize(largest));
      only(await on.readings(patient));
      const rejected = await on.rejected(patient.device);
      assert.equal(rejected.length, 2);
      for (const { payload } of rejected) assert.ok(payload.length <= 65_536);
    }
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
