// Pages of the database turn to rubbish.
import assert from "node:assert/strict";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { cuffd, only } from "../support/index.js";
import { faultTest } from "./support/trial.js";

const CAUSE = /damaged.*cuffd repair/;
const INDEXES = "name IN (SELECT name FROM pragma_index_list('readings'))";

/** Stops the station, which moves all from the log into the file, and finds pages in that. */
async function pagesOf(trial, which) {
  trial.burst(200);
  await trial.drained();
  await trial.ward.stop();
  return trial.query(`SELECT pgoffset, pgsize FROM dbstat WHERE ${which} ORDER BY path`);
}

/** Returns the file as it then is. */
function spoil({ ward, random }, pages) {
  assert.ok(pages.length > 0);
  const file = openSync(ward.database, "r+");
  for (const { pgoffset, pgsize } of pages) {
    const rubbish = Buffer.from(Array.from({ length: pgsize }, () => random.between(16, 255)));
    writeSync(file, rubbish, 0, pgsize, pgoffset);
  }
  closeSync(file);
  return readFileSync(ward.database);
}

async function causeIsNamed(trial) {
  await trial.unhealthy(CAUSE);
  const alarm = await trial.paged(({ condition }) => condition === "storage");
  assert.match(alarm.message, CAUSE);
  assert.match(trial.ward.log, CAUSE);
  return alarm;
}

const command = ({ t, ward }, ...args) => cuffd(t, [...args, "--state", ward.state]);

/** Runs a command that replaces the database, which must keep the damaged one as it was. */
async function comeBack(trial, damaged, ...args) {
  const { code, stdout, stderr } = await command(trial, ...args);
  assert.equal(code, 0, stderr);
  assert.ok(damaged.equals(readFileSync(stdout.match(/replaced is (.*)/)[1])));
  await trial.ward.start();
  return stdout;
}

for (const running of [false, true]) {
  faultTest(`indexes are damaged ${running ? "while it runs" : "at the start"}`, async (trial) => {
    const { ward } = trial;
    const pages = await pagesOf(trial, INDEXES);
    if (running) await ward.start();
    const damaged = spoil(trial, pages);
    if (!running) await ward.start({ healthy: false });
    trial.burst();
    await causeIsNamed(trial);

    const [unsaved, breach] = [trial.burst(), trial.breach()];
    await trial.warned();
    const board = await (await ward.api.events(trial.t)).waitFor("ward");
    assert.equal(board.patients.length, trial.patients.length);
    only(board.alarms.filter((a) => a.patient === breach.patient && a.condition === breach.alarm));
    assert.ok(!unsaved.some(({ receipted }) => receipted));

    await ward.stop();
    assert.doesNotMatch(await comeBack(trial, damaged, "repair"), /Lost/);
  });
}

faultTest("a page of old readings is damaged, and a repair names what is lost", async (trial) => {
  const { ward, cuffs } = trial;
  const leaves = await pagesOf(trial, "name = 'readings' AND pagetype = 'leaf'");
  const before = await trial.query("SELECT id, sent_id FROM readings");
  const [{ ncell }] = await trial.query(
    `SELECT ncell FROM dbstat WHERE pgoffset = ${leaves[1].pgoffset}`,
  );
  const damaged = spoil(trial, [leaves[1]]);
  await ward.start({ healthy: false });
  await assert.rejects(trial.stored(), /503.*cannot be read/);
  await causeIsNamed(trial);
  trial.burst();
  await trial.warned();

  await ward.stop();
  const report = await comeBack(trial, damaged, "repair");
  const [first, last] = report
    .match(/Lost from readings: ids (\d+) to (\d+)/)
    .slice(1)
    .map(Number);
  const lost = before.filter(({ id }) => id >= first && id <= last);
  assert.equal(lost.length, ncell);
  for (const reading of lost) cuffs.ledger.delete(reading.sent_id);
  await trial.drained();
  const { accepted, suspect } = (await ward.api.get("/stats")).readings;
  assert.equal(accepted + suspect, cuffs.ledger.size);
});

for (const [what, which, refusal] of [
  ["the limits are", "name = 'limits'", /table limits.*cuffd restore/],
  ["the file's first page is", "pageno = 1", /list of tables.*cuffd restore/],
]) {
  faultTest(`${what} damaged, and only a backup will do`, async (trial) => {
    const { ward } = trial;
    const pages = await pagesOf(trial, which);
    const backup = join(ward.folder, "backup.db");
    assert.equal((await command(trial, "backup", backup)).code, 0);
    const damaged = spoil(trial, pages);
    await ward.start({ healthy: false });
    const { device } = trial.breach();
    assert.match((await causeIsNamed(trial)).message, /No patient is known/);
    await trial.paged((a) => a.condition === "unassigned_reading" && a.message.includes(device));

    await ward.stop();
    const { code, stderr } = await command(trial, "repair");
    assert.ok(code > 0);
    assert.match(stderr, refusal);
    await comeBack(trial, damaged, "restore", backup);
  });
}
