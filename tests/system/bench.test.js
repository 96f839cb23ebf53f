// The benchmark's instruments still work. Nothing here is about speed.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { percentile, Report, under } from "../bench/support/report.js";
import { built, DEADLINE_MS, ROOT, run, scratchFolder } from "./support/index.js";

test("every scenario runs at a tiny size, and gives a figure for each target", async (t) => {
  const env = { SCALE: 0.002, PATIENTS: 80, ROUNDS: 1, NODE_RED: "no", CUFFD_BUILD: built("") };
  const options = { env, deadlineMs: 10 * DEADLINE_MS };
  const { code, stdout, stderr } = await run(
    t,
    "node",
    [join(ROOT, "tests/bench/run.js")],
    options,
  );
  assert.equal(code, 0, stderr);
  const rows = stdout.split("\n").map((line) => line.split("|").map((cell) => cell.trim()));
  assert.equal(rows.filter(([, name]) => name?.startsWith("**")).length, 6, stdout);
  const judged = rows.filter(([, , , , result]) => result === "met" || result === "MISSED");
  assert.equal(judged.length, 24, stdout);
  // So short a run may have no breach in it, but this one has.
  assert.match(stdout, /Alarm on a screen, p99 +\| [\d.,]+ ms .* n = [1-9]/);
});

test("the filler's short cut leaves what judging every reading does", async (t) => {
  const queries = `
    SELECT id, patient, time - (SELECT min(time) FROM readings), verdict, sys, dia, map, pulse,
      clock, device, sent_id, review, doubt, critical FROM readings;
    SELECT patient, vital, reading FROM newest;
    SELECT id, patient, condition, revision, closed IS NULL FROM alarms;
    SELECT alarm, reading FROM alarm_events;
    PRAGMA foreign_key_check; PRAGMA integrity_check`;
  async function contents(...flags) {
    const file = join(scratchFolder(t), "filled.db");
    assert.equal((await run(t, built("bench/fill"), [file, 10, 100, ...flags])).code, 0);
    const { stdout, stderr } = await run(t, "sqlite3", [file, queries]);
    assert.equal(stderr, "");
    return stdout;
  }
  const judged = await contents("--judge-all");
  assert.ok(judged.split("\n").length > 1050, "there are readings and alarms");
  assert.equal(await contents(), judged);
});

test("a percentile is a sample, and a target with no samples is missed", () => {
  const samples = Array.from({ length: 200 }, (_, n) => 200 - n);
  assert.deepEqual(
    [0.5, 0.99, 1].map((share) => percentile(samples, share)),
    [100, 198, 200],
  );
  const report = new Report();
  report.delays("None", [], under(10));
  assert.match(String(report), /MISSED/);
});
