// Draws one bed, in the form that there is room for.
import { MARKS } from "../../alarms/rules.js";
import { h, svg } from "../../lib/dom.js";
import { VITALS } from "../../lib/vitals.js";
import { icon } from "../../ui/icons.js";
import { sparkline } from "./sparkline.js";

/** @import { Summary } from "./summary.js" */

const BATTERY_LOW = 15;

/** For a label that shares its room with an age. @type {Record<string, string>} */
const INITIALS = { pulse: "P", temp: "T", resp: "R" };

/** How many letters of marks each form has room for, and how many a mark's padding is worth. */
const MARK_LETTERS = { full: 34, compact: 31, brief: 23, padding: 2 };

/** @param {Summary["pressure"]["sys"]} measure */
function value({ text, side, priority }) {
  const beyond = side && h("span", { class: "unseen" }, ` ${side} its limit`);
  return h("b", { class: `value ${side}`, "data-priority": priority || null }, text, beyond);
}

/** @param {Summary} bed */
function news2({ news2: score, form }) {
  if (!score) return null;
  const { total, complete, missing, band, age, shortAge, stale } = score;
  const words = `NEWS2 ${complete ? "" : "at least "}${total}, ${age}`;
  const risk = `${band.replace("_", " to ")} risk`;
  const title = complete ? `${words}: ${risk}` : `${words}. Missing: ${missing.join(", ")}`;
  const withAge = complete && !(form === "brief" && shortAge.endsWith("m"));
  return h(
    "span",
    { class: stale ? "news2 stale" : "news2", "data-band": band, title },
    h("small", {}, "NEWS2 "),
    !complete && h("small", { class: form === "full" ? "least" : "least unseen" }, "at least "),
    h("b", {}, total),
    withAge && h("small", {}, form === "full" ? " · " : " ", shortAge),
  );
}

/** @param {{ward: string | false | null, bed: string}} place */
const bedName = ({ ward, bed }) =>
  h("b", { class: "bed" }, ward && h("small", {}, ward, " "), h("span", {}, bed));

/** The link covers the tile, so its title speaks for the marks too. @param {Summary} bed */
function head(bed) {
  const title = [bed.name, ...allMarks(bed).map((each) => each.title)].filter(Boolean).join("\n");
  const name = h("span", { class: "name" }, bed.name);
  return h("h2", {}, h("a", { href: bed.link, title: title || null }, bedName(bed), " ", name));
}

/** @param {Summary["pressure"]} pressure */
function sysDia({ sys, dia }) {
  const long = sys.text.length + dia.text.length > 5;
  const parts = [value(sys), h("i", {}, "/"), value(dia)];
  return h("span", { class: long ? "sys-dia long" : "sys-dia" }, parts);
}

/** @param {Summary["pressure"]} pressure */
const mean = ({ map }) =>
  h("span", { class: "map", title: "Mean arterial pressure" }, "(", value(map), ")");

/** @type {(pressure: Summary["pressure"], ...parts: import("../../lib/dom.js").Child[]) => Element} */
const pressureLine = ({ stale }, ...parts) =>
  h("p", { class: stale ? "pressure stale" : "pressure" }, parts);

/** @param {Summary["pressure"]} pressure */
function about({ age, old, doubt, limits }) {
  return h(
    "p",
    { class: "about" },
    h("span", { class: "age" }, age),
    (old || doubt) && h("em", {}, old ? "Old" : doubt),
    h("span", { class: "limits", title: "Systolic and diastolic limits, mmHg" }, limits),
  );
}

/** What a full tile says in lines of their own, a smaller one says in marks. @param {Summary} bed */
function allMarks({ form, marks, paused, away, pressure: { old, doubt } }) {
  if (form === "full") return marks;
  const spells = [paused ?? [], away ?? []].flat();
  const word = old ? "Old" : doubt;
  return [
    ...marks.filter(({ kind }) => kind === "off"),
    ...spells.map(({ word, title }) => ({ kind: word.toLowerCase(), text: word, title })),
    ...marks.filter(({ kind }) => kind !== "off"),
    ...(word ? [{ kind: "doubt", text: word, title: `${word} pressure` }] : []),
  ];
}

