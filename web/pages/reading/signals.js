// A card for each signal that came with a reading.
import { plot, rangeOf } from "../../charts/plot.js";
import { METHODS, traceCharts } from "../../charts/trace.js";
import { api } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { pressureText, rhythmText } from "../../lib/vitals.js";
import { choice } from "../../ui/form.js";
import { callout, codeText, figures, sectionHead } from "../../ui/record.js";
import { toastFailure } from "../../ui/toast.js";

/** @import { Outcome, Trace } from "../../charts/trace.js" */
/** @typedef {{complete: boolean, missing: number, gaps: [number, number][]}} Held */

/**
 * @typedef {object} StripParts
 * @property {number} step
 * @property {(number | null)[]} values
 * @property {{seconds: number}[]} beats
 * @property {number} [rate_per_min]
 * @property {boolean} [irregular]
 */

/** @typedef {StripParts & Held & Outcome} Strip */

const ROW_SECONDS = 10;
const PART_SECONDS = 30;

/** @param {Held & Outcome} signal @param {string} [said] advice that the page already gives */
const cautions = ({ complete, missing, refusal }, said) => [
  !complete &&
    callout(
      "Incomplete",
      missing ? `${missing} samples did not arrive.` : "Its end did not arrive.",
    ),
  refusal && refusal.advice !== said && callout(codeText(refusal.code), refusal.advice),
];

/** @param {Trace & Held} trace @param {string} [said] */
function traceBody(trace, said) {
  const { result, method } = trace;
  return [
    ...cautions(trace, said),
    result &&
      figures([
        [`The trace, by the ${method} method`, pressureText(result)],
        ["Pulse in the trace", `${result.pulse} /min`],
        ["Greatest pulse height", `${result.amplitude.toFixed(1)} mmHg`],
        ["Rhythm", rhythmText(result.irregular)],
      ]),
    traceCharts(trace),
  ];
}

/** @param {Record<string, any>} reading @param {Trace & Held} trace */
export function cuffCard({ id, advice }, trace) {
  const body = h("div", { class: "stack" }, traceBody(trace, advice));
  /** @param {{target: HTMLSelectElement}} event */
  async function onchange({ target: menu }) {
    try {
      const { cuff } = await api.get(`/readings/${id}/waveform?method=${menu.value}`);
      if (cuff.method === menu.value) fill(body, traceBody(cuff, advice));
    } catch (error) {
      toastFailure(error, "The method was not changed");
    }
  }
  const menu = choice("Method", "method", METHODS, { value: trace.method, onchange });
  return h("section", { class: "card stack" }, sectionHead("Cuff trace", menu), body);
}

/**
 * @param {string} title
 * @param {Strip} strip
 * @param {number} from in seconds
 * @param {import("../../charts/plot.js").Range} y shared by the rows, so that a flat one looks flat
 */
function stripRow(title, { step, values, beats, gaps }, from, y) {
  const to = from + ROW_SECONDS;
  const first = Math.floor(from / step);
  const shown = values.slice(first, Math.ceil(to / step) + 1);
  const row = plot({ title, unit: "seconds", x: [from, to], y, kind: "strip" });
  row.line(shown.map((value, i) => [(first + i) * step, value]));
  for (const gap of gaps) row.band(gap, "gap");
  for (const { seconds } of beats)
    if (seconds >= from && seconds < to) row.beat([seconds, y[1] - (y[1] - y[0]) / 30]);
  return row.element;
}

/** @type {(from: number, to: number, step: number) => number[]} */
const steps = (from, to, step) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => from + i * step);

/**
 * @param {string} name also that of its menu
 * @param {string} title of each row
 * @param {Strip} strip
 * @param {string} [first] the menu's value for the part to draw
 */
export function stripCard(name, title, strip, first = "0") {
  const seconds = (strip.values.length - 1) * strip.step;
  const rows = h("div");
  /** @param {number} from */
  function partShow(from) {
    const starts = steps(from, Math.min(seconds, from + PART_SECONDS), ROW_SECONDS);
    const y = rangeOf(
      strip.values.slice(from / strip.step, (from + PART_SECONDS) / strip.step + 1),
    );
    fill(rows, ...starts.map((start) => stripRow(title, strip, start, y)));
  }
  const parts = steps(0, seconds, PART_SECONDS).map((from) => [from, `${from} s`]);
  const menu = choice("From", name, parts, {
    onchange: (event) => partShow(Number(event.target.value)),
  });
  partShow(Number(first));
  return h(
    "section",
    { class: "card stack signal" },
    sectionHead(name, parts.length > 1 && menu),
    cautions(strip),
    figures([
      ["Rate", strip.rate_per_min && `${strip.rate_per_min} /min`],
      ["Rhythm", rhythmText(strip.irregular)],
      [
        "Length",
        `${Math.round(seconds)} s`,
        parts.length > 1 && `drawn ${PART_SECONDS} s at a time`,
      ],
    ]),
    rows,
  );
}
