// Draws one bed.
import { MARKS } from "../../alarms/rules.js";
import { h, svg } from "../../lib/dom.js";
import { VITALS } from "../../lib/vitals.js";
import { icon } from "../../ui/icons.js";
import { sparkline } from "./sparkline.js";

/** @import { Summary } from "./summary.js" */

const BATTERY_LOW = 15;

/** @param {Summary["pressure"]["sys"]} measure */
function value({ text, side, priority }) {
  const beyond = side && h("span", { class: "unseen" }, ` ${side} its limit`);
  return h("b", { class: `value ${side}`, "data-priority": priority || null }, text, beyond);
}

/** @param {NonNullable<Summary["news2"]>} score */
function news2({ total, complete, missing, band, age, stale }) {
  const words = `NEWS2 ${complete ? "" : "at least "}${total}, ${age}`;
  const risk = `${band.replace("_", " to ")} risk`;
  const title = complete ? `${words}: ${risk}` : `${words}. Missing: ${missing.join(", ")}`;
  const label = h("small", {}, "NEWS2 ", complete ? [] : [h("br"), "at least "]);
  return h(
    "span",
    { class: stale ? "news2 stale" : "news2", "data-band": band, title },
    label,
    h("b", {}, total),
  );
}

/** @param {Summary} bed */
function head(bed) {
  const heading = h(
    "a",
    { href: bed.link, title: bed.name || null },
    h("b", { class: "bed" }, bed.ward && h("small", {}, bed.ward, " "), bed.bed),
    " ",
    h("span", { class: "name" }, bed.name),
  );
  return h("h2", {}, heading);
}

/** @param {Summary["pressure"]} pressure */
function pressureDraw({ sys, dia, map, age, stale, old, doubt, limits }) {
  return [
    h(
      "p",
      { class: stale ? "pressure stale" : "pressure" },
      h(
        "span",
        { class: sys.text.length + dia.text.length > 5 ? "sys-dia long" : "sys-dia" },
        value(sys),
        h("i", {}, "/"),
        value(dia),
      ),
      " ",
      h("span", { class: "map", title: "Mean arterial pressure" }, "(", value(map), ")"),
    ),
    h(
      "p",
      { class: "about" },
      h("span", { class: "age" }, age),
      (old || doubt) && h("em", {}, old ? "Old" : doubt),
      h("span", { class: "limits", title: "Systolic and diastolic limits, mmHg" }, limits),
    ),
  ];
}

/** @param {Summary["vitals"][number]} measure */
function vitalDraw(measure) {
  const { label, unit } = VITALS[measure.vital];
  return h(
    "div",
    { class: measure.stale && "stale", title: `${label}, ${unit}` },
    h("dt", {}, label, " ", h("i", {}, measure.age)),
    h("dd", {}, value(measure)),
  );
}

/** @param {number} percent */
function battery(percent) {
  const picture = svg(
    "svg",
    { viewBox: "0 0 24 12", role: "img", "aria-label": "Battery" },
    svg("path", { class: "case", d: "M1 1h19v10H1zM22.5 4v4" }),
    svg("rect", { x: 3, y: 3, height: 6, width: (percent * 15) / 100 }),
  );
  return h(
    "span",
    { class: percent < BATTERY_LOW ? "battery low" : "battery" },
    picture,
    `${percent}%`,
  );
}

/** @param {Summary} bed */
function foot({ next, cuff }) {
  return h(
    "p",
    { class: "foot" },
    h("span", { class: next === "Measuring" ? "next measuring" : "next" }, next),
    h("span", { class: "cuff", title: cuff.name }, cuff.name),
    cuff.trouble && h("em", {}, cuff.trouble),
    cuff.battery !== undefined && battery(cuff.battery),
  );
}

/** @param {keyof typeof MARKS} priority */
const mark = (priority) =>
  h("b", { role: "img", "aria-label": `${priority} priority` }, MARKS[priority]);

/** @param {NonNullable<Summary["alarm"]>} alarm */
function alarmBand({ priority, title, calling, acknowledged, more, moreCalling }) {
  return h(
    "p",
    { class: calling ? "band alarmed loud" : "band alarmed", "data-priority": priority },
    mark(priority),
    h("span", {}, title),
    acknowledged && icon("check", "Acknowledged"),
    moreCalling
      ? h("b", { class: "more loud", "data-priority": moreCalling }, `+${more} `, mark(moreCalling))
      : more > 0 && h("b", {}, `+${more}`),
  );
}

/** @param {Summary} bed */
export function tileDraw(bed) {
  const { alarm, away, calling, paused } = bed;
  return h(
    "li",
    { class: calling ? "tile calling" : "tile", "data-priority": calling ?? alarm?.priority },
    head(bed),
    pressureDraw(bed.pressure),
    h("dl", { class: "vitals" }, bed.vitals.map(vitalDraw)),
    h(
      "div",
      { class: "trend" },
      sparkline(bed.recent, bed.sysLimits),
      bed.news2 && news2(bed.news2),
    ),
    !away && !paused && foot(bed),
    away && h("p", { class: "band away", title: away.title }, h("span", {}, away.text)),
    paused &&
      h(
        "p",
        { class: "band paused", title: paused.title },
        icon("mute"),
        h("span", {}, paused.text),
      ),
    alarm && alarmBand(alarm),
  );
}
