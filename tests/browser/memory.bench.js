// The board's memory and drawing time over 100,000 updates to 200 beds, with alarms opening and
// closing and patients coming and going. Updates enter where the station's events do.
//
//   make && CUFFD_BUILD=build node tests/browser/memory.bench.js
import assert from "node:assert/strict";
import { test } from "node:test";
import { ago, browserStart, MINUTE, SIZES, screenOpen, Ward } from "./support/index.js";

const BEDS = 200;
const ROUNDS = 10;
const UPDATES_A_ROUND = 10_000;

/** Runs in the page. Gives the milliseconds of script and layout that each redraw took. */
async function updatesRun({ tile, alarm, beds, from, count }) {
  const { wardTake, wardOn } = await import("/web/live/ward.js");
  const take = (event, data) => wardTake({ event, data: JSON.stringify(data) });
  const times = [];
  for (let n = from; n < from + count; n++) {
    const id = 1000 + (n % beds);
    const pressure = { ...tile.latest.pressure, sys: 100 + (n % 97), dia: 50 + (n % 41) };
    const discharged = n % 499 === 0 ? tile.admitted : null;
    take("patient", {
      ...tile,
      id,
      bed: `${id}`,
      discharged,
      latest: { ...tile.latest, pressure },
    });
    if (n % 20 === 0) {
      take("alarm", { data: { ...alarm, id: 5000 + n, patient: id } });
      take("alarm", { data: { ...alarm, id: 5000 + n - 60 * 20, open: false } });
    }
    if (n % beds !== beds - 1) continue;
    const drawn = new AbortController();
    let began;
    const frame = () => {
      began = performance.now();
      if (!drawn.signal.aborted) requestAnimationFrame(frame);
    };
    frame();
    await new Promise((resolve) => wardOn("draw", resolve, drawn.signal));
    drawn.abort();
    document.body.getBoundingClientRect();
    times.push(performance.now() - began);
  }
  return times;
}

const median = (times) => Math.round(times.sort((a, b) => a - b)[times.length >> 1]);

/** The least of a few samples, since a redraw between collecting and counting adds its garbage. */
async function memoryHeld(devtools) {
  const samples = [];
  while (samples.length < 4) {
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes, jsEventListeners: listeners } = await devtools.send("Memory.getDOMCounters");
    samples.push({ heapKB: Math.round(usedSize / 1000), nodes, listeners });
  }
  return samples.sort((a, b) => a.heapKB - b.heapKB)[0];
}

test("the page's memory is flat", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  const reading = (_, n) => ({ sys: 170 - n, dia: 80, pulse: 70, time: ago(n * MINUTE) });
  await ward.send(patient.device, Array.from({ length: 24 }, reading));
  const { patients, alarms } = await ward.api.get("/ward");
  const page = await screenOpen(t, await browserStart(t), ward, { viewport: SIZES.wall });
  const devtools = await page.context().newCDPSession(page);
  const rows = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [from, count] = [round * UPDATES_A_ROUND, UPDATES_A_ROUND];
    const work = { tile: patients[0], alarm: alarms[0], beds: BEDS, from, count };
    const allBedsMs = median(await page.evaluate(updatesRun, work));
    const single = [];
    for (let n = 1; n <= 9; n++)
      single.push(
        ...(await page.evaluate(updatesRun, { ...work, from: from + n * BEDS - 1, count: 1 })),
      );

    const memory = await memoryHeld(devtools);
    rows.push({ updates: from + count, ...memory, oneBedMs: median(single), allBedsMs });
  }
  console.table(rows);
  for (const measure of ["heapKB", "nodes", "listeners"])
    assert.ok(rows.at(-1)[measure] < rows[1][measure] * 1.15, `${measure} grows`);
});
