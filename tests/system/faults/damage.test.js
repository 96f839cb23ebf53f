// Pages of the database turn to rubbish.
import assert from "node:assert/strict";
import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { cuffd, only, run, until } from "../support/index.js";
import { faultTest } from "./support/trial.js";

const CAUSE = /damaged.*cuffd repair/;
const INDEXES = "name IN (SELECT name FROM pragma_index_list('readings'))";
const leavesOf = (table) => `name = '${table}' AND pagetype = 'leaf'`;
const count = async (trial, rows) => only(await trial.query(`SELECT count(*) n FROM ${rows}`)).n;

/** Gives each reading one of everything that can refer to it. */
const ATTACHMENTS = `
  INSERT INTO observations (reading, patient, time) SELECT id, patient, time FROM readings;
  INSERT INTO waveforms SELECT id, device, sent_id, 0, '100 1 0', '', 0, 0, 0, 0, received,
    received, 200, 200, 1, 1, 1, id FROM readings;
  INSERT INTO waveform_runs SELECT id, 0, 100, zeroblob(100) FROM waveforms;
  INSERT INTO waveform_runs SELECT id, 100, 200, zeroblob(100) FROM waveforms;`;

/**
 * Stops the station, which moves all from the log into the file, and finds pages in that.
 * `history` is SQL for what would take too long to come about.
 */
async function pagesOf(trial, which, history) {
  trial.burst(200);
  await trial.drained();
  await trial.ward.stop();
  if (history) {
    const { code, stderr } = await run(trial.t, "sqlite3", [trial.ward.database, history]);
    assert.equal(code, 0, stderr);
  }
  return trial.query(`SELECT pgoffset, pgsize, ncell FROM dbstat WHERE ${which} ORDER BY path`);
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
  faultTest(
    `damaged indexes mend by themselves, ${running ? "while it runs" : "at the start"}`,
    async (trial) => {
      const { ward } = trial;
      const pages = await pagesOf(trial, INDEXES);
      if (running) await ward.start();
      const damaged = spoil(trial, pages);
      if (!running) await ward.start({ healthy: false });
      trial.burst();
      trial.breach();
      assert.match((await trial.paged(({ condition }) => condition === "storage")).message, CAUSE);

      await trial.drained();
      assert.ok(damaged.equals(readFileSync(ward.log.match(/the damaged one is (.*)/)[1])));
      assert.equal(await count(trial, "alarms WHERE message LIKE '%rebuilt with nothing lost'"), 1);
    },
  );
}

faultTest("indexes are damaged, and it has nowhere to rebuild them", async (trial) => {
  const { ward } = trial;
  const damaged = spoil(trial, await pagesOf(trial, INDEXES));
  const obstacle = join(ward.state, "repaired.db");
  mkdirSync(obstacle);
  await ward.start({ healthy: false });
  trial.burst();
  await causeIsNamed(trial);
  await ward.child.printed(/cannot rebuild the database unaided/);

  const [unsaved, breach] = [trial.burst(), trial.breach()];
  await trial.warned();
  const board = await (await ward.api.events(trial.t)).waitFor("ward");
  assert.equal(board.patients.length, trial.patients.length);
  const isDue = (alarm) => alarm.patient === breach.patient && alarm.condition === breach.alarm;
  const { id } = await ward.api.post(`/alarms/${only(board.alarms.filter(isDue)).id}/ack`);
  await ward.child.printed(
    new RegExp(`audit: alarm.acknowledged by admin, patient ${breach.patient}: alarm ${id},`),
  );
  assert.ok(!unsaved.some(({ receipted }) => receipted));

  await ward.stop();
  rmdirSync(obstacle);
  assert.doesNotMatch(await comeBack(trial, damaged, "repair"), /Lost/);
});

