// The life of an alarm, as the API shows it and as the alarm topic tells it.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { ago, assertFields, HOUR, MINUTE, only, PREFIX, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const acknowledge = (alarm, body) => ward.api.post(`/alarms/${alarm.id}/ack`, body);
const causesOf = ({ causes }) => Object.fromEntries(causes.map((c) => [c.vital, c.value]));

/** Sends the readings, and returns the patient's one clinical alarm. */
async function after(patient, ...messages) {
  await ward.send(patient.device, ...messages);
  return only(await ward.alarms(patient));
}

describe("raising and clearing", () => {
  test("the first breach raises it, and the event names the bed but not the patient", async () => {
    const patient = await ward.admit({
      name: "Secret Name",
      mrn: "M-77",
      ward: "7 East",
      bed: "12",
    });
    const alarm = await after(patient, { sys: 204, dia: 90 });
    assertFields(alarm, {
      kind: "clinical",
      patient: patient.id,
      ward: "7 East",
      bed: "12",
      condition: "pressure_high",
      priority: "high",
      active: true,
      acknowledged: null,
      open: true,
      breaches: 1,
    });
    assertFields(only(alarm.causes), { vital: "sys", value: 204, limit: 200 });
    const event = await ward.mqtt.waitFor(`${PREFIX}/alarm`, ({ data }) => data.id === alarm.id);
    assertFields(event, { type: "alarm.raised", timestamp: alarm.raised });
    assertFields(alarm, event.data);
    assert.doesNotMatch(JSON.stringify(event), /Secret|M-77/);
  });

  test("70/35 is one alarm with three causes, each cleared by its own vital", async () => {
    const patient = await ward.admit();
    const alarm = await after(patient, { sys: 70, dia: 35 });
    assert.deepEqual([causesOf(alarm), alarm.breaches], [{ sys: 70, dia: 35, map: 47 }, 1]);
    assert.deepEqual(causesOf(await after(patient, { map: 75 }, { pulse: 70 })), {
      sys: 70,
      dia: 35,
    });
    assert.equal((await after(patient, { sys: 120, dia: 80 })).active, false);
  });

  test("one reading may raise several conditions", async () => {
    const patient = await ward.admit();
    await ward.send(patient.device, { sys: 180, dia: 35, pulse: 30, spo2: 88 });
    const conditions = (await ward.alarms(patient)).map(({ condition }) => condition).sort();
    assert.deepEqual(conditions, ["pressure_high", "pressure_low", "pulse_low", "spo2_low"]);
  });

  test("later breaches update it, and its priority only rises", async () => {
    const patient = await ward.admit();
    const alarm = await after(patient, { sys: 170 }, { sys: 175 }, { sys: 210 }, { sys: 165 });
    assertFields(alarm, { priority: "high", breaches: 4 });
    assert.deepEqual(causesOf(alarm), { sys: 165 });
    assert.deepEqual(await ward.alarmEvents(alarm), ["raised", "worsened"]);
  });

  test("a suspect reading raises an alarm, but clears none", async () => {
    const patient = await ward.admit();
    const flags = ["movement"];
    assert.equal((await after(patient, { sys: 210, flags }, { sys: 120, flags })).active, true);
  });

  test("a failed pressure does not hide a pulse of 30", async () => {
    const alarm = await after(await ward.admit(), { sys: 60, dia: 90, pulse: 30 });
    assertFields(alarm, { condition: "pulse_low", priority: "high" });
  });

  test("an older safe value does not clear, and an older breach is not the latest", async () => {
    const patient = await ward.admit();
    const late = [
      { sys: 120, time: ago(MINUTE) },
      { sys: 190, time: ago(HOUR) },
    ];
    const alarm = await after(patient, { sys: 170 }, ...late);
    assert.deepEqual([alarm.active, alarm.breaches, causesOf(alarm)], [true, 2, { sys: 170 }]);
  });

  test("a late safe value clears if it is later than the breach", async () => {
    const readings = [{ sys: 170, time: ago(HOUR) }, { sys: 158 }, { sys: 120, time: ago(MINUTE) }];
    assert.equal((await after(await ward.admit(), ...readings)).active, false);
  });

  test("a breach that arrives after its cure is still shown", async () => {
    const alarm = await after(await ward.admit(), { sys: 120 }, { sys: 210, time: ago(HOUR) });
    assertFields(alarm, { active: false, open: true, priority: "high" });
  });

  test("at equal times, the later arrival wins", async () => {
    const [breach, safe] = [170, 120].map((sys) => ({ sys, time: "2024-01-01T00:00:00Z" }));
    const admit = () => ward.admit({ from: "2024-01-01T00:00:00Z" });
    assert.equal((await after(await admit(), breach, safe)).active, false);
    assert.equal((await after(await admit(), safe, breach)).active, true);
  });

  test("values that a nurse enters raise and clear like any others", async () => {
    const patient = await ward.admit({ device: null });
    for (const [temp, active] of [
      [39.2, true],
      [37, false],
    ]) {
      await ward.api.post(`/patients/${patient.id}/readings`, { temp });
      assertFields(only(await ward.alarms(patient)), { condition: "temp_high", active });
    }
  });
});

