// The demo, as someone who follows the README meets it.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import {
  Api,
  built,
  Child,
  DEADLINE_MS,
  HOUR,
  onFreePort,
  run,
  scratchFolder,
  until,
} from "./support/index.js";

test("the demo shows a simulated ward, takes a reading, and leaves nothing behind", async (t) => {
  const env = { TMPDIR: scratchFolder(t) };
  const [demo, [, url, token]] = await onFreePort(async (port) => {
    const child = new Child(t, built("cuffd"), ["demo", "--listen", `127.0.0.1:${port}`], { env });
    return [child, await child.printed(/(http:\S+)\/#token=(\S+)\n/)];
  });
  const api = new Api(url, { token });

  const patients = await api.list("/patients");
  assert.equal(patients.length, 12);
  for (const { id, name } of patients) {
    assert.match(name, /simulated/i);
    const [oldest] = (await api.get(`/patients/${id}/readings?limit=1`)).readings;
    assert.ok(Date.now() - Date.parse(oldest.time) > 23 * HOUR, oldest.time);
  }
  const board = await api.get("/ward");
  assert.equal(board.wards.flatMap(({ beds }) => beds).length, 14);
  assert.equal(board.patients.filter(({ cautions }) => cautions.includes("like_name")).length, 2);
  assert.ok(board.patients.every(({ last_news2 }) => last_news2.complete));
  assert.ok(board.patients.some((tile) => tile.observations_due < board.now));
  assert.ok((await api.list(`/patients/${patients[2].id}/observations`)).length > 6);
  assert.equal((await api.list(`/patients/${patients[2].id}/notes`)).length, 2);
  assert.ok(!(await api.list("/alarms")).some(({ condition }) => condition === "check_patient"));
  for (const { id } of (await api.get("/wards")).wards) {
    const all = { confirm: true, rest_min: 240, suggest: true, close_watch: true };
    assert.deepEqual(await api.get(`/wards/${id}/quiet`), all);
  }
  const alarms = () => api.list("/alarms?open=true");
  await until(
    async () => (await alarms()).some(({ kind }) => kind === "clinical"),
    "an alarm",
    4 * DEADLINE_MS,
  );

  await until(async () => {
    const readings = await api.list(`/patients/${patients[0].id}/readings`);
    return readings.some((reading) => reading.sys && reading.has_waveform);
  });

  const [, command] = await demo.printed(/(mosquitto_pub .*)\n/);
  assert.equal((await run(t, "sh", ["-c", command])).code, 0);
  const { sys } = JSON.parse(command.match(/\{.*\}/)[0]);
  await until(async () =>
    (await alarms()).some(({ causes }) => causes.some((c) => c.value === sys)),
  );

  await demo.stop("SIGINT");
  assert.deepEqual(readdirSync(env.TMPDIR), []);
});
