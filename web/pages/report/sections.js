// What the alarm report says.
import { h } from "../../lib/dom.js";
import { momentText } from "../../lib/time.js";
import { callout, codeText, figures, sectionHead } from "../../ui/record.js";
import { empty } from "../../ui/states.js";
import { barsDraw, countsText, daysDraw, keyDraw, numberText, partsOf, totalOf } from "./bars.js";

/** @import { Counts } from "./bars.js" */
/** @import { Figure } from "../../ui/record.js" */

/**
 * @typedef {object} Report
 * @property {string | null} ward
 * @property {string} from
 * @property {string} to
 * @property {number} bed_days
 * @property {number} reminders
 * @property {{priority: string, soundings: number, per_bed_day: number | null, acknowledged: number, median_s: number | null, p90_s: number | null}[]} priorities
 * @property {(Counts & {date: string})[]} days
 * @property {(Counts & {ward: string | null, bed: string})[]} beds
 * @property {(Counts & {title: string})[]} conditions
 * @property {{choice: string, medium: number, spared: number, limit_changes: number}[]} choices
 */

const NOISIEST = 8;

/** @type {Record<string, string>} */
const CHOICES = {
  none: "Nothing chosen",
  confirm: "Confirming",
  rest: "A rest of 4 hours",
  suggest: "Suggested limits",
  all: "All three",
};

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} seconds */
function waitText(seconds) {
  if (seconds < 120) return `${seconds}\u00a0s`;
  return seconds < 7200
    ? `${Math.round(seconds / 60)}\u00a0min`
    : `${numberText(seconds / 3600)}\u00a0h`;
}

/** @param {string} title @param {import("../../lib/dom.js").Child[]} content */
const card = (title, ...content) =>
  h("section", { class: "card stack" }, sectionHead(title), content);

/** @param {Report} report */
function ratesCard({ priorities, bed_days, reminders, days }) {
  const isBrief = bed_days < 1;
  const over = isBrief
    ? "Less than a day in bed is too little for a rate"
    : `Over ${counted(bed_days, "day")} in bed`;
  /** @type {Figure[]} */
  const rates = priorities.map(({ priority, per_bed_day, soundings }) => [
    codeText(priority),
    h("span", { "data-priority": priority }, isBrief ? "–" : numberText(per_bed_day ?? 0)),
    counted(soundings, "sounding"),
  ]);
  const basis = `${over}. A sounding is an alarm raised or sounded again; the high ones include ${counted(reminders, "reminder")}.`;
  return [
    card("Soundings a bed a day", figures(rates), h("p", { class: "hint" }, basis)),
    card("Soundings by day", daysDraw(days), keyDraw()),
  ];
}

/**
 * @template {Counts} Row
 * @param {string} title
 * @param {Row[]} rows the noisiest first
 * @param {(row: Row) => string} labelOf
 */
function noisiestCard(title, rows, labelOf) {
  const bars = rows.slice(0, NOISIEST).map((row) => ({
    label: labelOf(row),
    parts: partsOf(row),
    value: numberText(totalOf(row)),
    note: countsText(row),
  }));
  const more = rows.length - bars.length;
  return card(
    title,
    rows.length ? barsDraw(title, bars) : h("p", { class: "hint" }, "None in this period."),
    more > 0 && h("p", { class: "hint" }, `The CSV has ${more} more.`),
  );
}

/** @param {Report} report */
function waitsCard({ priorities }) {
  const title = "Time to acknowledge";
  const bars = priorities.map(({ priority, acknowledged, median_s, p90_s }) => {
    const label = codeText(priority);
    if (median_s === null || p90_s === null)
      return { label, parts: [], value: "–", note: "none acknowledged" };
    const parts = [
      { priority, size: median_s },
      { priority, size: p90_s - median_s, kind: "pale" },
    ];
    const note = `${numberText(acknowledged)} acknowledged, 9 in 10 within ${waitText(p90_s)}`;
    return { label, parts, value: waitText(median_s), note };
  });
  const key = "The figure and the solid bar are the median. The pale bar runs to 9 in 10.";
  return card(title, barsDraw(title, bars), h("p", { class: "hint" }, key));
}

/** @param {Report} report */
function choicesCard({ choices }) {
  const title = "What each choice would have spared";
  const bars = choices.map(({ choice, medium, spared, limit_changes }) => {
    const share = spared > 0 ? ` (${Math.round((100 * spared) / (medium + spared))}%)` : "";
    const notes = [
      choice !== "none" &&
        (spared < 0 ? `${-spared} more` : `spares ${numberText(spared)}${share}`),
      limit_changes > 0 && `with ${counted(limit_changes, "limit change")}`,
    ];
    const parts = [
      { priority: "medium", size: medium },
      { size: Math.max(0, spared), kind: "spared" },
    ];
    const note = notes.filter(Boolean).join(", ");
    return { label: CHOICES[choice], parts, value: numberText(medium), note };
  });
  const basis =
    "Medium soundings for a limit, when these readings are replayed with each patient's present limits, every alarm acknowledged at once and every suggestion accepted.";
  return card(
    title,
    h("p", { class: "hint" }, basis),
    barsDraw(title, bars),
    callout(
      "A replay flatters confirming",
      "It takes the next recorded value for the repeat, and a value an hour later is less like the first than one a minute later would be.",
    ),
  );
}

/** @param {Report} report */
export const scopeText = ({ ward, from, to }) =>
  `${ward ?? "All wards"} · ${momentText(from)} to ${momentText(to)}`;

/** @param {Report} report */
export function sectionsDraw(report) {
  if (!report.priorities.some(({ soundings }) => soundings) && !report.choices[0].medium)
    return [empty("No alarm sounded", "Try another ward or period.")];
  /** @param {Report["beds"][number]} place */
  const bedText = ({ ward, bed }) =>
    [!report.ward && ward, bed ? `Bed ${bed}` : "No bed"].filter(Boolean).join(" · ");
  return [
    ...ratesCard(report),
    noisiestCard("The noisiest beds", report.beds, bedText),
    noisiestCard("The noisiest conditions", report.conditions, ({ title }) => title),
    waitsCard(report),
    choicesCard(report),
  ];
}
