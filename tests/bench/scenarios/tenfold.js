// Two stations, one with ten times the patients and so ten times the readings, turn about.
import assert from "node:assert/strict";
import { once } from "node:events";
import { statSync } from "node:fs";
import { Agent, get } from "node:http";
import { defer } from "../../system/support/index.js";
import { INTAKE_READINGS as count } from "../support/load.js";
import { atLeast, atMost, figure, median, under } from "../support/report.js";
import { Rig } from "../support/rig.js";
import { HISTORY, PATIENTS, ROUNDS, scaled } from "../support/sizes.js";

const LARGE = 10 * PATIENTS;
export const title = `${figure(LARGE)} patients, ${figure(LARGE * HISTORY)} readings`;

/** A prime, so that one request after another asks about another place in the file. */
const STRIDE = 7919;

/** On a kept connection and with nothing parsed, so that little of the time is the client's. */
async function requestMs(rig, agent, path) {
  const began = performance.now();
  const request = get(`${rig.url}/api/v1${path}`, { agent, headers: rig.api.headers });
  const [response] = await once(request, "response");
  await once(response.resume(), "end");
  assert.equal(response.statusCode, 200, path);
  return performance.now() - began;
}

async function queriesCompare(scope, report, rigs) {
  const agent = new Agent({ keepAlive: true });
  defer(scope, () => agent.destroy());
  async function compare(name, label, pathOf) {
    const times = rigs.map(() => []);
    await rigs[1].profiled(`tenfold-${name}`, async () => {
      for (let n = 0; n < scaled(200); n++)
        for (const [i, rig] of rigs.entries())
          times[i].push(await requestMs(rig, agent, pathOf(rig, n * STRIDE)));
    });
    const [small, large] = times.map(median);
    const detail = `${figure(large)} ms against ${figure(small)}, n = ${times[0].length}`;
    report.value(`${label} against a tenth`, large / small, "×", { target: atMost(2), detail });
  }
  for (const rig of rigs) await rig.start();
  await compare("board", "One ward's board", (rig, n) => `/ward?ward=${n % rig.wards}`);
  await compare("trend", "One trend", (rig, n) => `/patients/${1 + (n % rig.patients)}/trend`);
  for (const rig of rigs) await rig.stop();
}

async function startAndFlood(rig) {
  const began = performance.now();
  await rig.start();
  const readyMs = performance.now() - began;
  const result = await rig.profiled(`tenfold-intake-${rig.patients}`, () => rig.flood({ count }));
  await rig.verify();
  await rig.stop();
  return { ...result, readyMs };
}

export async function measure(scope, report) {
  const small = await Rig.prepare(scope, { each: HISTORY });
  const large = await Rig.prepare(scope, { each: HISTORY, patients: LARGE });
  const { size } = statSync(large.database);
  report.value("The database", size / large.expected, "bytes a reading", {
    detail: `${figure(size / 1e6)} MB, with indexes, alarms and tallies`,
  });
  await queriesCompare(scope, report, [small, large]);

  const rounds = [];
  while (rounds.length < ROUNDS)
    rounds.push({ small: await startAndFlood(small), large: await startAndFlood(large) });
  const all = (side, key) => rounds.map((round) => round[side][key]);
  const intakeShow = (name, side) => {
    const usual = (key) => figure(median(all(side, key)));
    const detail = `${usual("peakMb")} MB; ${usual("processorUs")} µs a reading`;
    report.rounds(name, all(side, "rate"), "readings/s", { detail });
  };
  intakeShow("Intake at a tenth of the size", "small");
  intakeShow("Intake", "large");
  const ratios = rounds.map((round) => round.large.rate / round.small.rate);
  report.rounds("Intake against a tenth", ratios, "×", { target: atLeast(0.7) });
  report.rounds("From start to healthy", all("large", "readyMs"), "ms", { target: under(1000) });
}