describe("acknowledging", () => {
  test("a cleared alarm stays open until it is acknowledged", async () => {
    const patient = await ward.admit();
    const alarm = await after(patient, { sys: 210 }, { sys: 120 });
    assertFields(alarm, { active: false, open: true, priority: "high" });
    assertFields(await after(patient, { sys: 170 }, { sys: 120 }), { id: alarm.id, breaches: 2 });
    assertFields(await acknowledge(alarm), { active: false, open: false });
    const events = await ward.alarmEvents(alarm);
    assert.deepEqual(events.slice(0, 2), ["raised", "cleared"]);
    assert.deepEqual(events.slice(-3), ["cleared", "acknowledged", "closed"]);
  });

  test("an acknowledged alarm closes when it clears, and the next breach is a new one", async () => {
    const patient = await ward.admit();
    const alarm = await acknowledge(await after(patient, { sys: 170 }), { note: "Doctor told" });
    assertFields(alarm, { active: true, open: true });
    assert.match(JSON.stringify(alarm.acknowledged), /admin/);
    assert.equal((await after(patient, { sys: 120 })).open, false);
    assert.deepEqual(await ward.alarmEvents(alarm), [
      "raised",
      "acknowledged",
      "cleared",
      "closed",
    ]);

    await ward.send(patient.device, { sys: 170 });
    const open = await ward.api.list(`/alarms?patient=${patient.id}&open=true`);
    assert.notEqual(only(open).id, alarm.id);
    assertFields(only(open), { acknowledged: null, breaches: 1 });
  });

  test("acknowledging twice changes nothing", async () => {
    const alarm = await acknowledge(await after(await ward.admit(), { sys: 170 }));
    assert.deepEqual(await acknowledge(alarm), alarm);
    assert.deepEqual(await ward.alarmEvents(alarm), ["raised", "acknowledged"]);
  });

  test("its priority then follows its causes, and a rise sounds again", async () => {
    const patient = await ward.admit();
    const alarm = await after(patient, { sys: 210 }, { sys: 199 });
    assert.equal((await acknowledge(alarm)).priority, "medium");
    assertFields(await after(patient, { sys: 201 }), { priority: "high", acknowledged: null });
    assert.equal((await acknowledge(alarm)).priority, "high");
    const better = await after(patient, { sys: 180 });
    assert.deepEqual([better.priority, better.acknowledged !== null], ["medium", true]);
    const events = ["raised", "acknowledged", "worsened", "acknowledged"];
    assert.deepEqual(await ward.alarmEvents(alarm), events);
  });

  for (const [vital, first, nearly, worse] of [
    ["sys", 170, 179, 180],
    ["map", 54, 45, 44],
    ["temp", 38.7, 39, 39.1],
  ]) {
    test(`${vital} sounds again when worse by twice its margin, even by small steps`, async () => {
      const patient = await ward.admit();
      const alarm = await acknowledge(await after(patient, { [vital]: first }));
      assert.notEqual((await after(patient, { [vital]: nearly })).acknowledged, null);
      assert.equal((await after(patient, { [vital]: worse })).acknowledged, null);
      assert.deepEqual(await ward.alarmEvents(alarm), ["raised", "acknowledged", "worsened"]);
    });
  }
});

