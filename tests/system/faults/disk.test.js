// The disk fills or fails in the middle of a commit. outage.test.js has what the ward can do then.
import assert from "node:assert/strict";
import { until } from "../support/index.js";
import { faultTest, ROUNDS } from "./support/trial.js";

for (const [name, call, outcome, graceMost, cause] of [
  ["the disk is full", "write", "ENOSPC", 40, /disk is full/],
  ["writes fail", "write", "EIO", 40, /I\/O error/],
  ["syncs fail", "sync", "EIO", 2, /I\/O error/],
]) {
  faultTest(name, async (trial) => {
    const { ward, machine, random } = trial;
    for (let round = 1; round < ROUNDS; round++) {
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
