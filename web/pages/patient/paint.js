// What the trend paints on a chart's canvas, beyond axes and points.
import { MARKS } from "../../alarms/rules.js";
import { instant } from "../../lib/time.js";
import { breachOf, PRESSURES, VITALS } from "../../lib/vitals.js";

/** @import { Alarm, Limits } from "../../live/types.js" */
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

/** @param {Pen} pen @param {string[]} vitals @param {Record<string, Limits>} limits */
export function limitsPaint(pen, vitals, limits) {
  const lines = vitals
    .flatMap((vital) => {
      const { low, high, critical_low, critical_high } = limits[vital];
      const name = vitals.length > 1 ? `${VITALS[vital].label} ` : "";
      return [low ?? critical_low, high ?? critical_high].flatMap((limit) =>
        limit ? { y: Math.round(pen.y(limit)) + 0.5, text: `${name}${limit}` } : [],
      );
    })
    .filter(({ y }) => y >= pen.top && y <= pen.top + pen.height)
    .sort((a, b) => a.y - b.y);
  pen.with(pen.colour("muted"), (ctx) => {
    ctx.lineWidth = pen.px;
    ctx.setLineDash([4 * pen.px, 4 * pen.px]);
    let free = 0;
    for (const { y, text } of lines) {
      ctx.moveTo(pen.left, y);
      ctx.lineTo(pen.left + pen.width, y);
      ctx.fillText(text, pen.left + pen.width + 6 * pen.px, Math.max(y, free));
      free = Math.max(y, free) + 12 * pen.px;
    }
    ctx.globalAlpha = 0.7;
    ctx.stroke();
  });
}

/** @type {(bucket: import("./trend.js").Bucket, limits: Record<string, Limits>) => string} */
function toneOf(bucket, limits) {
  const priorities = PRESSURES.flatMap((vital) =>
    ["min", "max"].map((end) => breachOf(bucket[vital]?.[end], limits[vital])?.priority),
  );
  const worst = ["high", "medium"].find((priority) => priorities.includes(priority));
  return worst ? `${worst}-text` : "accent";
}

/**
 * A thin line behind each bar reaches the bucket's extremes, so that a mean hides no breach. A
 * systolic or a diastolic alone is a dash.
 * @param {Pen} pen
 * @param {import("./trend.js").Bucket[]} buckets
 * @param {Record<string, Limits>} limits
 */
export function barsPaint(pen, buckets, limits) {
  const places = buckets.map((bucket) => pen.x(instant(bucket.start)));
  const spaces = places.slice(1).map((x, i) => x - places[i]);
  const usual = spaces.sort((a, b) => a - b)[spaces.length >> 1] ?? Infinity;
  const width = Math.max(pen.px, Math.min(6 * pen.px, 0.4 * usual));
  const tokens = ["accent", "medium-text", "high-text", "text"];
  const colours = Object.fromEntries(tokens.map((token) => [token, pen.colour(token)]));
  for (const [i, bucket] of buckets.entries()) {
    const { sys, dia, map } = bucket;
    const x = places[i];
    pen.with(colours[toneOf(bucket, limits)], (ctx) => {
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
