// The open alarms, above every page. Its height is fixed, so that beds never move when one comes.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { keyedList, redraw } from "../lib/redraw.js";
import { timeText } from "../lib/time.js";
import { VITALS, valueText } from "../lib/vitals.js";
import { ward, wardChanged, wardNames, wardSubscribe } from "../live/ward.js";
import { linkTo } from "../shell/routes.js";
import { may } from "../shell/session.js";
import { view } from "../shell/view.js";
import { icon } from "../ui/icons.js";
import { toastFailure } from "../ui/toast.js";
import {
  alarmsShown,
  isCalling,
  isPaused,
  isShown,
  MARKS,
  PRIORITIES,
  patientOf,
} from "./rules.js";

/** @import { Alarm, Cause } from "../live/types.js" */

/** @param {Cause} cause */
function causeText({ vital, value, limit }) {
  const sign = value > limit ? ">" : "<";
  return `${VITALS[vital].label} ${valueText(vital, value)} ${sign} ${valueText(vital, limit)}`;
}

/** Where the alarm can be dealt with. @param {Alarm} alarm */
function linkOf({ condition, patient }) {
  if (condition === "unassigned_reading") return "#/review";
  return (patient && linkTo("/patients/:id", patient)) || undefined;
}

/**
 * @param {Alarm} alarm
 * @param {boolean} withWard
 */
function rowOf(alarm, withWard) {
  const patient = patientOf(alarm);
  const place = patient ?? alarm;
  const causes = alarm.causes.length ? alarm.causes : alarm.past_causes;
  const bed = place.bed ? `Bed ${place.bed}` : patient && view.wall && `Patient ${patient.id}`;
  const who = patient ? !view.wall && patient.name : alarm.subject;
  return {
    id: alarm.id,
    priority: alarm.priority,
    title: alarm.title,
    place: [withWard && place.ward, bed].filter(Boolean).join(" · "),
    who: who || "",
    link: !view.wall && linkOf(alarm),
    detail: (alarm.kind === "clinical" && causes.map(causeText).join(", ")) || alarm.message,
    time: timeText(alarm.raised),
    note: isPaused(alarm) ? "Paused" : alarm.active ? "" : "Ended",
    calling: isCalling(alarm),
    acknowledged: alarm.acknowledged?.by,
    mayAcknowledge: may("nurse"),
  };
}

/**
 * @param {MouseEvent} click
 * @param {number} id
 */
function acknowledge(click, id) {
  // The second half of a double click would land on the alarm that moves into this one's place.
  if (click.detail > 1) return;
  /** @type {HTMLElement} */ (click.currentTarget).closest("ol")?.focus();
  api.post(`/alarms/${id}/ack`).catch((error) => toastFailure(error, "Not acknowledged"));
}

/** @param {ReturnType<typeof rowOf>} row */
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
  const label = `Acknowledge ${row.title}, ${row.place || row.who}`;
  const onclick = (/** @type {MouseEvent} */ click) => acknowledge(click, row.id);
  const content = [icon("check"), h("span", {}, "Acknowledge")];
  return row.mayAcknowledge && h("button", { "aria-label": label, title: label, onclick }, content);
}

/** @param {ReturnType<typeof rowOf>} row */
function rowDraw(row) {
  const mark = { class: "lamp", role: "img", "aria-label": `${row.priority} priority` };
  return h(
    "li",
    { class: row.calling ? "alarm calling" : "alarm", "data-priority": row.priority },
    h("span", mark, MARKS[row.priority]),
    h(
      "div",
      { class: "words", title: `${row.place} ${row.who}: ${row.title}. ${row.detail}` },
      h(
        "p",
        {},
        row.place && h("b", { class: "place" }, row.place),
        h("b", {}, row.title),
        row.who && h("a", { class: "rest", href: row.link }, row.who),
      ),
      h(
        "p",
        {},
        h("time", {}, row.time),
        row.note && h("em", {}, row.note),
        h("span", { class: "rest detail" }, row.detail),
      ),
    ),
    rowAction(row),
  );
}

/** @param {Alarm[]} alarms */
function counts(alarms) {
  return PRIORITIES.map((priority) => {
    const count = alarms.filter((alarm) => alarm.priority === priority).length;
    const attributes = { class: "count", "data-priority": count > 0 && priority };
    return h("span", attributes, h("b", {}, count), ` ${priority}`);
  });
}

function calmText() {
  if (ward.lost) return "Alarms are unknown while there is no connection";
  return ward.loaded ? "No open alarms" : "Waiting for the station";
}

export function alarmList() {
  const summary = h("div", { class: "counts", role: "status" });
  const extra = h("div", { class: "extra" });
  const list = h("ol", { tabindex: 0, "aria-label": "Open alarms" });
  const calm = h("p", { class: "calm" });
  const side = h("div", { class: "side" }, summary, extra);
  const element = h("section", { class: "alarms", "aria-label": "Alarms" }, side, list, calm);
  const show = keyedList(list, rowDraw);

  function toggle() {
    element.classList.toggle("expanded");
    wardChanged();
  }

  wardSubscribe(() => {
    const alarms = alarmsShown();
    const withWard = !view.ward && wardNames().length > 1;
    const elsewhere = [...ward.alarms.values()].filter((a) => !isShown(a) && isCalling(a)).length;
    show(alarms.map((alarm) => rowOf(alarm, withWard)));
    list.hidden = !alarms.length;
    calm.hidden = !list.hidden;
    calm.textContent = calmText();
    const expanded = element.classList.contains("expanded");
    const label = expanded ? "Show fewer" : `Show all ${alarms.length}`;
    redraw(summary, counts(alarms));
    redraw(extra, [
      (expanded || list.scrollHeight > list.clientHeight + 2) &&
        h("button", { class: "small", "aria-expanded": `${expanded}`, onclick: toggle }, label),
      elsewhere > 0 && h("span", {}, `${elsewhere} in other wards`),
    ]);
  });
  return element;
}
