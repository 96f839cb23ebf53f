// What the trend paints on a chart's canvas, beyond axes and points.
import { MARKS } from "../../alarms/rules.js";
import { instant } from "../../lib/time.js";
import { breachOf, PRESSURES, VITALS } from "../../lib/vitals.js";

/** @import { Alarm } from "../../live/types.js" */
/** @import { LimitsSpan } from "./trend.js" */
/** @typedef {ReturnType<typeof penOf>} Pen */

/**
 * Draws in the canvas's pixels; `px` is one of the page's.
 * @param {import("uplot")} chart
 * @param {(token: string) => string} colour
 */
export function penOf(chart, colour) {
  const { ctx, bbox } = chart;
  const px = devicePixelRatio;
  return {
    ...bbox,
    px,
    colour,
    /** @param {number} time */
    x: (time) => Math.max(bbox.left, chart.valToPos(time, "x", true)),
    /** @param {number} value */
    y: (value) => chart.valToPos(value, "y", true),
    /** @param {string} fill @param {(ctx: CanvasRenderingContext2D) => void} draw */
    with(fill, draw) {
      ctx.save();
      ctx.fillStyle = ctx.strokeStyle = fill;
      ctx.font = `${11 * px}px sans-serif`;
      ctx.textBaseline = "middle";
      ctx.textAlign = "left";
      ctx.beginPath();
      draw(ctx);
      ctx.restore();
    },
  };
}

/** @param {Pen} pen @param {number[][]} gaps */
export function gapsPaint(pen, gaps) {
  pen.with(pen.colour("line-strong"), (ctx) => {
    ctx.globalAlpha = 0.18;
    for (const [from, to] of gaps)
      ctx.fillRect(pen.x(from), pen.top, pen.x(to) - pen.x(from), pen.height);
  });
}

/**
 * Each limit is a dashed line that steps where it was changed. Its last value is named in the margin.
 * @param {Pen} pen
 * @param {string[]} vitals
 * @param {LimitsSpan[]} spans
 */
export function limitsPaint(pen, vitals, spans) {
  /** @param {LimitsSpan} span */
  const linesOf = ({ limits }) =>
    vitals.flatMap((vital) => {
      const { low, high, critical_low, critical_high } = limits[vital];
      const name = vitals.length > 1 ? `${VITALS[vital].label} ` : "";
      return [low ?? critical_low, high ?? critical_high].map((limit) => {
        const y = Math.round(pen.y(limit ?? 0)) + 0.5;
        return limit && y >= pen.top && y <= pen.top + pen.height
          ? { y, text: name + limit }
          : null;
      });
    });
  const drawn = spans.filter(({ from, to }) => from < to);
  const lines = drawn.map(linesOf);
  pen.with(pen.colour("muted"), (ctx) => {
    let free = 0;
    for (const { y, text } of (lines.at(-1) ?? [])
      .flatMap((l) => l ?? [])
      .sort((a, b) => a.y - b.y)) {
      ctx.fillText(text, pen.left + pen.width + 6 * pen.px, Math.max(y, free));
      free = Math.max(y, free) + 12 * pen.px;
    }
    for (const [i, { from, to }] of drawn.entries()) {
      for (const [which, line] of lines[i].entries()) {
        if (!line) continue;
        ctx.moveTo(pen.x(from), (lines[i - 1]?.[which] ?? line).y);
        ctx.lineTo(pen.x(from), line.y);
        ctx.lineTo(pen.x(to), line.y);
      }
    }
    ctx.lineWidth = pen.px;
    ctx.setLineDash([4 * pen.px, 4 * pen.px]);
    ctx.globalAlpha = 0.7;
    ctx.stroke();
  });
}

/**
 * A bucket in which the limits changed is held against them all, so that no breach is hidden. One
 * from before any were recorded is held against the first.
 * @param {import("./trend.js").Bucket} bucket
 * @param {number} length
 * @param {LimitsSpan[]} spans
 */
function toneOf(bucket, length, spans) {
  const start = instant(bucket.start);
  const during = spans.filter(
    ({ from, to }, i) =>
      (i === 0 || from < start + length) && (i === spans.length - 1 || to > start),
  );
  const priorities = during.flatMap(({ limits }) =>
    PRESSURES.flatMap((vital) =>
      ["min", "max"].map((end) => breachOf(bucket[vital]?.[end], limits[vital])?.priority),
    ),
  );
  const worst = ["high", "medium"].find((priority) => priorities.includes(priority));
  return worst ? `${worst}-text` : "accent";
}

/**
 * A thin line behind each bar reaches the bucket's extremes, so that a mean hides no breach. A
 * systolic or a diastolic alone is a dash.
 * @param {Pen} pen
 * @param {import("./trend.js").Bucket[]} buckets
 * @param {number} length of a bucket
 * @param {LimitsSpan[]} limits
 */
export function barsPaint(pen, buckets, length, limits) {
  const places = buckets.map((bucket) => pen.x(instant(bucket.start)));
  const spaces = places.slice(1).map((x, i) => x - places[i]);
  const usual = spaces.sort((a, b) => a - b)[spaces.length >> 1] ?? Infinity;
  const width = Math.max(pen.px, Math.min(6 * pen.px, 0.4 * usual));
  const tokens = ["accent", "medium-text", "high-text", "text"];
  const colours = Object.fromEntries(tokens.map((token) => [token, pen.colour(token)]));
  for (const [i, bucket] of buckets.entries()) {
    const { sys, dia, map } = bucket;
    const x = places[i];
    pen.with(colours[toneOf(bucket, length, limits)], (ctx) => {
      const [upper, lower] = [sys ?? dia, dia ?? sys];
      if (!upper) return;
      ctx.fillRect(x - pen.px / 2, pen.y(upper.max), pen.px, pen.y(lower.min) - pen.y(upper.max));
      const top = pen.y(upper.mean);
      if (sys && dia) ctx.roundRect(x - width / 2, top, width, pen.y(dia.mean) - top, width);
      else ctx.rect(x - width / 2 - 2 * pen.px, top - 1.5 * pen.px, width + 4 * pen.px, 3 * pen.px);
      ctx.fill();
    });
    pen.with(colours.text, (ctx) => {
      if (map) ctx.arc(x, pen.y(map.mean), 0.6 * width + pen.px / 2, 0, 2 * Math.PI);
      ctx.fill();
    });
  }
}

/** The same line for another vital. @param {Pen} pen @param {import("./trend.js").Bucket[]} buckets @param {string} vital */
export function extremesPaint(pen, buckets, vital) {
  pen.with(pen.colour("accent"), (ctx) => {
    for (const { start, [vital]: values } of buckets.filter((bucket) => bucket[vital])) {
      const top = pen.y(values.max);
      ctx.fillRect(pen.x(instant(start)) - pen.px / 2, top, pen.px, pen.y(values.min) - top);
    }
  });
}

/** @param {Pen} pen @param {Alarm[]} alarms */
export function alarmsPaint(pen, alarms) {
  for (const { priority, raised } of alarms.filter(({ kind }) => kind === "clinical")) {
    pen.with(pen.colour(`${priority}-text`), (ctx) => {
      const x = pen.x(instant(raised));
      ctx.textAlign = "center";
      ctx.fillText(MARKS[priority], x, pen.top + 3 * pen.px);
      ctx.fillText("▼", x, pen.top + 14 * pen.px);
    });
  }
}
