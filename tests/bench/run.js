// Runs the scenarios that are named, or else the usual ones, and prints their figures.
// It fails if a scenario does, or loses a reading; a missed target is only reported.
import { mkdtempSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const USUAL = ["intake", "backlog", "delay", "busy", "memory", "tenfold"];
const ALL = [...USUAL, "parts"];

// The test harness reads these as it loads. /tmp may be in memory, where a sync would cost nothing.
process.env.CUFFD_BUILD ??= "build";
process.env.CUFFD_TEST_DEADLINE_MS ??= "600000";
const scratch = mkdtempSync(fileURLToPath(new URL("../../build/scratch-", import.meta.url)));
process.env.TMPDIR = scratch;
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const { machineDescribe } = await import("./support/machine.js");
const { Report } = await import("./support/report.js");
const { scoped } = await import("./support/rig.js");

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no scenario "${unknown}". Choose from: ${ALL.join(", ")}.`);
  process.exit(2);
}

const machine = machineDescribe();
const report = new Report();
for (const name of names) {
  const { title, measure } = await import(`./scenarios/${name}.js`);
  const began = performance.now();
  report.section(title);
  try {
    await scoped((scope) => measure(scope, report));
  } catch (error) {
    console.error(error);
    report.failure(error);
    process.exitCode = 1;
  }
  console.error(`${name} took ${Math.round((performance.now() - began) / 1000)} s`);
}
console.log(`\n${report}\n\n${machine}`);
