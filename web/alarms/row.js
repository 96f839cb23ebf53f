// Draws one alarm of the list.
import { h } from "../lib/dom.js";
import { timeText } from "../lib/time.js";
import { VITALS, valueText } from "../lib/vitals.js";
import { alarmHasSuggestion, suggestionButton } from "../limits/suggested.js";
import { may } from "../shell/session.js";
import { patientLink, view } from "../shell/view.js";
import { icon } from "../ui/icons.js";
import { acknowledge, acknowledgeWithNote } from "./acknowledge.js";
import { isCalling, isPaused, MARKS, patientOf } from "./rules.js";

/** @import { Alarm, Cause } from "../live/types.js" */
/** @typedef {ReturnType<typeof rowOf>} Row */

/** @param {Cause} cause */
function causeText({ vital, value, limit }) {
  const sign = value > limit ? ">" : "<";
  return `${VITALS[vital].label} ${valueText(vital, value)} ${sign} ${valueText(vital, limit)}`;
}

/** Where the alarm can be dealt with. @param {Alarm} alarm */
function linkOf({ condition, patient }) {
  if (condition === "unassigned_reading") return "#/review";
  return patient ? patientLink(patient) : undefined;
}

/** Why it is silent, or that it is over. @param {Alarm} alarm */
function noteOf(alarm) {
  if (isPaused(alarm)) return "Paused";
  if (alarm.confirming) return "Measuring again";
  return alarm.active ? "" : "Ended";
}

/**
 * @param {Alarm} alarm
 * @param {boolean} withWard
 */
export function rowOf(alarm, withWard) {
  const patient = patientOf(alarm);
  const place = patient ?? alarm;
  const causes = alarm.causes.length ? alarm.causes : alarm.past_causes;
  // Its causes are the newest values, so only its words name a worse one that came late.
  const cameLate = alarm.message.includes("(came late)");
  const bed = place.bed ? `Bed ${place.bed}` : patient && view.wall && `Patient ${patient.id}`;
  const who = patient ? !view.wall && patient.name : alarm.subject;
  return {
    id: alarm.id,
    priority: alarm.priority,
    title: alarm.title,
    place: [withWard && place.ward, bed].filter(Boolean).join(" · "),
    ward: (withWard && bed && place.ward) || "",
    who: who || "",
    link: !view.wall && linkOf(alarm),
    detail:
      (!cameLate && alarm.kind === "clinical" && causes.map(causeText).join(", ")) || alarm.message,
    time: timeText(alarm.raised),
    note: noteOf(alarm),
    calling: isCalling(alarm),
    ended: !alarm.active,
    acknowledged: alarm.acknowledged?.by,
    suggestedFor: alarmHasSuggestion(alarm) && alarm.patient,
    mayAcknowledge: may("nurse"),
  };
}

/** @param {Row} row */
const nameOf = (row) => [row.title, row.place || row.who].filter(Boolean).join(", ");

/** @param {Row} row */
function noteButton(row) {
  if (row.acknowledged || !row.mayAcknowledge) return null;
  const onclick = (/** @type {MouseEvent} */ click) =>
    acknowledgeWithNote(click, row.id, nameOf(row));
  const label = `Answer with a note: ${nameOf(row)}`;
  const attributes = { class: "with-note", "aria-label": label, title: "Acknowledge with a note" };
  return h("button", { ...attributes, onclick }, icon("pen"));
}

/** @param {Row} row */
function rowAction(row) {
  if (row.acknowledged) {
    const title = `Acknowledged by ${row.acknowledged}`;
    return h(
      "span",
      { class: "seen", title },
      icon("check", title),
      h("span", {}, row.acknowledged),
    );
  }
  const name = nameOf(row);
  const label = `Acknowledge ${name}`;
  const onclick = (/** @type {MouseEvent} */ click) => acknowledge(click, row.id, name);
  const content = [icon("check"), h("span", {}, "Acknowledge")];
  return row.mayAcknowledge && h("button", { "aria-label": label, title: label, onclick }, content);
}

/** Where room is short, the ward's name gives way and the bed does not. @param {Row} row */
function placeDraw({ place, ward }) {
  const parts = ward ? [ward, place.slice(ward.length)] : [place];
  return h(
    "b",
    { class: "place" },
    parts.map((part) => h("span", {}, part)),
  );
}

/** @param {Row} row */
export function rowDraw(row) {
  const mark = { class: "lamp", role: "img", "aria-label": `${row.priority} priority` };
  return h(
    "li",
    {
      class: ["alarm", row.calling && "calling", row.ended && "ended"].filter(Boolean).join(" "),
      "data-priority": row.priority,
      "data-id": row.id,
    },
    h("span", mark, MARKS[row.priority]),
    h(
      "div",
      { class: "words", title: `${row.place} ${row.who}: ${row.title}. ${row.detail}` },
      h(
        "p",
        {},
        row.place && placeDraw(row),
        h("b", {}, row.title),
        row.who && h("a", { class: "rest", href: row.link }, row.who),
      ),
      h(
        "p",
        {},
        h("time", {}, row.time),
        row.note && h("em", {}, row.note),
        h("span", { class: "rest detail" }, row.detail),
        row.suggestedFor && suggestionButton(row.suggestedFor, row.who),
      ),
    ),
    noteButton(row),
    rowAction(row),
  );
}
