// The daemon or the broker is killed, or the power fails.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Child, PREFIX, until } from "../support/index.js";
import { faultTest, ROUNDS, Trial } from "./support/trial.js";

faultTest("the daemon is killed", async (trial) => {
  const { ward } = trial;
  const state = () => ward.mqtt.received(`${PREFIX}/station`).at(-1)?.state;
  await ward.mqtt.subscribe(`${PREFIX}/station`);
  for (let round = 0; round < ROUNDS; round++) {
    const screen = await ward.api.events(trial.t);
    await trial.amid(() => ward.kill());
    await until(() => state() === "lost" && screen.closed);
    await ward.start();
    await until(() => state() === "up");
  }
});

faultTest("the daemon is killed between reading and storing", async (trial) => {
  const { ward } = trial;
  // Another writer's lock holds it there.
  const lock = new Child(trial.t, "sqlite3", [ward.database]);
  lock.process.stdin.write(".timeout 30000\nBEGIN IMMEDIATE;\nSELECT 'held';\n");
  await lock.printed(/held/);
  const readings = trial.burst();
  await trial.unhealthy(/locked/);
  await ward.kill();
  await lock.kill();
  assert.ok(!readings.some(({ receipted }) => receipted));
  await ward.start();
});

test("the broker alone makes up for a killed daemon, where cuffs do not resend", async (t) => {
  const { ward, patients } = await Trial.start(t, 1);
  const [{ device }] = patients;
  const before = (await ward.readings(patients[0])).length;
  for (const round of ["a", "b", "c"]) {
    const sent = Array.from({ length: 300 }, (_, i) =>
      ward.publish(device, { id: round + i, sys: 120, dia: 70, receipt: true }),
    );
    await until(() => ward.receipts(device).includes(`${round}0`));
    await ward.kill();
    await Promise.all(sent);
    await ward.start();
  }
  await ward.settle();
  assert.equal((await ward.readings(patients[0])).length, before + 900);
});

faultTest("the broker is killed, and forgets all", async (trial) => {
  const { ward } = trial;
  for (let round = 0; round < ROUNDS; round++) {
    await trial.amid(() => ward.broker.kill());
    await trial.unhealthy(/broker/);
    await ward.broker.start();
    await ward.healthy();
  }
});

/** The broker is on the same machine, so it cannot make up for what the disk loses. */
async function powerFails({ ward, machine }, kept) {
  await Promise.all([ward.kill(), ward.broker.kill()]);
  machine.loseUnsynced(ward, kept);
  machine.mend();
}

async function powerReturns({ ward }) {
  await ward.broker.start();
  await ward.start();
}

faultTest("the power fails", async (trial) => {
  const { ward, machine, random } = trial;
  const deathAt = async (call, grace) => {
    machine.fail(call, "death", grace);
    await until(() => {
      trial.normal();
      return ward.child.exit;
    }, `death at a ${call}`);
  };
  const moments = [
    () => trial.drained(),
    () => deathAt("sync", random.between(0, 3)),
    () => deathAt("write", random.between(0, 100)),
  ];
  for (let round = 0; round <= ROUNDS; round++) {
    const screen = await ward.api.events(trial.t);
    await trial.amid(async () => {
      await moments[round % moments.length]();
      await powerFails(trial, round > 0 && random.chance(0.5) ? random.fraction() : 0);
    });
    await until(() => screen.closed);
    await powerReturns(trial);
    await trial.verdict();
  }
});

// The restart finds a commit that is not yet on disk, and must not give receipts on its strength.
faultTest("the daemon is killed before a sync, and later the power fails", async (trial) => {
  const { ward, machine } = trial;
  machine.fail("sync", "death");
  trial.breach();
  await ward.child.ended();
  machine.mend();
  await ward.start();
  await trial.drained();
  await powerFails(trial, 0);
  await powerReturns(trial);
});

// To the disk, this is a station that runs with `synchronous = OFF`.
test("control: where syncs do nothing, the verdict finds that a power cut loses readings", async (t) => {
  const trial = await Trial.start(t, 1);
  trial.machine.fail("sync", "pretence");
  trial.burst();
  await trial.drained();
  await powerFails(trial, 0);
  await powerReturns(trial);
  await assert.rejects(trial.verdict(), /was receipted and is lost/);
});
