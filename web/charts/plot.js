// A plot in SVG. Everything is placed in percentages, so it fits any screen or paper without being
// drawn again, and its text keeps its size.
import { h, svg } from "../lib/dom.js";

/** @typedef {[from: number, to: number]} Range */
/** @typedef {[x: number, y: number | null]} Point a null breaks the line */
/** @typedef {ReturnType<typeof plot>} Plot */

/**
 * Round numbers within a range, no more than `most` steps of them.
 * @param {Range} range
 * @param {number} most
 */
function ticksOf([from, to], most) {
  const least = Math.abs(to - from) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(Math.min(from, to) / step);
  const count = Math.floor(Math.max(from, to) / step) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(6)));
}

/** @param {Range} range @returns {(value: number) => string} */
const scale =
  ([from, to]) =>
  (value) =>
    ((100 * (value - from)) / (to - from)).toFixed(2);

/**
 * The range that holds these values, with a margin. It is never empty.
 * @param {(number | null)[]} values
 * @returns {Range}
 */
export function rangeOf(values) {
  const known = values.filter((value) => value !== null);
  if (!known.length) return [0, 1];
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const margin = (most - least) / 12 || 1;
  return [least - margin, most + margin];
}

/**
 * @param {{title: string, unit: string, x: Range, y: Range, kind: string}} options `unit` is of x
 */
export function plot({ title, unit, x, y, kind }) {
  const [across, down] = [scale(x), scale([y[1], y[0]])];
  /** @param {number} value */
  const upright = (value) => ({
    x1: `${across(value)}%`,
    x2: `${across(value)}%`,
    y1: 0,
    y2: "100%",
  });
  const xAxis = ticksOf(x, 9).flatMap((value) => [
    svg("line", upright(value)),
    svg("text", { x: `${across(value)}%`, y: "100%", dy: 16, "text-anchor": "middle" }, value),
  ]);
  const yAxis = ticksOf(y, kind === "strip" ? 3 : 5).flatMap((value) => [
    svg("line", { x1: 0, x2: "100%", y1: `${down(value)}%`, y2: `${down(value)}%` }),
    svg("text", { x: -7, y: `${down(value)}%`, dy: 4, "text-anchor": "end" }, value),
  ]);
  const curves = svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
  const dots = svg("svg");
  const marks = svg("g");
  const area = svg(
    "svg",
    { role: "img", "aria-label": title },
    svg("g", { class: "axes" }, xAxis, yAxis),
    svg("g", { class: "drawn" }, curves, dots),
    marks,
  );
  const caption = h("figcaption", {}, h("b", {}, title), h("span", {}, unit));
  return {
    element: h("figure", { class: `plot ${kind}` }, caption, area),

    /** @param {Point[]} points @param {string} name */
    line(points, name = "curve") {
      const steps = points.map(([at, value], i) => {
        if (value === null) return "";
        return `${(points[i - 1]?.[1] ?? null) === null ? "M" : "L"}${across(at)} ${down(value)}`;
      });
      curves.append(svg("path", { class: name, d: steps.join("") }));
    },

    /** @param {Range} span @param {string} name */
    band([from, to], name) {
      const width = Number(across(to)) - Number(across(from));
      curves.prepend(svg("rect", { class: name, x: across(from), width, height: 100 }));
    },

    /** A dot, or a cross for what was refused. @param {number[]} at @param {string} [refusal] */
    beat([at, value], refusal) {
      const [cx, cy] = [`${across(at)}%`, `${down(value)}%`];
      if (!refusal) return dots.append(svg("circle", { class: "beat", cx, cy, r: 2.5 }));
      // One that is off the scale stays in sight, at the top.
      const place = { class: "refused", x: cx, y: `${down(Math.min(value, y[1]))}%` };
      const cross = svg("path", { d: "M-3.5-3.5l7 7m0-7l-7 7" });
      marks.append(svg("svg", place, svg("title", {}, refusal), cross));
    },

    /** An upright line with a label. @param {number} at @param {string} text @param {string} name */
    mark(at, text, name) {
      const side = Number(across(at)) > 82 ? "at-right" : "";
      const label = text && svg("text", { x: `${across(at)}%`, class: side }, text);
      marks.append(svg("g", { class: `mark-${name}` }, svg("line", upright(at)), label || null));
    },
  };
}
