// A patient's trend, drawn as pressure is charted: a bar from sys to dia with a dot for MAP.
import uPlot from "/web/node_modules/uplot/dist/uPlot.esm.js";
import { h, stylesheet } from "../../lib/dom.js";
import { DAY, dateText, freshFor, HOUR, instant, MINUTE, momentText } from "../../lib/time.js";
import { OTHER_VITALS, PRESSURES, VITALS, valuesText } from "../../lib/vitals.js";
import { wardOn } from "../../live/ward.js";
import { alarmsPaint, barsPaint, extremesPaint, gapsPaint, limitsPaint, penOf } from "./paint.js";
import { ticksOf } from "./ticks.js";

await stylesheet(new URL("/web/node_modules/uplot/dist/uPlot.min.css", location.href));

/** @import { Alarm, Limits } from "../../live/types.js" */
/** @typedef {{start: string, n: number} & Record<string, any>} Bucket */
/** @typedef {{from: number, to: number, limits: Record<string, Limits>}} LimitsSpan */

/**
 * @typedef {object} Trend
 * @property {number} from
 * @property {number} to
 * @property {string} bucket its size, such as "5m"
 * @property {Bucket[]} buckets
 * @property {LimitsSpan[]} limits
 * @property {Alarm[]} alarms
 * @property {number | null} interval_min
 */

const PAPER_WIDTH = 650;
const TICK_SPACE = 64;
const POINT_HINT = "Point at a bar, or use ← and →, for its values. Drag across to zoom in.";

/** @type {Record<string, [length: number, word: string]>} */
const UNITS = {
  m: [MINUTE, "min"],
  h: [HOUR, "h"],
  d: [DAY, "day"],
  w: [7 * DAY, "week"],
  mo: [31 * DAY, "month"],
};

/** @param {string} name */
function bucketSize(name) {
  const count = Number.parseInt(name, 10);
  const [length, word] = UNITS[name.replace(/\d+/, "")];
  return { length: count * length, text: `${count} ${word}` };
}

/**
 * The spans between pressures, and after the last, that are longer than the interval allows.
 * @param {Trend} trend
 */
function gapsOf({ buckets, bucket, interval_min, to }) {
  const { length } = bucketSize(bucket);
  const allowed = freshFor(interval_min);
  const starts = buckets.filter((b) => b.sys || b.dia || b.map).map((b) => instant(b.start));
  return starts
    .map((start, i) => [start + length, starts[i + 1] ?? to])
    .filter(([from, until]) => until - from > Math.max(allowed, length));
}

/**
 * The limits that were in force during a period; or the first, if it is before them all.
 * @param {{from: string, limits: Record<string, Limits>}[]} history oldest first
 * @param {{from: number, to: number}} period
 * @returns {LimitsSpan[]}
 */
export function limitsDuring(history, period) {
  const spans = history.map(({ from, limits }, i) => ({
    from: Math.max(period.from, instant(from)),
    to: Math.min(period.to, instant(history[i + 1]?.from ?? period.to)),
    limits,
  }));
  const during = spans.filter(({ from, to }) => from < to);
  return during.length ? during : spans.slice(0, 1);
}

/** @param {Bucket} bucket @param {string} size */
function bucketText(bucket, size) {
  const when = bucketSize(size).length < DAY ? momentText : dateText;
  const means = Object.fromEntries(Object.keys(VITALS).map((v) => [v, bucket[v]?.mean]));
  const count = bucket.n > 1 && `mean of ${bucket.n}`;
  return [when(bucket.start), valuesText(means), count].filter(Boolean).join(" · ");
}

/** @param {uPlot} chart */
const timeTicks = ({ scales: { x }, bbox }) =>
  ticksOf(x.min ?? 0, x.max ?? 0, bbox.width / devicePixelRatio / TICK_SPACE);

/** @type {uPlot.Axis} */
const TIME_AXIS = {
  size: 26,
  splits: (chart) => timeTicks(chart).map(({ time }) => time),
  values: (chart) => timeTicks(chart).map(({ label }) => label),
};

/** The range of the values and their limits, with room around. @param {Trend} trend @param {string[]} vitals */
function valueRange({ buckets, limits }, vitals) {
  const values = vitals.flatMap((vital) => [
    ...buckets.flatMap((bucket) => [bucket[vital]?.min, bucket[vital]?.max]),
    ...limits.flatMap((span) => [span.limits[vital].low, span.limits[vital].high]),
  ]);
  const known = values.filter(Boolean);
  const [least, most] = known.length ? [Math.min(...known), Math.max(...known)] : [60, 160];
  const margin = (most - least) / 7 || 1;
  return /** @type {uPlot.Range.MinMax} */ ([least - margin, most + margin]);
}

/**
 * @param {(from: number, to: number) => void} zoom called with the span that was dragged across
 * @param {AbortSignal} signal
 */
