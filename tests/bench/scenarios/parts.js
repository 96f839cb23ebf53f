// The benchmarks of single parts, which print their own figures.
import assert from "node:assert/strict";
import { join } from "node:path";
import { built, ROOT, run, scratchFolder } from "../../system/support/index.js";

export const title = "Single parts, whose figures are printed above";

export async function measure(scope) {
  const parts = {
    "The cuff analysis": [built("bench/nibp")],
    "The station's tick": [built("bench/tick")],
    "A year's trend": [built("bench/trend"), join(scratchFolder(scope), "new.db")],
    "The board in a browser": ["node", join(ROOT, "tests/browser/memory.bench.js")],
  };
  for (const [name, [command, ...args]] of Object.entries(parts)) {
    const { code, stdout, stderr } = await run(scope, command, args);
    console.log(`\n${name}\n${stdout}${stderr}`);
    assert.equal(code, 0, `${name} failed`);
  }
}
