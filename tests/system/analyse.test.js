import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cuffd, scratchFolder, thisFile } from "./support/index.js";

const folder = scratchFolder(thisFile);
const RATE = 100;

function save(name, content) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

/** A deflation at pulse 75 whose envelope is a bell at 95 mmHg, 45% high at 120 and 76% at 80. */
function deflation(top = 170) {
  return Array.from({ length: Math.floor(((top - 40) / 3) * RATE) }, (_, i) => {
    const cuff = top - (3 * i) / RATE;
    const age = (i / RATE) % 0.8;
    const beat = age < 0.12 ? age / 0.12 : ((0.8 - age) / 0.68) ** 2;
    return cuff + 2.5 * Math.exp(-(((cuff - 95) / 28) ** 2)) * beat;
  });
}

function table(samples, header = "t_s,cuff_mmhg") {
  const rows = samples.map((value, i) => `${(i / RATE).toFixed(2)},${value.toFixed(3)}\n`);
  return `${header}\n${rows.join("")}`;
}

const ordinary = save("ordinary.csv", table(deflation()));

async function analyse(t, ...args) {
  const { code, stdout } = await cuffd(t, ["analyse", ...args, "--json"]);
  return { code, ...JSON.parse(stdout) };
}

function assertNear(value, truth, tolerance) {
  assert.ok(Math.abs(value - truth) <= tolerance, `${value} is not ${truth} ± ${tolerance}`);
}

test("a recording gives the same result to programs and to people", async (t) => {
  const { code, sys, dia, map, pulse, amplitude, irregular } = await analyse(t, ordinary);
  assert.deepEqual({ code, pulse, irregular }, { code: 0, pulse: 75, irregular: false });
  assertNear(sys, 120, 3);
  assertNear(dia, 80, 3);
  assertNear(map, 95, 3);
  assertNear(amplitude, 2.5, 0.6);
  const { stdout } = await cuffd(t, ["analyse", ordinary]);
  assert.equal(stdout.split("\n")[0], `${sys}/${dia} mmHg, MAP ${map}, pulse 75 /min`);
});

test("the method and the ratios can be chosen", async (t) => {
  const slope = await analyse(t, ordinary, "--method", "slope");
  assertNear(slope.sys, 115, 3);
  assertNear(slope.dia, 75, 3);
  const wide = await analyse(t, ordinary, "--sys-ratio", "0.2", "--dia-ratio", "0,2");
  assertNear(wide.sys, 131, 3);
  assertNear(wide.dia, 59, 3);
});

test("a spreadsheet's file and a single column read like the plain file", async (t) => {
  const expected = await analyse(t, ordinary);
  const german = table(deflation()).replaceAll(",", ";").replaceAll(".", ",");
  const sheet = save("sheet.csv", Buffer.from(`\ufeff${german}`, "utf16le"));
  assert.deepEqual(await analyse(t, sheet), expected);
  const column = save(
    "column.txt",
    deflation()
      .map((value) => value.toFixed(3))
      .join("\r\n"),
  );
  assert.deepEqual(await analyse(t, column, "--rate", "100"), expected);
  assert.match((await analyse(t, column)).error.message, /rate/);
});

test("a refusal has a code, advice and a plot", async (t) => {
  const plot = join(folder, "low.svg");
  const { code, error } = await analyse(t, save("low.csv", table(deflation(108))), "--plot", plot);
  assert.deepEqual([code, error.code], [1, "systolic_not_found"]);
  assert.match(error.message, /higher/);
  assert.ok(readFileSync(plot, "utf8").includes(error.message));
});

test("the plot shows every used beat and the result", async (t) => {
  const plot = join(folder, "ordinary.svg");
  const { stdout } = await cuffd(t, ["analyse", ordinary, "--plot", plot]);
  const [, sys, used] = stdout.match(/^(\d+)\/.* from (\d+) beats/s);
  const svg = readFileSync(plot, "utf8");
  assert.equal(svg.match(/<circle class='used'/g).length, 2 * used);
  assert.ok(svg.includes(`>sys ${sys}<`));
  assert.doesNotMatch(svg, /nan|inf\b/);
});

test("a strip is known by its header", async (t) => {
  const wave = Array.from({ length: 30 * RATE }, (_, i) => {
    const age = (i / RATE) % 0.75;
    return age * Math.exp(-age / 0.12);
  });
  const strip = save("finger.csv", table(wave, "t_s,ppg"));
  assert.deepEqual(await analyse(t, strip), { code: 0, pulse: 80, irregular: false });
});

test("files that cannot be read or written are named", async (t) => {
  for (const path of [join(folder, "absent.csv"), save("empty.csv", ""), folder]) {
    const { code, error } = await analyse(t, path);
    assert.deepEqual([code, error.code], [1, "unreadable_file"]);
    assert.ok(error.message.includes(path), error.message);
  }
  const { code, error } = await analyse(t, ordinary, "--plot", join(folder, "absent", "a.svg"));
  assert.deepEqual([code, error.code], [1, "plot_not_written"]);
});

test("a wrong command line says what is wrong", async (t) => {
  for (const [args, complaint] of [
    [[], /name one recording/],
    [[ordinary, "--method", "guess"], /--method must be/],
    [[ordinary, "--rate", "5"], /from 25 to 1000/],
    [[ordinary, "--rate"], /--rate needs a value/],
    [[ordinary, "--colour"], /does not take --colour/],
    [[ordinary, "--json=yes"], /does not take --json=yes/],
    [[ordinary, "-x"], /does not take -x/],
    [["-x", "--rate=5"], /--rate must be a number/],
    [[ordinary, "--", "--json"], /does not take --json;/],
    [[ordinary, "--plot", ordinary], /would overwrite/],
  ]) {
    const { code, stderr } = await cuffd(t, ["analyse", ...args]);
    assert.equal(code, 2);
    assert.match(stderr, complaint);
  }
});
