// The benchmark's instruments still work. Nothing here is about speed.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { percentile, Report, under } from "../bench/support/report.js";
import { built, DEADLINE_MS, HOUR, ROOT, run, scratchFolder } from "./support/index.js";

test("every scenario runs at a tiny size, and gives a figure for each target", async (t) => {
  const sizes = { SCALE: 0.001, PATIENTS: 40, ROUNDS: 1, SCREENS: 2 };
  const env = { ...sizes, NODE_RED: "no", CUFFD_BUILD: built("") };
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
  // The breaches follow from the cuffs' numbers, so even the shortest run has the same few.
  assert.match(stdout, /Alarm on a screen, p99 +\| [\d.,]+ ms .* n = [1-9]/);
});

test("the filler's short cuts change nothing in the database", async (t) => {
  // The station leaves the newest few readings untallied, so the last day's tallies may differ.
  const lastDay = Date.UTC(2026, 2, 1);
  const mayDiffer = new RegExp(`station_id|trends.through|trend_days VALUES\\(\\d+,${lastDay},`);
  async function dump(...flags) {
    const file = join(scratchFolder(t), "filled.db");
    const args = [file, 10, 100, lastDay + 8 * HOUR, ...flags];
    assert.equal((await run(t, built("bench/fill"), args)).code, 0);
    const { stdout, stderr } = await run(t, "sqlite3", [file, ".dump"]);
    assert.equal(stderr, "");
    return stdout.split("\n").filter((line) => !mayDiffer.test(line));
  }
  const longWay = await dump("--long-way");
  for (const table of ["readings", "alarms", "trend_days"])
    assert.ok(
      longWay.some((line) => line.startsWith(`INSERT INTO ${table} `)),
      `no ${table}`,
    );
  const shortWay = await dump();
  for (const [n, line] of longWay.entries()) assert.equal(shortWay[n], line);
  assert.equal(shortWay.length, longWay.length);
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
