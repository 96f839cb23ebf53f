// The report's drawings. They are sized in percent, so they fit any screen or paper.
import { PRIORITIES } from "../../alarms/rules.js";
import { h, svg } from "../../lib/dom.js";
import { birthText } from "../../lib/time.js";

/** @typedef {Record<import("../../live/types.js").Priority, number>} Counts */
/** @typedef {{size: number, priority?: string, kind?: string}} Part */
/** @typedef {{label: string, parts: Part[], value: string, note?: string}} Bar */

const DATES_MOST = 5;
const TOTALS_MOST = 14;

/** @param {number} number */
export const numberText = (number) => number.toLocaleString("en-GB", { maximumFractionDigits: 1 });

/** @param {Counts} counts */
export const totalOf = ({ high, medium, low }) => high + medium + low;

/** "2 high, 5 medium" @param {Counts} counts */
export const countsText = (counts) =>
  PRIORITIES.filter((priority) => counts[priority])
    .map((priority) => `${numberText(counts[priority])} ${priority}`)
    .join(", ") || "none";

/** @param {Counts} counts @returns {Part[]} */
export const partsOf = (counts) =>
  PRIORITIES.map((priority) => ({ priority, size: counts[priority] }));

/** @param {Part[]} parts @param {number} most the size that fills it @param {boolean} [upright] */
function stackDraw(parts, most, upright) {
  let end = 0;
  const rects = parts
    .filter(({ size }) => size > 0)
    .map(({ size, priority, kind }) => {
      const length = (100 * size) / most;
      end += length;
      const place = upright
        ? { y: `${100 - end}%`, height: `${length}%`, width: "100%" }
        : { x: `${end - length}%`, width: `${length}%`, height: "100%" };
      return svg("rect", { ...place, class: kind, "data-priority": priority });
    });
  return svg("svg", { "aria-hidden": "true" }, rects);
}

/** Bars to one scale, each with its figures in words. @param {string} name @param {Bar[]} bars */
export function barsDraw(name, bars) {
  const most = Math.max(...bars.map(({ parts }) => parts.reduce((sum, p) => sum + p.size, 0)));
  const items = bars.map(({ label, parts, value, note }) =>
    h(
      "li",
      {},
      h("p", {}, h("span", {}, label, " ", h("span", { class: "hint" }, note)), h("b", {}, value)),
      stackDraw(parts, most),
    ),
  );
  return h("ol", { class: "report-bars", "aria-label": name }, items);
}

/** @param {(Counts & {date: string})[]} days */
export function daysDraw(days) {
  const most = Math.max(...days.map(totalOf));
  const step = days.length <= 8 ? 1 : Math.ceil(days.length / DATES_MOST);
  const items = days.map((day, i) => {
    const words = `${birthText(day.date)}: ${countsText(day)}`;
    const total = days.length <= TOTALS_MOST || totalOf(day) === most;
    return h(
      "li",
      { title: words },
      h("span", { class: "unseen" }, words),
      h("b", { "aria-hidden": "true" }, total && numberText(totalOf(day))),
      stackDraw(partsOf(day), most, true),
      h("small", { "aria-hidden": "true" }, i % step === 0 && birthText(day.date).slice(0, -5)),
    );
  });
  return h("ol", { class: "report-days", "aria-label": "Soundings by day" }, items);
}

export const keyDraw = () =>
  h(
    "p",
    { class: "key" },
    PRIORITIES.map((priority) =>
      h("span", { "data-sign": "■", "data-priority": priority }, priority),
    ),
  );
