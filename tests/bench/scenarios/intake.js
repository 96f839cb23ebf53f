// The same flood of single readings to each subscriber in turn, round after round.
import assert from "node:assert/strict";
import { INTAKE_READINGS as count, flood, Load } from "../support/load.js";
import { nodeRedStart } from "../support/node-red.js";
import { atLeast, figure, median } from "../support/report.js";
import { brokerStart, Rig, scoped } from "../support/rig.js";
import { PATIENTS, ROUNDS } from "../support/sizes.js";

export const title = `Durable intake with alarms, ${figure(PATIENTS)} patients`;

async function idle(scope) {
  const broker = await brokerStart(scope);
  const subscriber = await Load.start(broker, "idle", { count });
  const result = await flood(broker, subscriber, { cuffs: PATIENTS, count });
  assert.equal((await subscriber.result()).readings, count);
  return result;
}

const station = (name, receipts) => async (scope) => {
  const rig = await Rig.start(scope);
  const result = await rig.profiled(name, () => rig.flood({ count, receipts }));
  await rig.verify();
  return result;
};

const nodeRed = (commit) => async (scope) => {
  const broker = await brokerStart(scope);
  const { child, stored } = await nodeRedStart(scope, broker, { patients: PATIENTS, commit });
  const result = await flood(broker, child, { cuffs: PATIENTS, count });
  assert.equal(stored().readings, count);
  assert.ok(stored().alarms > 0, "Node-RED raised no alarm");
  return result;
};

export async function measure(_scope, report) {
  const side = (name, run) => ({ name, run, results: [] });
  const limit = side("Idle subscriber, the limit", idle);
  const plain = side("cuffd", station("intake", false));
  const receipts = side("cuffd with receipts", station("receipts", true));
  const flow = side("Node-RED", nodeRed("each"));
  const grouped = side("Node-RED with grouped commits", nodeRed("grouped"));
  const withNodeRed = process.env.NODE_RED !== "no";
  const sides = [limit, plain, receipts, ...(withNodeRed ? [flow, grouped] : [])];
  for (let round = 0; round < ROUNDS; round++)
    for (const { run, results } of sides) results.push(await scoped(run));

  const all = ({ results }, key) => results.map((result) => result[key]);
  for (const one of sides) {
    const usual = (key) => figure(median(all(one, key)));
    const cost = `${usual("processorUs")} µs a reading, and the broker ${usual("brokerUs")}`;
    const detail = `${usual("peakMb")} MB; ${cost}`;
    report.rounds(one.name, all(one, "rate"), "readings/s", { detail });
  }
  const compare = (name, ours, theirs, target) => {
    const ratios = all(ours, "rate").map((rate, round) => rate / theirs.results[round].rate);
    report.rounds(name, ratios, "×", { target });
  };
  compare("cuffd against the limit", plain, limit, atLeast(0.9));
  compare("cuffd with receipts against the limit", receipts, limit);
  if (!withNodeRed) return;
  compare("cuffd against Node-RED", plain, flow, atLeast(3.5));
  compare("cuffd against Node-RED with grouped commits", plain, grouped);
}
