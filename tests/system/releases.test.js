// What any release has stored opens whole in this one. releases/generate.js makes the samples.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Broker, ROOT, run, Station } from "./support/index.js";

const folder = join(ROOT, "tests/system/releases");
const samples = readdirSync(folder).filter((name) => name.endsWith(".sql"));

/** A later release may add fields, and items at the end of a list. */
function assertHolds(actual, wanted, path) {
  if (wanted === null || typeof wanted !== "object") return assert.equal(actual, wanted, path);
  for (const [key, value] of Object.entries(wanted))
    assertHolds(actual?.[key], value, `${path}.${key}`);
}

test("each version of the schema has its sample", () => {
  const versions = readdirSync(join(ROOT, "daemon/store/migrations")).map(Number);
  assert.deepEqual(new Set(samples), new Set(versions.map((version) => `version-${version}.sql`)));
});

for (const sample of samples)
  test(`${sample} opens whole, and its user signs in`, async (t) => {
    const station = new Station(t, await Broker.start(t));
    mkdirSync(station.state);
    writeFileSync(join(station.state, "admin.token"), "");
    const loaded = await run(t, "sqlite3", [station.database, `.read '${join(folder, sample)}'`]);
    assert.equal(loaded.code, 0, loaded.stderr);
    await station.start();

    const login = { name: "sample", password: "sample password" };
    const [cookie] = (await station.api.request("POST", "/session", login)).headers["set-cookie"];
    const api = station.api.as({ headers: { Cookie: cookie.split(";")[0] } });
    const answers = JSON.parse(readFileSync(join(folder, sample.replace(/sql$/, "json")), "utf8"));
    for (const [path, wanted] of Object.entries(answers))
      assertHolds(await api.get(path), wanted, path);
  });
