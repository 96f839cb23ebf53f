// The influx sink against a real VictoriaMetrics, and the settings of all sinks.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import {
  Api,
  Child,
  certificate,
  cuffd,
  defer,
  freePort,
  HOUR,
  iso,
  listening,
  scratchFolder,
  until,
  Ward,
} from "./support/index.js";
import { Receiver } from "./support/receivers.js";
import { caughtUp, sinkOnce } from "./support/sinks.js";

const settingsFor = (url, more = "") => `[sink.history]\nkind = influx\nurl = ${url}\n${more}`;

/** Without its deduplication, so that a value sent twice is read back twice. */
async function victoriaStart(t, port, folder) {
  const flags = [`-httpListenAddr=127.0.0.1:${port}`, `-storageDataPath=${folder}`];
  const child = new Child(t, "victoria-metrics", flags);
  await listening(child, port);
  return child;
}

/** Every point, as text. */
async function pointsAt(port) {
  const api = new Api(`http://127.0.0.1:${port}`);
  await api.fetch("GET", "/internal/force_flush");
  const match = encodeURIComponent('{__name__=~".+"}');
  const { text } = await api.fetch("GET", `/api/v1/export?match[]=${match}`);
  return text
    .split("\n")
    .filter(Boolean)
    .map(JSON.parse)
    .flatMap(({ metric: { __name__, site, patient, device, ...others }, values, timestamps }) => {
      assert.deepEqual(others, {});
      return values.map(
        (value, i) => `${site} ${patient} ${device} ${__name__} ${value} ${timestamps[i]}`,
      );
    });
}

test("two stations stream through an outage, and every value is read back once", async (t) => {
  const [port, folder] = [await freePort(), scratchFolder(t)];
  const victoria = await victoriaStart(t, port, folder);
  const sites = [];
  for (const name of ["north", "south"]) {
    const settings = settingsFor(`http://127.0.0.1:${port}/write`, `site = ${name}`);
    const ward = await Ward.start(t, { settings });
    sites.push({ name, ward, patient: await ward.admit({ mrn: "M1" }) });
  }
  const expected = [];
  const expect = ({ name, patient }, values, time) => {
    for (const [key, value] of Object.entries(values)) {
      expected.push(`${name} ${patient.id} ${patient.device} vitals_${key} ${value} ${time}`);
    }
  };
  const start = Date.now() - HOUR;
  async function measure(from, count) {
    for (const site of sites) {
      const readings = Array.from({ length: count }, (_, i) => {
        const n = from + i;
        const values = {
          sys: 110 + (n % 20),
          dia: 70 + (n % 9),
          map: 90,
          temp: (365 + (n % 7)) / 10,
        };
        expect(site, values, start + 1001 * n);
        return { ...values, time: iso(start + 1001 * n) };
      });
      for (let i = 0; i < count; i += 300)
        await site.ward.send(site.patient.device, readings.slice(i, i + 300));
    }
  }
  const eachWard = (act) => Promise.all(sites.map(({ ward }) => act(ward)));

  await measure(0, 100);
  await eachWard(caughtUp);
  await victoria.stop();
  await measure(100, 2100); // More than one batch.
  await eachWard((ward) => sinkOnce(ward, ({ failing, lag }) => failing && lag.readings === 2100));
  const [north, south] = sites;
  await north.ward.kill();
  await north.ward.start();
  await south.ward.restart();
  await victoriaStart(t, port, folder);
  await measure(2200, 100);
  await eachWard(caughtUp);

  const { readings } = await north.ward.api.get(`/patients/${north.patient.id}/readings?limit=2`);
  const other = { ...(await north.ward.admit()), device: north.patient.device };
  await north.ward.api.post(`/readings/${readings[0].id}/void`, { reason: "Wrong arm" });
  await north.ward.api.post(`/readings/${readings[1].id}/assign`, { patient: other.id });
  expect(north, { withdrawn: 1 }, start);
  expect(north, { withdrawn: 2 }, start + 1001);
  expect(
    { ...north, patient: other },
    { sys: 111, dia: 71, map: 90, temp: 36.6, revision: 2 },
    start + 1001,
  );
  await caughtUp(north.ward);

  await until(async () => (await pointsAt(port)).length >= expected.length, "every point");
  assert.deepEqual((await pointsAt(port)).sort(), expected.sort());
});