faultTest("rows that are gone without a trace are not passed over unaided", async (trial) => {
  const vanish = "DROP TRIGGER readings_uncount; DELETE FROM readings WHERE id = 1";
  spoil(trial, await pagesOf(trial, INDEXES, vanish));
  await trial.ward.start({ healthy: false });
  trial.burst();
  await trial.ward.child.printed(/unaided: some rows are missing/);
  await trial.ward.stop();
  assert.equal((await command(trial, "repair")).code, 0);
  await trial.ward.start();
  const kept = new Set(
    (await trial.query("SELECT sent_id FROM readings")).map((row) => row.sent_id),
  );
  const gone = [...trial.cuffs.ledger].filter(([id, { receipted }]) => receipted && !kept.has(id));
  trial.cuffs.ledger.delete(only(gone)[0]);
});

faultTest("the power fails while one database is replacing another", async (trial) => {
  const { ward } = trial;
  await pagesOf(trial, INDEXES);
  renameSync(ward.database, join(ward.state, "ready.db"));
  await ward.start();
  assert.match(ward.log, /finished replacing the database/);
});

faultTest("a page of old readings is damaged, and a repair names what is lost", async (trial) => {
  const { ward, cuffs } = trial;
  const leaves = await pagesOf(trial, leavesOf("readings"), ATTACHMENTS);
  const before = await trial.query("SELECT id, sent_id FROM readings");
  const damaged = spoil(trial, [leaves[1]]);
  await ward.start({ healthy: false });
  await assert.rejects(trial.stored(), /503.*cannot be read/);
  await causeIsNamed(trial);
  trial.burst();
  await trial.warned();
  await ward.child.printed(/unaided: rows of readings would be lost/);

  await ward.stop();
  const report = await comeBack(trial, damaged, "repair");
  const [first, last] = report
    .match(/Lost from readings: ids (\d+) to (\d+)/)
    .slice(1)
    .map(Number);
  const lost = before.filter(({ id }) => id >= first && id <= last);
  assert.equal(lost.length, leaves[1].ncell);
  assert.equal(await count(trial, "waveforms"), before.length - lost.length);
  assert.equal(await count(trial, `alarm_events WHERE reading BETWEEN ${first} AND ${last}`), 0);
  for (const reading of lost) cuffs.ledger.delete(reading.sent_id);
  await trial.drained();
  const { accepted, suspect } = (await ward.api.get("/stats")).readings;
  assert.equal(accepted + suspect, cuffs.ledger.size);
});

for (const table of ["waveforms", "waveform_runs", "deliveries", "limit_history", "observations"]) {
  faultTest(`a page of ${table} is damaged, and a repair keeps every reading`, async (trial) => {
    const [leaf] = await pagesOf(trial, leavesOf(table), ATTACHMENTS);
    const whole =
      (await count(trial, "waveforms")) - (table.startsWith("waveform") ? leaf.ncell : 0);
    const report = await comeBack(trial, spoil(trial, [leaf]), "repair");
    assert.match(only(report.match(/Lost from \w+/g)), new RegExp(`${table}$`));
    assert.equal(await count(trial, "waveforms"), whole);
    assert.equal(await count(trial, "waveform_runs"), 2 * whole);
  });
}

faultTest("the cache of trends is damaged, and is made again after a repair", async (trial) => {
  const isCached = async () => (await count(trial, "trend_days WHERE tally NOT NULL")) > 0;
  trial.burst(200);
  await until(isCached);
  const caughtUp = "REPLACE INTO facts SELECT 'trends.through', max(id) FROM readings";
  const damaged = spoil(trial, await pagesOf(trial, "name = 'trend_days'", caughtUp));
  assert.doesNotMatch(await comeBack(trial, damaged, "repair"), /Lost/);
  await until(isCached);
});

for (const rows of [300, 10_000]) {
  faultTest(`a repair finds the first sound row of ${rows} with high ids`, async (trial) => {
    const history = `DELETE FROM audit; INSERT INTO audit SELECT 5000000 + value,
      unixepoch() * 1000, 'admin', 'old', NULL, '' FROM generate_series(1, ${rows})`;
    const [leaf] = await pagesOf(trial, leavesOf("audit"), history);
    const report = await comeBack(trial, spoil(trial, [leaf]), "repair");
    assert.equal(await count(trial, "audit WHERE action = 'old'"), rows - leaf.ncell);
    assert.match(report, new RegExp(`Lost from audit: ids 1 to ${5_000_000 + leaf.ncell}\n`));
  });
}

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
