// A vital's last day, drawn against its present limits and the suggested ones.
import { h, svg } from "../lib/dom.js";
import { clockText, DAY, HOUR, instant, offsetAt } from "../lib/time.js";
import { breachOf, VITALS, valueText } from "../lib/vitals.js";

/** @import { Limits } from "../live/types.js" */

/**
 * @typedef {object} Change
 * @property {string} vital
 * @property {Limits} before
 * @property {Partial<Limits>} after only those that change
 */

const TICK = 6 * HOUR;

/** @param {Change} change */
const sidesOf = ({ after }) => /** @type {(keyof Limits)[]} */ (Object.keys(after));

/** "Sys high limit from 160 to 173 mmHg" @param {Change} change */
export function changeText(change) {
  const { vital, before, after } = change;
  const sides = sidesOf(change).map(
    (side) =>
      `${side} limit from ${valueText(vital, before[side])} to ${valueText(vital, after[side])}`,
  );
  return `${VITALS[vital].label} ${sides.join(" and ")} ${VITALS[vital].unit}`;
}

/** The round hours of the station's day. @param {number} from */
function ticksFrom(from) {
  const first = from + TICK - ((from + offsetAt(from)) % TICK);
  return Array.from({ length: DAY / TICK }, (_, i) => first + i * TICK);
}

/** @param {number} value @param {Change} change */
function fateOf(value, { before, after }) {
  if (breachOf(value, { ...before, ...after })) return "beyond";
  return breachOf(value, before) ? "spared" : "within";
}

/** @param {Change} change */
function linesOf(change) {
  const { before, after } = change;
  return sidesOf(change).flatMap((side) =>
    [
      { kind: "Now", value: before[side] },
      { kind: "New", value: after[side] },
      { kind: "Critical", value: before[side === "low" ? "critical_low" : "critical_high"] },
    ].flatMap(({ kind, value }) => (value ? { kind, value } : [])),
  );
}

/** Heights in percent for labels, top first, moved down where they would meet. @param {number[]} heights */
function labelsSpread(heights) {
  let last = -Infinity;
  return heights.map((height) => {
    last = Math.max(height, last + 10);
    return last;
  });
}

/**
 * @param {Change} change
 * @param {Record<string, any>[]} readings
 * @param {number} from the day's start
 */
export function previewDraw(change, readings, from) {
  const { vital } = change;
  const points = readings.filter((reading) => reading[vital]);
  const lines = linesOf(change).sort((a, b) => b.value - a.value);
  const values = [...points.map((point) => point[vital]), ...lines.map(({ value }) => value)];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const down = (/** @type {number} */ value) => 6 + (88 * (most - value)) / (most - least);
  const across = (/** @type {number} */ time) => `${Math.min(100, (100 * (time - from)) / DAY)}%`;

  const ticks = ticksFrom(from).flatMap((time) => [
    svg("line", { x1: across(time), x2: across(time), y2: "100%" }),
    svg("text", { x: across(time), y: "100%", dy: 15, "text-anchor": "middle" }, clockText(time)),
  ]);
  const labelHeights = labelsSpread(lines.map(({ value }) => down(value)));
  const limits = lines.map(({ kind, value }, i) =>
    svg(
      "g",
      { "data-limit": kind },
      svg("line", { x2: "100%", y1: `${down(value)}%`, y2: `${down(value)}%` }),
      svg(
        "text",
        { x: "100%", y: `${labelHeights[i]}%`, dx: 8, dy: 4 },
        `${kind} ${valueText(vital, value)}`,
      ),
    ),
  );
  const dots = points.map(({ time, [vital]: value }) =>
    svg(
      "circle",
      { class: fateOf(value, change), cx: across(instant(time)), cy: `${down(value)}%`, r: 3 },
      svg("title", {}, `${valueText(vital, value)} at ${clockText(time)}`),
    ),
  );
  /** @param {string} fate */
  const count = (fate) => points.filter((point) => fateOf(point[vital], change) === fate).length;
  const words = `Of ${points.length} values in the last day, ${count("spared")} lie between the limits (rings), and ${count("beyond")} beyond the new one.`;
  return h(
    "figure",
    { class: "limit-preview" },
    h("figcaption", {}, changeText(change)),
    svg(
      "svg",
      { role: "img", "aria-label": `${VITALS[vital].label} against its present and new limits` },
      svg("g", { class: "hours" }, ticks),
      limits,
      dots,
    ),
    h("p", { class: "hint" }, words),
  );
}