/** As many whole marks as fit, and a count of the rest. @param {Summary} bed */
function marksDraw(bed) {
  const marks = allMarks(bed);
  /** @param {number} count */
  const letters = (count) =>
    marks.slice(0, count).reduce((sum, { text }) => sum + text.length + MARK_LETTERS.padding, 0) +
    (count < marks.length ? MARK_LETTERS.padding : 0);
  let shown = marks.length;
  while (shown > 1 && letters(shown) > MARK_LETTERS[bed.form]) shown--;
  const drawn = marks.map(({ kind, text, title }, at) =>
    h("em", { class: at < shown ? null : "unseen", "data-mark": kind, title }, text),
  );
  const rest =
    shown < marks.length && h("b", { "aria-hidden": "true" }, `+${marks.length - shown}`);
  return marks.length > 0 && h("p", { class: "marks" }, drawn, rest);
}

/** @param {Summary["vitals"][number]} measure */
function vitalDraw(measure) {
  const { label, unit } = VITALS[measure.vital];
  return h(
    "div",
    { class: measure.stale && "stale", "data-vital": measure.vital, title: `${label}, ${unit}` },
    h("dt", {}, (measure.age && INITIALS[measure.vital]) || label, " ", h("i", {}, measure.age)),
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
function alarmBand({ priority, title, ended, calling, acknowledged, more, moreCalling }) {
  const state = ended ? " ended" : calling ? " loud" : "";
  return h(
    "p",
    { class: `band alarmed${state}`, "data-priority": priority },
    mark(priority),
    h("span", {}, title),
    ended && h("small", {}, " ended"),
    acknowledged && icon("check", "Acknowledged"),
    moreCalling
      ? h("b", { class: "more loud", "data-priority": moreCalling }, `+${more} `, mark(moreCalling))
      : more > 0 && h("b", {}, `+${more}`),
  );
}

/** @param {Summary} bed */
function fullParts(bed) {
  const { away, paused, pressure } = bed;
  return [
    head(bed),
    pressureLine(pressure, sysDia(pressure), " ", mean(pressure)),
    about(pressure),
    h("dl", { class: "vitals" }, bed.vitals.map(vitalDraw)),
    h("div", { class: "trend" }, sparkline(bed.recent, bed.sysLimits), news2(bed)),
    marksDraw(bed),
    !away && !paused && foot(bed),
    away && h("p", { class: "band away", title: away.title }, h("span", {}, away.text)),
    paused &&
      h(
        "p",
        { class: "band paused", title: paused.title },
        icon("mute"),
        h("span", {}, paused.text),
      ),
  ];
}

/** The mean is shown only where it is beyond a limit, or all that there is. @param {Summary} bed */
function smallParts(bed) {
  const { pressure } = bed;
  const compact = bed.form === "compact";
  const meanAlone = pressure.sys.text === "–" && pressure.map.text !== "–";
  const beside = !meanAlone && !!pressure.map.side && mean(pressure);
  const age = h("span", { class: "age" }, pressure.shortAge);
  const figures = meanAlone ? h("span", { class: "sys-dia" }, mean(pressure)) : sysDia(pressure);
  return [
    h("div", { class: pressure.stale ? "head stale" : "head" }, head(bed), beside, " ", age),
    pressureLine(pressure, figures, " ", news2(bed)),
    compact && h("dl", { class: "vitals" }, bed.vitals.map(vitalDraw)),
    h("div", { class: "trend" }, compact && sparkline(bed.recent, bed.sysLimits)),
    marksDraw(bed) || (compact && foot(bed)),
  ];
}

/** @param {Summary} bed */
export function tileDraw(bed) {
  const { alarm, flashing, gravity } = bed;
  const attributes = {
    class: flashing ? "tile calling" : "tile",
    "data-priority": flashing ?? gravity ?? alarm?.priority,
    "data-gravity": gravity,
  };
  const parts = bed.form === "full" ? fullParts(bed) : smallParts(bed);
  return h("li", attributes, parts, alarm && alarmBand(alarm));
}

/** @param {{ward: string | false, bed: string}} place */
export const vacancyDraw = (place) =>
  h("li", { class: "vacant" }, bedName(place), " ", h("span", {}, "Empty"));

/** A bed in alarm for whose tile there is no room. @param {Summary} bed */
export function tagDraw(bed) {
  const priority =
    bed.gravity === "high" ? "high" : (bed.flashing ?? bed.alarm?.priority ?? "medium");
  const title = [bed.ward, bed.bed, bed.name, bed.alarm?.title].filter(Boolean).join(" · ");
  const link = h("a", { href: bed.link, title }, bedName(bed), " ", mark(priority));
  const loud = bed.flashing || bed.gravity;
  return h("li", { class: loud ? "loud" : null, "data-priority": priority }, link);
}
