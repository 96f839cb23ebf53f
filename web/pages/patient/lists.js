// The period's statistics, alarms and readings.
import { MARKS } from "../../alarms/rules.js";
import { api } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { momentText } from "../../lib/time.js";
import { OTHER_VITALS, pressureText, VITALS, valuesText, valueText } from "../../lib/vitals.js";
import { formDialog } from "../../ui/dialog.js";
import { codeText, figures } from "../../ui/record.js";
import { empty, failed, loading } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/** @import { Alarm } from "../../live/types.js" */
/** @import { Column } from "../../ui/table.js" */
/** @typedef {{id: string} & Record<string, any>} Row */

const LONGER = "Choose a longer period.";

/** A phone leaves these cells out. */
const none = () => h("span", { class: "none" }, "–");

/**
 * @param {Record<string, any>} summary
 * @param {boolean} unwell A category grades long-term pressure, and its "Normal" would then mislead.
 */
export function summaryFigures({ n, within_limits, category, dipping }, unwell) {
  const dip =
    dipping &&
    `${dipping.percent.toFixed(1)}% fall${dipping.enough ? "" : ", from too few readings"}`;
  return figures([
    ["Readings", n],
    ["Within present limits", n > 0 && `${Math.floor(within_limits.percent)}%`],
    ["Category of the mean pressure", !unwell && category?.label],
    ["At night", dipping && codeText(dipping.pattern.replace("non_", "non-")), dip],
  ]);
}

/** @param {Record<string, any>} summary */
export const summaryRows = (summary) =>
  Object.keys(VITALS).flatMap((id) => (summary[id] ? { id, ...summary[id] } : []));

export function summaryTable() {
  /** @type {Column<Row>[]} */
  const columns = [
    ["Vital", ({ id }) => [h("b", {}, VITALS[id].label), ` ${VITALS[id].unit}`]],
    ["Mean ± SD", ({ id, mean, sd }) => `${valueText(id, mean)} ± ${sd?.toFixed(1) ?? "–"}`],
    ["Range", ({ id, min, max }) => `${valueText(id, min)}–${valueText(id, max)}`],
    [
      "Day / night",
      ({ id, day, night }) => [day, night].map((p) => valueText(id, p?.mean)).join(" / "),
    ],
    ["Within present limits", ({ n, within_limits }) => `${within_limits.n} of ${n}`],
  ];
  return table("Statistics", columns, empty("Nothing to sum up", LONGER));
}

/** @param {Record<string, any>} item */
function timelineText({ type, reading, by, note, destination, outcome, error }) {
  const what = codeText(type.replace("alarm.", ""));
  if (destination) return `${what} to ${destination}: ${outcome}${error ? ` (${error})` : ""}`;
  const detail = note ?? (reading && valuesText(reading));
  return `${what}${by ? ` by ${by}` : ""}${detail ? `: ${detail}` : ""}`;
}

/** @param {Alarm} alarm */
async function timelineShow({ id, title }) {
  const body = h("div", {}, loading());
  formDialog({
    title: `${title}: timeline`,
    body: [body],
    action: "Close",
    plain: true,
    submit() {},
  });
  try {
    /** @type {{timeline: Record<string, any>[], earlier: number}} */
    const { timeline, earlier } = await api.get(`/alarms/${id}/timeline`);
    const items = timeline.map((item) =>
      h("li", {}, h("p", { class: "hint" }, momentText(item.time)), timelineText(item)),
    );
    const more = earlier > 0 && h("p", { class: "hint" }, `${earlier} earlier items are left out.`);
    fill(body, more, h("ol", { class: "timeline" }, items));
  } catch (error) {
    fill(body, failed(error));
  }
}

/** @param {Alarm} alarm */
function alarmState({ open, active, acknowledged, closed }) {
  const state = !open && closed ? `Closed ${momentText(closed)}` : active ? "Active" : "Ended";
  const seen = acknowledged ? `Acknowledged by ${acknowledged.by}` : open && "Not acknowledged";
  return [state, h("p", { class: "hint" }, seen)];
}

export function alarmsTable() {
  /** @type {Column<Alarm>[]} */
  const columns = [
    ["Raised", ({ raised }) => momentText(raised)],
    [
      "Alarm",
      ({ priority, title, message }) => [
        h("span", { class: "tag", "data-priority": priority }, `${MARKS[priority]} ${title}`),
        h("p", { class: "hint" }, message),
      ],
    ],
    ["State", alarmState],
    ["", (alarm) => rowButton("Timeline", alarm.title, () => timelineShow(alarm))],
  ];
  return table("Alarms in the period", columns, empty("No alarms in this period", LONGER));
}

/** @param {Row} reading */
function notesOf({ voided, error, verdict, flags, has_waveform, oxygen, consciousness }) {
  const notes = [
    voided && "voided",
    error ? `failed: ${error}` : verdict !== "accepted" && verdict,
    ...flags,
    oxygen && "on oxygen",
    consciousness,
    has_waveform && "waveform",
  ];
  return notes.filter(Boolean).map(codeText).join(", ") || none();
}

/** Values that are not on the chart are struck through. @param {Row} reading @param {string} text */
const valueCell = ({ voided, verdict }, text) =>
  text ? h(voided || verdict === "rejected" ? "s" : "b", {}, text) : none();

export function readingsTable() {
  /** @type {Column<Row>[]} */
  const others = OTHER_VITALS.map((vital) => [
    VITALS[vital].label,
    (reading) => valueCell(reading, reading[vital] && valueText(vital, reading[vital])),
  ]);
  /** @type {Column<Row>[]} */
  const columns = [
    ["Time", ({ id, time }) => h("a", { href: `#/readings/${id}` }, momentText(time))],
    ["Pressure", (reading) => valueCell(reading, pressureText(reading))],
    ...others,
    ["Notes", notesOf],
  ];
  return table("Readings", columns, empty("No readings in this period", LONGER));
}
