// The alarm delay while each heavy job is done over and over, and then while all are.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cuffd, iso, MINUTE } from "../../system/support/index.js";
import { figure, median, under } from "../support/report.js";
import { Rig } from "../support/rig.js";
import { HISTORY, SCREENS, scaled } from "../support/sizes.js";

export const title = "The same during heavy work";

const ROWS = scaled(200_000);
const USER = { name: "simulated-nurse", password: "only for the benchmark" };

function logbook() {
  const start = Date.now() - ROWS * MINUTE;
  const row = (_, n) => [iso(start + n * MINUTE), 105 + (n % 45), 60 + (n % 29), 60 + (n % 31)];
  return `time,sys,dia,pulse\n${Array.from({ length: ROWS }, row).join("\n")}\n`;
}

async function jobsPrepare(scope, rig) {
  const file = Buffer.from(logbook());
  async function importing() {
    const { id } = await rig.api.post("/patients", { name: "Simulated diarist" });
    const type = { "Content-Type": "text/csv" };
    const { imported } = await rig.api.call("POST", `/patients/${id}/import`, file, type);
    assert.equal(imported, ROWS);
    rig.expected += ROWS;
    return id;
  }
  const diarist = await importing();
  await rig.api.post("/users", { ...USER, role: "nurse" });

  async function exporting() {
    const { status, bytes } = await rig.api.request("GET", `/patients/${diarist}/export.csv`);
    assert.equal(status, 200);
    assert.ok(bytes.length > file.length, "the export is incomplete");
  }
  async function backup() {
    const copy = join(rig.folder, "backup.db");
    const { code, stderr } = await cuffd(scope, ["backup", copy, "--state", rig.state]);
    assert.equal(code, 0, stderr);
    rmSync(copy);
  }
  const signIn = () => rig.api.as().post("/session", USER);
  return { import: importing, export: exporting, backup, "sign-in": signIn };
}

/** Returns the seconds that each time took. */
async function repeat(job, duration) {
  const times = [];
  for (const end = performance.now() + duration; performance.now() < end; ) {
    const began = performance.now();
    await job();
    times.push((performance.now() - began) / 1000);
  }
  return times;
}

export async function measure(scope, report) {
  const rig = await Rig.start(scope, { each: HISTORY });
  await rig.warmUp();
  const jobs = await jobsPrepare(scope, rig);

  async function during(name, chosen) {
    const work = () => Promise.all(chosen.map((job) => repeat(job, scaled(15_000))));
    const watchers = { screens: SCREENS, wards: rig.wards };
    const heard = await rig.probe(watchers, () => rig.profiled(`busy-${name}`, work));
    await rig.verify();
    if (chosen.length === 1) {
      const [times] = heard.outcome;
      report.value(`One ${name}`, median(times), "s", { detail: `n = ${figure(times.length)}` });
    }
    report.delays(`During ${name}, on MQTT`, heard.mqtt, under(50));
    report.delays(`During ${name}, on a screen`, heard.screens, under(50));
  }
  for (const [name, job] of Object.entries(jobs)) await during(name, [job]);
  await during("all", Object.values(jobs));
}