export function trendCharts(zoom, signal) {
  const charts = h("div", {
    class: "trend",
    role: "group",
    "aria-label": "Trend",
    tabindex: 0,
    onkeydown: keyed,
  });
  const readout = h("p", { class: "hint readout off-paper", "aria-live": "polite" }, POINT_HINT);
  const each = h("span", { "data-sign": "┃", class: "bars" });
  const key = h(
    "p",
    { class: "key" },
    each,
    h("span", { "data-sign": "▬", class: "bars" }, "Only one of the two"),
    h("span", { "data-sign": "●" }, "MAP"),
    h("span", { "data-sign": "╌" }, "The limits in force at the time"),
    h("span", { "data-sign": "┃", "data-priority": "medium" }, "Beyond one"),
    h("span", { "data-sign": "┃", "data-priority": "high" }, "Beyond a critical one"),
    h("span", { "data-sign": "▼" }, "Clinical alarm"),
    h("span", { "data-sign": "▒" }, "No pressure for longer than the interval"),
  );
  /** @type {Trend} */
  let trend;
  /** @type {Map<string, uPlot>} */
  const plots = new Map();
  let printing = false;
  let look = "";

  /** @param {uPlot} chart */
  function selected(chart) {
    const { left, width } = chart.select;
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width > 8) zoom(chart.posToVal(left, "x"), chart.posToVal(left + width, "x"));
  }

  /** @param {uPlot} chart */
  function pointed({ cursor }) {
    const bucket = trend.buckets[cursor.idx ?? -1];
    readout.textContent = bucket ? bucketText(bucket, trend.bucket) : POINT_HINT;
  }

  /** Moves the cursor from bucket to bucket. @param {KeyboardEvent} event */
  function keyed(event) {
    const chart = plots.get("sys");
    const last = chart ? chart.data[0].length - 1 : -1;
    const at = chart?.cursor.idx ?? last + 1;
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (!chart || last < 0 || wanted === undefined || event.altKey) return;
    event.preventDefault();
    const time = chart.data[0][Math.max(0, Math.min(last, wanted))];
    chart.setCursor({ left: Math.max(0, chart.valToPos(time, "x")), top: 0 });
  }

  /** @param {uPlot} chart @param {string[]} vitals */
  function paint(chart, vitals) {
    const pen = penOf(chart, colour);
    if (vitals.length > 1) gapsPaint(pen, gapsOf(trend));
    limitsPaint(pen, vitals, trend.limits);
    if (vitals.length === 1) return extremesPaint(pen, trend.buckets, vitals[0]);
    barsPaint(pen, trend.buckets, bucketSize(trend.bucket).length, trend.limits);
    alarmsPaint(pen, trend.alarms);
  }

  /** A canvas cannot read a token, so an element resolves it. @param {string} token */
  function colour(token) {
    charts.style.caretColor = `var(--${token})`;
    return getComputedStyle(charts).caretColor;
  }

  /** @param {string} name */
  function plotAdd(name) {
    const isPressure = name === "sys";
    const vitals = isPressure ? PRESSURES : [name];
    const title = `${isPressure ? "Pressure" : VITALS[name].label}, ${VITALS[name].unit}`;
    const holder = h("div", { role: "img", "aria-label": `Trend of ${title}` }, h("b", {}, title));
    const axis = {
      stroke: colour("muted"),
      font: `12px ${getComputedStyle(charts).fontFamily}`,
      grid: { stroke: colour("line"), width: 1 },
      ticks: { show: false },
    };
    const stroke = colour("accent");
    const line = {
      stroke,
      paths: () => null,
      points: { show: !isPressure, size: 5, fill: stroke },
    };
    /** @type {uPlot.Options} */
    const options = {
      width: printing ? PAPER_WIDTH : charts.clientWidth,
      height: (isPressure ? 300 : 104) * (printing ? 0.75 : 1),
      padding: [8, 56, 0, 0],
      ms: 1,
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false } },
      scales: {
        x: { range: () => [trend.from, trend.to] },
        y: { range: () => valueRange(trend, vitals) },
      },
      axes: [
        { ...axis, ...TIME_AXIS },
        { ...axis, size: 38, space: isPressure ? 30 : 18 },
      ],
      series: [{}, line],
      hooks: {
        draw: [(chart) => paint(chart, vitals)],
        setSelect: [selected],
        setCursor: [pointed],
      },
    };
    charts.append(holder);
    plots.set(name, new uPlot(options, dataOf(name), holder));
  }

  /** @param {string} vital @returns {uPlot.AlignedData} */
  const dataOf = (vital) => [
    trend.buckets.map((bucket) => Math.max(trend.from, instant(bucket.start))),
    trend.buckets.map((bucket) => bucket[vital]?.mean ?? null),
  ];

  function clear() {
    for (const chart of plots.values()) chart.destroy();
    plots.clear();
    charts.replaceChildren();
  }

  /** Builds the charts anew if the theme, the width or the vitals to show have changed. */
  function fit() {
    if (!trend) return;
    const names = ["sys", ...OTHER_VITALS.filter((v) => trend.buckets.some((bucket) => bucket[v]))];
    const wanted = [names, colour("text"), printing || charts.clientWidth].join();
    if (wanted === look) return;
    look = wanted;
    clear();
    for (const name of names) plotAdd(name);
  }

  /** @param {boolean} on */
  function printingSet(on) {
    printing = on;
    charts.classList.toggle("printing", on);
    fit();
  }

  addEventListener("beforeprint", () => printingSet(true), { signal });
  addEventListener("afterprint", () => printingSet(false), { signal });
  addEventListener("resize", fit, { signal });
  wardOn("draw", fit, signal);
  signal.addEventListener("abort", clear);
  return {
    element: h("div", { class: "stack" }, readout, charts, key),
    /** @param {Trend} next */
    show(next) {
      trend = next;
      each.textContent = `Systolic to diastolic, the mean of each ${bucketSize(trend.bucket).text}`;
      fit();
      for (const [name, chart] of plots) chart.setData(dataOf(name));
    },
  };
}
