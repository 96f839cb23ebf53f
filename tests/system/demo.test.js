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
