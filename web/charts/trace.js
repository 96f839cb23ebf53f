// A cuff's trace as three plots: its pressure, the pulses on it, and their envelope.
import { h, stylesheet } from "../lib/dom.js";
import { VITALS } from "../lib/vitals.js";
import { plot, rangeOf } from "./plot.js";

await stylesheet(new URL("charts.css", import.meta.url));

/** @typedef {{seconds: number, pressure: number, height: number, verdict: string}} Beat */
/** @typedef {Record<string, number> & {irregular: boolean}} Result */
/** @typedef {{result?: Result, refusal?: {code: string, advice: string}}} Outcome */

/**
 * @typedef {object} TraceParts
 * @property {string} method
 * @property {number} step
 * @property {(number | null)[]} ramp
 * @property {(number | null)[]} pulses
 * @property {Beat[]} beats
 * @property {{pressure: number, height: number}[]} envelope
 * @property {[number, number][]} [gaps]
 */

/** @typedef {TraceParts & Outcome} Trace */

export const METHODS = [
  ["ratio", "Ratio", "Where the envelope is at set fractions of its peak"],
  ["slope", "Slope", "Where the envelope is steepest"],
  ["count", "Count", "From the fifth beat in a row that is high enough"],
  ["threshold", "Threshold", "From the first and last beats above set heights"],
];

/** @type {Record<string, string>} */
const REFUSALS = {
  off_rhythm: "out of rhythm",
  off_height: "of an odd height",
  disturbed: "disturbed",
};

/** @param {Beat} beat */
const isUsed = (beat) => beat.verdict === "used";

/**
 * When the sweep passed a pressure: between the two beats around it, or else at the nearest.
 * @param {Beat[]} beats
 * @param {number} pressure
 */
function secondsAt(beats, pressure) {
  const off = (/** @type {Beat} */ beat) => beat.pressure - pressure;
  const at = beats.findIndex((beat, i) => i > 0 && off(beat) * off(beats[i - 1]) < 0);
  if (at < 0) return beats.reduce((a, b) => (Math.abs(off(b)) < Math.abs(off(a)) ? b : a)).seconds;
  const [a, b] = [beats[at - 1], beats[at]];
  return a.seconds + ((b.seconds - a.seconds) * off(a)) / (off(a) - off(b));
}

/** @param {Beat[]} beats */
function key(beats) {
  const causes = Object.entries(REFUSALS).flatMap(([verdict, words]) => {
    const { length } = beats.filter((beat) => beat.verdict === verdict);
    return length ? `${length} ${words}` : [];
  });
  return h(
    "p",
    { class: "key" },
    h("span", { "data-sign": "●" }, `${beats.filter(isUsed).length} beats used`),
    h(
      "span",
      { "data-sign": "✕" },
      causes.length ? `Refused: ${causes.join(", ")}` : "None refused",
    ),
  );
}

/** @param {Trace} trace */
export function traceCharts({ step, ramp, pulses, beats, envelope, result, gaps = [] }) {
  /** @type {import("./plot.js").Range} */
  const x = [0, Math.max(1, ramp.length * step)];
  const cuff = ramp.map((value, i) => (value === null ? null : value + (pulses[i] ?? 0)));
  const used = beats.filter(isUsed);
  // Scaled to the beats, so that a jolt or the valve does not flatten them.
  const top = 1.25 * Math.max(0.4, ...(used.length ? used : beats).map((beat) => beat.height));
  const [low, high] = rangeOf([...beats, ...envelope].map((point) => point.pressure));
  const [floor, ceiling] = rangeOf(cuff);
  const unit = "seconds";
  const whole = plot({
    title: "Cuff pressure, mmHg",
    unit,
    x,
    y: [floor, 1.12 * ceiling],
    kind: "cuff",
  });
  const fine = plot({ title: "Pulses, mmHg", unit, x, y: [-0.7 * top, top], kind: "pulses" });
  const hill = plot({
    title: "Envelope, mmHg",
    unit: "by cuff pressure",
    x: [high, low],
    y: [0, top],
    kind: "envelope",
  });
  whole.line(cuff.map((value, i) => [i * step, value]));
  // Pumping up and letting go ring far more than any pulse, and are drawn faint.
  const [first, last] = [(beats[0]?.seconds ?? 0) - 0.5, (beats.at(-1)?.seconds ?? x[1]) + 0.1];
  const inSweep = (/** @type {number} */ i) => i * step >= first && i * step <= last;
  fine.line(
    pulses.map((value, i) => [i * step, inSweep(i) ? null : value]),
    "curve faint",
  );
  fine.line(pulses.map((value, i) => [i * step, inSweep(i) ? value : null]));
  hill.line(envelope.map(({ pressure, height }) => [pressure, height]));
  for (const gap of gaps) for (const chart of [whole, fine]) chart.band(gap, "gap");
  for (const { seconds, pressure, height, verdict } of beats) {
    hill.beat([pressure, height], REFUSALS[verdict]);
    if (REFUSALS[verdict]) fine.beat([seconds, 0.9 * top], REFUSALS[verdict]);
  }
  if (result && beats.length) {
    for (const vital of ["sys", "map", "dia"]) {
      const text = `${VITALS[vital].label} ${result[vital]}`;
      const seconds = secondsAt(beats, result[vital]);
      whole.mark(seconds, text, vital);
      fine.mark(seconds, "", vital);
      hill.mark(result[vital], text, vital);
    }
  }
  const rising = beats.length > 1 && beats[0].pressure < beats[beats.length - 1].pressure;
  whole.element.classList.toggle("rising", rising);
  return h(
    "div",
    { class: "trace" },
    h("div", {}, whole.element, fine.element),
    beats.length > 0 && h("div", { class: "trace-side" }, hill.element, key(beats)),
  );
}