describe("corrections", () => {
  const strike = (reading) =>
    ward.api.post(`/readings/${reading.id}/void`, { reason: "Wrong arm" });

  test("voiding the breach clears the alarm, and recounts nothing", async () => {
    const patient = await ward.admit();
    await after(patient, { sys: 170 }, { sys: 210 });
    const [first, second] = await ward.readings(patient);
    await strike(second);
    assert.deepEqual(causesOf(await after(patient)), { sys: 170 });
    await strike(first);
    assertFields(await after(patient), { active: false, open: true, breaches: 2 });
  });

  test("voiding the safe value brings the alarm back, even once closed", async () => {
    const patient = await ward.admit();
    await acknowledge(await after(patient, { sys: 210 }, { sys: 120 }));
    await strike((await ward.readings(patient))[1]);
    const alarm = only(await ward.alarms(patient, { kind: "clinical", open: true }));
    assertFields(alarm, { active: true, acknowledged: null, priority: "high" });
    assert.deepEqual(causesOf(alarm), { sys: 210 });
  });

  test("reassigning a reading takes its alarm along", async () => {
    const [wrong, right] = [await ward.admit(), await ward.admit()];
    await after(wrong, { sys: 210 });
    const reading = only(await ward.readings(wrong));
    await ward.api.post(`/readings/${reading.id}/assign`, { patient: right.id });
    assert.deepEqual(await ward.readings(wrong), []);
    assert.equal((await after(wrong)).active, false);
    assertFields(await after(right), { active: true, priority: "high" });
  });

  test("an open alarm follows its patient to another bed", async () => {
    const patient = await ward.admit({ ward: "North", bed: "1" });
    await after(patient, { sys: 210 });
    await ward.api.patch(`/patients/${patient.id}`, { ward: "South", bed: "2" });
    assertFields(await after(patient), { ward: "South", bed: "2" });
  });

  test("discharge closes the alarms", async () => {
    const patient = await ward.admit();
    const alarm = await after(patient, { sys: 210, pulse: 400 });
    await ward.api.post(`/patients/${patient.id}/discharge`);
    assert.deepEqual(await ward.alarms(patient, { open: true }), []);
    assert.equal((await ward.alarmEvents(alarm)).at(-1), "closed");
  });
});

describe("check_patient", () => {
  const FAILED = { error: "systolic_not_found" };

  async function checks(patient, ...messages) {
    await ward.send(patient.device, ...messages);
    return ward.alarms(patient, { condition: "check_patient", open: true });
  }

  test("an impossible value raises it, until an accepted value of that vital", async () => {
    const patient = await ward.admit();
    const alarm = only(await checks(patient, { pulse: 19 }));
    assertFields(alarm, { kind: "technical", priority: "medium" });
    only(await checks(patient, { sys: 120, dia: 80 }, { pulse: 70, flags: ["movement"] }));
    assert.deepEqual(await checks(patient, { pulse: 70 }), []);
    assert.equal((await ward.alarmEvents(alarm)).at(-1), "closed");
  });

  test("an older value does not end it", async () => {
    only(await checks(await ward.admit(), { pulse: 19 }, { pulse: 70, time: ago(HOUR) }));
  });

  test("a pressure that fails twice in a row raises it", async () => {
    const patient = await ward.admit();
    assert.deepEqual(await checks(patient, FAILED, { sys: 120, dia: 80 }, FAILED), []);
    only(await checks(patient, { pulse: 70 }, { sys: 0, dia: 0 }));
    assert.deepEqual(await checks(patient, { sys: 120, dia: 80 }), []);
  });

  test("a failure that is delivered twice is one failure", async () => {
    const failure = { id: "a", ...FAILED };
    assert.deepEqual(await checks(await ward.admit(), failure, failure), []);
  });

  test("it can be acknowledged, and leaves a clinical alarm alone", async () => {
    const patient = await ward.admit();
    const check = only(await checks(patient, { sys: 70 }, FAILED, FAILED));
    assert.notEqual((await acknowledge(check)).acknowledged, null);
    assertFields(await after(patient), { active: true, acknowledged: null });
  });
});
