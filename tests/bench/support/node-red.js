// The flow of node-red/, in the Node-RED that `make bench` installs under build/.
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Child, cuffTopic, ROOT, scratchFolder, until } from "../../system/support/index.js";

const SOURCE = join(ROOT, "tests/bench/node-red");
const MODULES = join(ROOT, "build/node-red/node_modules");

/** `commit` is "each" or "grouped". Returns the child, and a way to count what it has stored. */
export async function nodeRedStart(scope, broker, { patients, commit }) {
  const folder = scratchFolder(scope);
  const database = join(folder, "readings.db");
  copyFileSync(join(SOURCE, "flows.json"), join(folder, "flows.json"));
  const env = {
    NODE_PATH: MODULES,
    BROKER_PORT: broker.port,
    DATABASE: database,
    PATIENTS: patients,
    COMMIT: commit,
  };
  const args = ["--settings", join(SOURCE, "settings.cjs"), "--userDir", folder, "--no-telemetry"];
  const child = new Child(scope, "node", [join(MODULES, "node-red/red.js"), ...args], { env });
  await child.printed(/Connected to broker/);

  // It has subscribed once it answers. It stores nothing of a reading that has no values.
  const client = await broker.connect(scope);
  await client.subscribe(cuffTopic("c0", "receipt"));
  const ask = (id) => client.publish(cuffTopic("c0", "reading"), { id, receipt: true });
  await until(() => ask("first").then(() => client.messages.length > 0));
  await ask("last");
  await client.waitFor(cuffTopic("c0", "receipt"), ({ ids }) => ids[0] === "last");
  await new Promise((resolve) => client.client.end(resolve));

  const stored = () => {
    const Database = createRequire(import.meta.url)(join(MODULES, "better-sqlite3"));
    const reader = new Database(database, { readonly: true });
    const count = (table) => reader.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
    const counts = { readings: count("readings"), alarms: count("alarms") };
    reader.close();
    return counts;
  };
  return { child, stored };
}
