// Starting, stopping and dying, with and without a broker.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import {
  Broker,
  cuffd,
  freePort,
  only,
  PREFIX,
  run,
  Station,
  scratchFolder,
  until,
  Ward,
} from "./support/index.js";

const unhealthy = (station) => until(async () => (await station.health()).status === 503);

describe("the broker", () => {
  test("may be absent at the start, and may go and come back", async (t) => {
    const broker = await Broker.start(t);
    await broker.stop();
    const station = new Station(t, broker);
    await station.start({ healthy: false });
    const health = await station.health();
    assert.equal(health.status, 503);
    assert.match(health.text, /broker/);
    const patient = await station.api.post("/patients", { name: "A" });
    await station.api.post(`/patients/${patient.id}/cuffs`, { device: "c1" });

    for (const count of [1, 2]) {
      await broker.start();
      await station.healthy();
      await (await broker.connect()).publish(`${PREFIX}/cuff/c1/reading`, "120/80");
      const path = `/patients/${patient.id}/readings`;
      await until(async () => (await station.api.list(path)).length === count);
      await broker.kill();
      await unhealthy(station);
    }
  });

  test("that refuses the station is not taken for healthy", async (t) => {
    const station = new Station(t, await Broker.start(t, { anonymous: false }));
    await station.start({ healthy: false });
    await station.child.printed(/authori[sz]ed/i);
    assert.equal((await station.health()).status, 503);
  });

  test("is told whether the station is up, however it ends", async (t) => {
    const station = await Station.start(t);
    const client = await station.broker.connect();
    await client.subscribe(`${PREFIX}/station`);
    const up = await client.waitFor(`${PREFIX}/station`);
    const isUp = () => client.received(`${PREFIX}/station`).at(-1).state === up.state;
    await station.stop();
    await until(() => !isUp());
    await station.start();
    await until(isUp);
    await station.kill();
    await until(() => !isUp());
  });
});

describe("stopping", () => {
  for (const signal of ["SIGTERM", "SIGINT"]) {
    test(`${signal} ends open streams, and a restart finds all as it was`, async (t) => {
      const ward = await Ward.start(t);
      const patient = await ward.admit();
      await ward.api.patch(`/patients/${patient.id}/limits`, { sys: { high: 150 } });
      const breach = { id: "a", sys: 170 };
      await ward.send(patient.device, breach);
      const alarm = await ward.api.post(`/alarms/${only(await ward.alarms(patient)).id}/ack`);
      const { patients } = await ward.api.get("/ward");
      const [token, stream] = [ward.token, await ward.api.events(t)];

      await ward.stop(signal);
      await until(() => stream.closed);
      await ward.start();
      assert.equal(ward.token, token);
      assert.deepEqual((await ward.api.get("/ward")).patients, patients);
      await ward.send(patient.device, breach, { sys: 148 });
      assert.equal(only(await ward.alarms(patient)).active, true);
      assert.deepEqual(only(await ward.alarms(patient)).acknowledged, alarm.acknowledged);
      await ward.send(patient.device, { sys: 180 });
      assert.equal(only(await ward.alarms(patient)).acknowledged, null);
    });
  }

  test("what is sent while the station is down is stored when it returns", async (t) => {
    const ward = await Ward.start(t);
    const patient = await ward.admit();
    await ward.stop();
    await ward.publish(patient.device, "210/90");
    await ward.start();
    await ward.settle();
    assert.equal(only(await ward.alarms(patient)).priority, "high");
  });
});

describe("starting", () => {
  /** `cuffd serve` must refuse to start, in one line that matches. */
  async function refuses(t, args, line) {
    const { code, stderr } = await cuffd(t, args);
    assert.ok(code > 0, `exit status ${code}: ${stderr}`);
    assert.match(only(stderr.trimEnd().split("\n")), line);
  }

  test("the state is closed to other users", async (t) => {
    const { state } = await Station.start(t);
    assert.equal(statSync(state).mode & 0o777, 0o700);
    assert.equal(statSync(join(state, "admin.token")).mode & 0o777, 0o600);
  });

  test("a second daemon on the same folder or port is refused", async (t) => {
    const ward = await Ward.start(t);
    await refuses(t, ward.serveArguments(await freePort()), /another|already|in use/i);
    const elsewhere = await Station.start(t);
    await elsewhere.stop();
    await refuses(t, elsewhere.serveArguments(ward.port), new RegExp(`${ward.port}.*in use`));
    await ward.settle();
  });

  test("a newer or foreign database is refused, untouched", async (t) => {
    const station = await Station.start(t);
    await station.stop();
    const refusedUntouched = async (line) => {
      const before = readFileSync(station.database);
      await refuses(t, station.serveArguments(station.port), line);
      assert.ok(before.equals(readFileSync(station.database)));
    };
    await run(t, "sqlite3", [station.database, "PRAGMA user_version = 9999"]);
    await refusedUntouched(/newer/);
    await run(t, "sqlite3", [
      station.database,
      "PRAGMA user_version = 1; PRAGMA application_id = 7",
    ]);
    await refusedUntouched(/cuffd\.db is not a cuffd database/);
  });

  test("a bad setting, flag or folder gets one clear line", async (t) => {
    const broker = await Broker.start(t);
    const file = join(scratchFolder(t), "file");
    writeFileSync(file, "");
    for (const [options, line] of [
      [{ settings: "[station]\n\ntimezon = UTC\n" }, /\b3\b.*timezon/],
      [{ settings: "[stasion]\ntimezone = UTC\n" }, /stasion/],
      [{ settings: "[station]\nno equals sign\n" }, /\b2\b/],
      [{ settings: "[station]\ntimezone = Mars/Base\n", timezone: null }, /Mars\/Base/],
      [{ timezone: "Europe" }, /Europe/],
      [{ brokerUrl: `http://127.0.0.1:${broker.port}` }, /--broker/],
      [{ brokerUrl: "mqtt://127.0.0.1:99999" }, /--broker/],
      [{ args: ["--colour"] }, /--colour/],
      [{ args: ["--config", `${file}.missing`] }, /file\.missing/],
      [{ state: file }, /\/file/],
      [{ state: join(file, "state") }, /\/file\/state/],
    ]) {
      const station = new Station(t, broker, options);
      writeFileSync(station.settingsFile, station.settings);
      await refuses(t, station.serveArguments(await freePort()), line);
    }
  });

  test("the file gives settings, and flags override it", async (t) => {
    const settings = "; a comment\n[station]\ntimezone = Europe/Paris\n";
    const station = await Station.start(t, { settings, timezone: null });
    assert.equal((await station.api.get("/ward")).timezone, "Europe/Paris");
    station.timezone = "Asia/Tokyo";
    await station.restart();
    assert.equal((await station.api.get("/ward")).timezone, "Asia/Tokyo");
  });
});
