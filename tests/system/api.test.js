// Patients, paging, signing in, and what a bad request is told.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { ago, assertFields, HOUR, iso, MINUTE, only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const { api } = ward;

describe("patients", () => {
  test("are stored as given, whatever their text", async () => {
    const fields = {
      name: `Zoë O'Brien "李" <b>\\%s`,
      mrn: "'; DROP TABLE patient; --",
      born: "1952-02-29",
      ward: "7 East",
      bed: "12",
      profile: "obstetric",
      interval_min: 15,
    };
    const { status, json } = await api.request("POST", "/patients", fields);
    assert.equal(status, 201);
    assertFields(json, fields);
    assertFields(await api.get(`/patients/${json.id}`), fields);
    await api.patch(`/patients/${json.id}`, { bed: "13" });
    const listed = (await api.list("/patients")).filter(({ id }) => id === json.id);
    assertFields(only(listed), { ...fields, bed: "13" });
  });

  test("share neither a record number nor a bed", async () => {
    await ward.admit({ mrn: "A-1", ward: "West", bed: "1" });
    const other = await ward.admit({ ward: "East", bed: "1" });
    await api.refuses("POST", "/patients", { name: "B", mrn: "A-1" }, 409, /mrn|record/);
    await api.refuses("POST", "/patients", { name: "B", ward: "West", bed: "1" }, 409, /bed/);
    await api.refuses("PATCH", `/patients/${other.id}`, { ward: "West" }, 409, /bed/);
    await api.refuses("PATCH", `/patients/${other.id}`, { mrn: "A-1" }, 409, /mrn|record/);
  });

  test("are readmitted with their history, fresh limits and no old alarm", async () => {
    const fields = { name: "Simulated Returner", mrn: "R-1", ward: "West", bed: "2" };
    const patient = await ward.admit(fields);
    await api.patch(`/patients/${patient.id}/limits`, { sys: { high: 140 } });
    await ward.send(patient.device, { sys: 210 });
    await api.post(`/patients/${patient.id}/discharge`);

    const again = await ward.admit(fields);
    assert.equal(again.id, patient.id);
    assert.equal(only(await ward.readings(again)).sys, 210);
    assert.equal((await api.get(`/patients/${again.id}/limits`)).sys.high, 160);
    await ward.send(again.device, { sys: 158 });
    assert.deepEqual(await ward.alarms(again, { open: true }), []);
  });
});

describe("lists", () => {
  test("pages lose and repeat nothing, even among equal times", async () => {
    const patient = await ward.admit();
    const start = Date.now() - HOUR;
    const sent = Array.from({ length: 130 }, (_, i) => {
      return {
        id: `${i}`,
        time: iso(start - (i % 3) * MINUTE),
        sys: 100 + (i % 50),
        pulse: 60 + (i % 7),
      };
    });
    await ward.send(patient.device, sent);
    const path = `/patients/${patient.id}/readings`;
    const pairs = (readings) => readings.map(({ sys, pulse }) => [sys, pulse]);
    const expected = pairs(sent.sort((a, b) => a.time.localeCompare(b.time)));
    for (const limit of [7, 65, 1000])
      assert.deepEqual(pairs(await api.list(path, limit)), expected);
    assert.equal((await api.get(path)).readings.length, 100);
  });

  test("every list can be paged", async () => {
    const { device } = await ward.admit();
    await ward.send(device, { sys: 210, pulse: 30, spo2: 80 }, "x", "y", "z");
    await ward.send("nobody", "120/80", "121/80", "122/80");
    const ids = async (path, limit) => (await api.list(path, limit)).map(({ id }) => id);
    for (const path of [
      "/patients",
      "/alarms",
      "/readings?verdict=rejected",
      "/readings?unassigned=true",
    ]) {
      const whole = await ids(path);
      assert.ok(whole.length > 2, path);
      assert.deepEqual(await ids(path, 2), whole, path);
    }
  });

  test("from is included, and to is not", async () => {
    const patient = await ward.admit();
    const times = [3, 2, 1].map((hours) => ago(hours * HOUR));
    await ward.send(
      patient.device,
      times.map((time, i) => ({ time, pulse: 61 + i })),
    );
    const found = await api.list(
      `/patients/${patient.id}/readings?from=${times[1]}&to=${times[2]}`,
    );
    assert.equal(only(found).pulse, 62);
  });

  test("the statistics count all that is stored, assigned or not", async () => {
    await ward.settle();
    const { accepted, suspect, rejected } = (await api.get("/stats")).readings;
    const repeated = { id: "a", sys: 120 };
    await ward.send("counted", repeated, repeated, "121/80", "105/100", "x");
    const expected = { accepted: accepted + 2, suspect: suspect + 1, rejected: rejected + 1 };
    assertFields((await api.get("/stats")).readings, expected);
  });
});

