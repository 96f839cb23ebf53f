// The station's clock is set forward and back. The cuffs' clocks stay right.
import assert from "node:assert/strict";
import { DAY, HOUR, only, until } from "../support/index.js";
import { faultTest, MOVED } from "./support/trial.js";

/** Readings that are in flight would be dated by either clock, so none is. */
async function jump(trial, aheadMs) {
  const { ward, machine } = trial;
  await trial.drained();
  const logged = ward.log.length;
  machine.setClock(aheadMs);
  await until(() => /clock has jumped/.test(ward.log.slice(logged)), "the jump in the log");
}

async function breachSounds(trial) {
  for (const patient of trial.patients) trial.normal(patient);
  const { patient, alarm } = trial.breach();
  await trial.drained();
  assert.ok(only(await trial.ward.alarms({ id: patient }, { condition: alarm })).active);
}

faultTest(
  "the clock leaps years ahead, and is put right",
  async (trial) => {
    trial.burst();
    await jump(trial, trial.random.between(400, 4000) * DAY);
    const alarms = await trial.ward.api.list("/alarms");
    assert.deepEqual(
      alarms.filter(({ kind }) => kind !== "clinical"),
      [],
    );
    await breachSounds(trial);
    await trial.ward.restart();
    await jump(trial, 0);
    await breachSounds(trial);
  },
  { settings: "[retention]\nreadings = 30d" },
);

faultTest("the clock is set back, and is put right", async (trial) => {
  trial.burst();
  await jump(trial, -MOVED / 2);
  await breachSounds(trial);
  await jump(trial, 0);
  await breachSounds(trial);
});

faultTest("the clock is set back to when the cuffs were on other patients", async (trial) => {
  await jump(trial, -MOVED - trial.random.between(1, 20) * HOUR);
  trial.inDoubt = true;
  for (const patient of trial.patients) trial.normal(patient);
  trial.breach();
  await jump(trial, 0);
  trial.inDoubt = false;
  await breachSounds(trial);
});