async function scripted(t, answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    let body = "";
    for await (const chunk of request) body += chunk;
    answer(response, requests.push({ path: request.url, headers: request.headers, body }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(t, () => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

test("a wrong path costs no reading", async (t) => {
  const { url, requests } = await scripted(t, (response, count) =>
    response.writeHead(count <= 2 ? 400 : 204).end("unsupported path"),
  );
  const path = "/api/v2/write?bucket=wards";
  const ward = await Ward.start(t, { settings: settingsFor(url + path, "secret = s3") });
  await ward.api.post(`/patients/${(await ward.admit()).id}/readings`, { pulse: 61 });
  const { refused, error } = await caughtUp(ward);
  assert.deepEqual([refused, error], [0, "It answered 400: unsupported path"]);
  assert.equal(requests.length, 3);
  for (const request of requests) {
    assert.deepEqual([request.path, request.headers.authorization], [path, "Token s3"]);
    assert.match(
      request.body,
      /^vitals,device=nurse,patient=1,site=[0-9a-f]{12} pulse=61 \d{19}\n$/,
    );
  }
});

for (const [status, words] of [
  [400, "partial write: field type conflict"],
  [422, "unprocessable"],
]) {
  test(`of a batch that gets ${status}, only the line at fault is parked, until it is taken`, async (t) => {
    const stored = new Set();
    let faulty = "77";
    const { url, requests } = await scripted(t, (response, count) => {
      const pulses = requests[count - 1].body.match(/(?<=pulse=)\d+/g);
      if (pulses.includes(faulty)) return response.writeHead(status).end(words);
      for (const pulse of pulses) stored.add(pulse);
      response.writeHead(204).end();
    });
    const ward = await Ward.start(t, { settings: settingsFor(`${url}/write`) });
    const readings = Array.from({ length: 40 }, (_, i) => ({ pulse: 60 + i }));
    await ward.send((await ward.admit({ mrn: "A" })).device, readings);
    await until(() => stored.size === 39, "the other readings");
    await sinkOnce(ward, ({ parked, lag }) => parked === 1 && !lag.readings);
    faulty = null;
    await caughtUp(ward);
    assert.equal(stored.size, 40);
  });
}

test("a new record number changes nothing in the history", async (t) => {
  const { url, requests } = await scripted(t, (response) => response.writeHead(204).end());
  const ward = await Ward.start(t, { settings: settingsFor(`${url}/write`) });
  const { id, device } = await ward.admit({ mrn: "A" });
  await ward.send(device, { pulse: 61 });
  await caughtUp(ward);
  await ward.api.patch(`/patients/${id}`, { mrn: "B" });
  await caughtUp(ward);
  assert.equal(requests.length, 1);
});

test("HTTPS goes to the server that ca_file vouches for", async (t) => {
  const tls = await certificate(t);
  const receiver = await Receiver.start(t, tls);
  const ward = await Ward.start(t, { settings: settingsFor(`${receiver.url}/write`) });
  await ward.send((await ward.admit()).device, { pulse: 61 });
  assert.match((await sinkOnce(ward, ({ failing }) => failing)).error, /certificate/);
  ward.settings += `ca_file = ${tls.cert}`;
  await ward.restart();
  assert.match((await receiver.waitFor(({ to }) => to === "write")).text, / pulse=61 /);
});

test("a receiver that never answers does not hold up a stop", async (t) => {
  const { url, requests } = await scripted(t, () => {});
  const settings = settingsFor(`${url}/write`, "timeout = 10m\nusername = u\npassword = p");
  const ward = await Ward.start(t, { settings });
  await ward.send((await ward.admit()).device, { pulse: 61 });
  await until(() => requests.length > 0);
  assert.equal(requests[0].headers.authorization, `Basic ${btoa("u:p")}`);
  await ward.stop();
});

test("a bad sink in the settings is named", async (t) => {
  const file = join(scratchFolder(t), "cuffd.conf");
  const good = "http://127.0.0.1:1/write";
  for (const [text, cause] of [
    ["[sink.a]\nurl = x", /kind.*hl7 or influx/],
    ["[sink.a]\nkind = hl7", /url.*mllp:/],
    [`[sink.a]\nkind = hl7\nurl = ${good}`, /url.*mllp:/],
    [settingsFor("127.0.0.1:1"), /url.*http:/],
    [settingsFor(`${good}?precision=ms`), /precision/],
    [settingsFor(good, "site = a b"), /site/],
    [settingsFor(good, "timeout = 0s"), /timeout/],
    [settingsFor(good, "failing_after = 0s"), /failing_after/],
    [settingsFor(good, "password = p"), /username/],
    [settingsFor(good, "authority = GH"), /authority/],
    [
      [..."abcdefghi"].map((name) => settingsFor(good).replace("history", name)).join(""),
      /8 sinks/,
    ],
  ]) {
    writeFileSync(file, text);
    const { code, stderr } = await cuffd(t, ["check-config", "--config", file]);
    assert.notEqual(code, 0, text);
    assert.match(stderr, cause);
  }
});
