// The broker hangs, or the way to it is cut.
import assert from "node:assert/strict";
import { BARRIER, until } from "../support/index.js";
import { faultTest, ROUNDS, SOAK } from "./support/trial.js";
import { Wire } from "./support/wire.js";

const settings = "[monitoring]\nbroker_down = 3s";
const isBrokerDown = ({ condition }) => condition === "broker_down";

faultTest(
  "the broker freezes",
  async (trial) => {
    const { ward } = trial;
    await trial.amid(() => ward.broker.freeze());
    try {
      const open = () => ward.api.list("/alarms?open=true");
      const { id } = await until(async () => (await open()).find(isBrokerDown));
      await trial.paged((alarm) => alarm.id === id);
      const technical = (await open())
        .filter(({ kind }) => kind !== "clinical")
        .map((a) => a.condition);
      assert.deepEqual(technical, ["broker_down"]);
    } finally {
      ward.broker.thaw();
    }
  },
  { settings },
);

const wire = new Wire();
const route = (broker) => wire.lay(broker);

for (const [what, towards, mark] of [
  ["a reading", "station", '"sys"'],
  ["a receipt", "broker", '"ids"'],
  ["an alarm event", "broker", '"alarm.raised"'],
]) {
  faultTest(
    `the link is cut in the middle of ${what}`,
    async (trial) => {
      const { ward, random } = trial;
      for (let round = 0; round < ROUNDS; round++) {
        const logged = ward.log.length;
        const cut = wire.cut({ towards, mark, beyond: random.between(1, 9) });
        trial.burst();
        await cut;
        trial.burst();
        await until(() => /no link to the broker.*subscribed/s.test(ward.log.slice(logged)));
        await trial.drained();
      }
      for (const { id } of await ward.api.list("/alarms?open=true")) {
        await until(async () => (await ward.alarmEvents({ id })).includes("raised"));
      }
      const rejected = await ward.api.list("/readings?verdict=rejected");
      assert.deepEqual(
        rejected.filter(({ device }) => device !== BARRIER),
        [],
      );
    },
    { route },
  );
}

// The station gives such a link up after two keepalive periods, which is too long for the quick form.
if (SOAK) {
  faultTest(
    "the link falls silent in the middle of a reading",
    async (trial) => {
      const cut = wire.cut({ towards: "station", mark: '"sys"', beyond: 3, silent: true });
      trial.burst();
      await cut;
      await trial.paged(isBrokerDown);
      await trial.ward.child.printed(/does not answer/);
    },
    { route, settings },
  );
}
