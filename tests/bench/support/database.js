// Databases to start from, made by fill.c.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { built, DAY, ROOT, run } from "../../system/support/index.js";

const MIGRATIONS = "daemon/store/migrations";
const KEPT = built("bench/databases");

async function databaseFill(scope, file, patients, each) {
  const args = [file, patients, each, Date.now()];
  const filled = await run(scope, built("bench/fill"), args, { deadlineMs: DAY });
  assert.equal(filled.code, 0, filled.stderr);
}

function recipeHash() {
  const schema = readdirSync(join(ROOT, MIGRATIONS), { recursive: true })
    .filter((name) => name.endsWith(".sql"))
    .map((name) => join(MIGRATIONS, name));
  const hash = createHash("sha256");
  for (const file of [...schema.sort(), "tests/bench/fill.c", "tests/bench/load/traffic.c"])
    hash.update(readFileSync(join(ROOT, file)));
  return hash.digest("hex").slice(0, 12);
}

/** The path of a database that is kept between runs, until the schema or the filler changes. */
export async function databaseKept(scope, patients, each) {
  const hash = recipeHash();
  const file = join(KEPT, `${hash}-${patients}x${each}.db`);
  if (existsSync(file)) return file;
  mkdirSync(KEPT, { recursive: true });
  for (const name of readdirSync(KEPT))
    if (!name.startsWith(hash) || !name.endsWith(".db")) rmSync(join(KEPT, name));
  console.error(`Filling ${file}, once`);
  await databaseFill(scope, `${file}.part`, patients, each);
  flush(`${file}.part`);
  renameSync(`${file}.part`, file);
  return file;
}

/** Or else the kernel would be writing it, and discarding deleted files, during a measurement. */
function flush(path) {
  execFileSync("sync", ["--file-system", path]);
}

/** Makes a database at `file`, whose patients have `each` readings. */
export async function databaseMake(scope, file, patients, each) {
  if (each === 0) await databaseFill(scope, file, patients, 0);
  else await copyFile(await databaseKept(scope, patients, each), file);
  flush(file);
}