describe("bad requests", () => {
  test("a bad field is named", async () => {
    const count = (await api.list("/patients")).length;
    for (const [field, values] of Object.entries({
      name: [undefined, null, "", "  ", 7, "x".repeat(10_000), "two\nlines"],
      born: ["1950-02-30", "02/04/1950", "2999-01-01", 1950],
      profile: ["canine", 1],
      interval_min: [0, -5, 1.5, "soon", 1e12],
      bed: [["1"]],
    })) {
      for (const value of values) {
        await api.refuses(
          "POST",
          "/patients",
          { name: "A", [field]: value },
          422,
          new RegExp(field),
        );
      }
    }
    assert.equal((await api.list("/patients")).length, count);
  });

  test("so is one in any other change", async () => {
    const patient = await ward.admit();
    await ward.send(patient.device, "120/80");
    const reading = `/readings/${only(await ward.readings(patient)).id}`;
    const cuffs = `/patients/${patient.id}/cuffs`;
    for (const [path, body, detail] of [
      [cuffs, {}, /device/],
      [cuffs, { device: "a/b" }, /device/],
      [cuffs, { device: "c", from: "yesterday" }, /from/],
      [cuffs, { device: "c", move: "yes" }, /move/],
      [`/patients/${patient.id}/readings`, { sys: "high" }, /sys/],
      [`${reading}/void`, {}, /reason/],
      [`${reading}/assign`, {}, /patient/],
    ]) {
      await api.refuses("POST", path, body, 422, detail);
    }
  });

  test("malformed JSON is refused", async () => {
    for (const body of [
      '{"name":',
      '{"name":"A"} more',
      '{"name":"A\\u0000B"}',
      Buffer.from('{"name":"\xff"}', "latin1"),
      "[".repeat(50_000),
    ]) {
      await api.refuses("POST", "/patients", body, 400);
    }
  });

  test("a body may be 64 KiB, whether or not its length is told", async () => {
    const ofSize = (size) => '{"name":"A"}'.padEnd(size);
    for (const headers of [{}, { "Transfer-Encoding": "chunked" }]) {
      assert.equal((await api.request("POST", "/patients", ofSize(65_536), headers)).status, 201);
      assert.equal((await api.request("POST", "/patients", ofSize(65_537), headers)).status, 413);
    }
  });

  test("a bad parameter is named", async () => {
    const path = `/patients/${(await ward.admit()).id}/readings`;
    for (const query of [
      ...["limit=0", "limit=1001", "limit=ten", "after=nonsense", "from=noon", "to=2024-13-01"].map(
        (parameter) => `${path}?${parameter}`,
      ),
      "/alarms?open=maybe",
      "/alarms?patient=x",
      "/readings?verdict=good",
    ]) {
      const { status, json } = await api.request("GET", query);
      assert.ok(status === 400 || status === 422, `${query} answered ${status}`);
      assert.match(json.detail, new RegExp(query.match(/\?(\w+)/)[1]), query);
    }
  });

  test("what does not exist is not found", async () => {
    const { id } = await ward.admit();
    for (const path of [
      "999999",
      `${id}x`,
      "-1",
      "9".repeat(30),
      "999999/readings",
      "999999/limits",
    ]) {
      await api.refuses("GET", `/patients/${path}`, undefined, 404);
    }
    await api.refuses("GET", "/nothing", undefined, 404);
    await api.refuses("POST", "/alarms/999999/ack", {}, 404);
    await api.refuses("POST", "/readings/999999/void", { reason: "x" }, 404);
    await api.refuses("DELETE", `/patients/${id}/cuffs/never-worn`, undefined, 404);
    await api.refuses("PUT", "/patients", {}, 405);
  });

  test("an escaped NUL or slash reaches no other route", async () => {
    const { id } = await ward.admit();
    for (const path of [`/patients/${id}%00x`, `/patients%2F${id}`]) {
      const { status } = await api.request("GET", path);
      assert.ok(status === 400 || status === 404, `${path} answered ${status}`);
    }
  });

  test("a discharged patient takes no cuff and no new reading", async () => {
    const { id } = await ward.admit();
    await api.post(`/patients/${id}/discharge`);
    await api.refuses("POST", `/patients/${id}/cuffs`, { device: "spare" }, 409, /discharged/);
    await api.refuses("POST", `/patients/${id}/readings`, { sys: 120 }, 409, /discharged/);
  });
});

describe("signing in", () => {
  test("nothing is read or changed without the right token", async () => {
    const nearly = ward.token.slice(0, -1);
    for (const token of [undefined, "wrong", nearly, `${ward.token}x`]) {
      const stranger = api.as({ token });
      for (const path of ["/patients", "/alarms", "/ward", "/events", "/stats"]) {
        await stranger.refuses("GET", path, undefined, 401);
      }
      await stranger.refuses("POST", "/patients", { name: "A" }, 401);
    }
  });

  test("the page and the health check need none", async () => {
    const page = await api.as().fetch("GET", "/");
    assert.equal(page.status, 200);
    assert.match(page.headers["content-type"], /^text\/html/);
    assert.equal((await ward.health()).status, 200);
  });

  test("a browser trades a token for a cookie", async () => {
    await api.as().refuses("POST", "/session", { token: "wrong" }, 401);
    const { headers } = await api.as().request("POST", "/session", { token: ward.token });
    const cookie = only(headers["set-cookie"]);
    assert.match(cookie, /; HttpOnly/i);
    assert.match(cookie, /; SameSite=(Strict|Lax)/i);
    assert.ok(!cookie.includes(ward.token));
    const pair = cookie.split(";")[0];
    await api.as({ headers: { Cookie: `theme=dark; ${pair}` } }).get("/ward");
    await api.as({ headers: { Cookie: `${pair}x` } }).refuses("GET", "/ward", undefined, 401);
  });

  test("the token is neither in the database nor in the log", () => {
    for (const file of [ward.database, `${ward.database}-wal`]) {
      assert.ok(!readFileSync(file).includes(ward.token), file);
    }
    assert.ok(!ward.log.includes(ward.token));
  });
});
