// Draws the cells of the handover.
import { acknowledgeWithNote } from "../../alarms/acknowledge.js";
import { MARKS } from "../../alarms/rules.js";
import { h } from "../../lib/dom.js";
import { timeText } from "../../lib/time.js";
import { OTHER_VITALS, VITALS } from "../../lib/vitals.js";
import { noteDraw } from "../../notes/note.js";
import { may } from "../../shell/session.js";
import { patientLink } from "../../shell/view.js";
import { icon } from "../../ui/icons.js";

/** @import { Column } from "../../ui/table.js" */
/** @import { Row } from "./summary.js" */

/** @param {import("../../lib/dom.js").Child} text */
const hint = (text) => text && h("p", { class: "hint" }, text);

const none = () => h("span", { class: "none" }, "–");

/** @param {Row} row */
const patientCell = ({ id, name, details, marks }) => [
  h("a", { href: patientLink(id) }, name),
  h(
    "p",
    { class: "hint details" },
    details.map((detail) => h("span", {}, detail, " ")),
  ),
  ...marks.map((mark) => h("p", { class: "mark" }, mark)),
];

/** @param {Row} row */
function scoreCell({ scores: [score, earlier] }) {
  if (!score) return none();
  const { total, complete, band, time } = score;
  const risk = h("span", { class: "unseen" }, `, ${band.replace("_", " to ")} risk`);
  return [
    h(
      "p",
      { class: "risk", "data-band": band },
      !complete && h("small", {}, "at least "),
      total,
      risk,
    ),
    hint(time),
    earlier && hint(`${earlier.total} in full at ${earlier.time}`),
  ];
}

/** @param {Row} row */
function dueCell({ dues }) {
  if (!dues.length) return none();
  return dues.flatMap(({ what, time, lateness }) => [
    h("p", {}, `${what} ${time}`),
    lateness && h("p", { class: "mark" }, lateness),
  ]);
}

/** @param {Row["vitals"][number]} vital */
function vitalCell({ label, values, range, time, doubt, stale }) {
  if (!values.length) return none();
  const figures = values.flatMap(({ text, side, priority }, index) => [
    index > 0 && "/",
    h("b", { class: side, "data-priority": priority }, text),
    side && h("span", { class: "unseen" }, ` ${side} its limit `),
  ]);
  return [
    h("p", { class: stale ? "latest stale" : "latest" }, label, figures),
    range && h("p", { class: "range" }, h("span", { class: "unseen" }, "Range "), range),
    hint([time, stale && "old", doubt].filter(Boolean).join(" ")),
  ];
}

/**
 * @param {Row["alarms"][number]} alarm
 * @param {string} name the patient's
 */
function alarmDraw({ id, priority, title, by }, name) {
  const subject = `${title}, ${name}`;
  const onclick = (/** @type {MouseEvent} */ click) => acknowledgeWithNote(click, id, subject);
  const label = `Answer with a note: ${subject}`;
  const answer = { class: "small", "aria-label": label, title: "Acknowledge with a note", onclick };
  return h(
    "div",
    { class: "open-alarm" },
    h("b", { "data-priority": priority }, `${MARKS[priority]}\u00a0${title}`),
    !by && may("nurse") && h("button", answer, "Answer"),
  );
}

/** Each is under a line that says who has acknowledged it, if anyone has. @param {Row} row */
function alarmsCell({ alarms, name }) {
  if (!alarms.length) return none();
  return [...new Set(alarms.map(({ by }) => by))].flatMap((who) => [
    hint(who ? `Acknowledged by ${who}` : "Not acknowledged"),
    ...alarms.filter(({ by }) => by === who).map((alarm) => alarmDraw(alarm, name)),
  ]);
}

/**
 * @param {Row} row
 * @param {(id: number) => unknown} noteAdd
 */
function noteCell({ id, name, shift }, noteAdd) {
  const words = h(
    "div",
    {},
    shift?.note ? noteDraw(shift.note, timeText) : shift ? none() : hint("Not loaded"),
    shift && shift.earlier > 0 && hint(`${shift.earlier} more in this shift`),
  );
  const add = { class: "small square", "aria-label": `Add note: ${name}`, title: "Add a note" };
  return [words, may("nurse") && h("button", { ...add, onclick: () => noteAdd(id) }, icon("plus"))];
}

/**
 * @param {(id: number) => unknown} noteAdd
 * @returns {Column<Row>[]}
 */
export function columnsOf(noteAdd) {
  /** @type {Column<Row>[]} */
  const vitals = ["Pressure", ...OTHER_VITALS.map((vital) => VITALS[vital].label)].map(
    (label, index) => [label, (row) => vitalCell(row.vitals[index])],
  );
  return [
    ["Bed", ({ ward, bed }) => [h("b", { class: "bed" }, bed), hint(ward)]],
    ["Patient", patientCell],
    ["NEWS2", scoreCell],
    ["Due", dueCell],
    ...vitals,
    ["Open alarms", alarmsCell],
    ["Latest note", (row) => noteCell(row, noteAdd)],
  ];
}
