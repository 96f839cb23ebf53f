// The disk fills or fails in the middle of a commit. outage.test.js has what the ward can do then.
import assert from "node:assert/strict";
import { until } from "../support/index.js";
import { faultTest, ROUNDS, SOAK } from "./support/trial.js";

for (const [name, call, outcome, graceMost, cause] of [
  ["the disk is full", "write", "ENOSPC", 40, /disk is full/],
  ["writes fail", "write", "EIO", 40, /I\/O error/],
  ["syncs fail", "sync", "EIO", 2, /I\/O error/],
]) {
  faultTest(name, async (trial) => {
    const { ward, machine, random } = trial;
    for (let round = 0; round < ROUNDS; round++) {
      const earlier = trial.pager.calls.map(({ data }) => data.id);
      const isOutage = ({ id, condition }) => condition === "storage" && !earlier.includes(id);
      await trial.amid(() => machine.fail(call, outcome, random.between(0, graceMost)));
      await until(async () => {
        trial.normal();
        return (await ward.health()).status === 503;
      }, "a failed commit");
      assert.match((await trial.paged(isOutage)).message, cause);
      await trial.unhealthy(cause);

      const unsaved = trial.burst();
      await trial.warned();
      assert.ok(!unsaved.some(({ receipted }) => receipted));
      machine.mend();
      await trial.drained();
    }
  });
}

for (const ending of SOAK ? ["stop", "kill"] : ["stop"]) {
  faultTest(`the disk is full when the station starts after a ${ending}`, async (trial) => {
    const { ward, machine } = trial;
    trial.burst();
    await ward[ending]();
    machine.fail("write", "ENOSPC");
    // A new sink has its position to store.
    ward.settings += `[sink.history]\nkind = influx\nurl = ${trial.pager.url}/history\n`;
    await ward.start({ healthy: false });
    trial.burst();
    assert.match((await trial.paged(({ condition }) => condition === "storage")).message, /full/);
    await trial.warned();

    machine.mend();
    await ward.child.printed(/starting again.*is listening/s);
    trial.burst();
    await trial.pager.waitFor(({ to }) => to === "history");
  });
}
