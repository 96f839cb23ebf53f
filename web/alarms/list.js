// The open alarms, above every page. Its height is fixed, so that beds never move when one comes.
import { h } from "../lib/dom.js";
import { redraw } from "../lib/redraw.js";
import { ward, wardChanged, wardNames, wardSubscribe } from "../live/ward.js";
import { view, viewIsEmpty } from "../shell/view.js";
import { steadyList } from "../ui/steady.js";
import { revisionsNote } from "./acknowledge.js";
import { rowDraw, rowOf } from "./row.js";
import { alarmsShown, isCalling, isShown, PRIORITIES } from "./rules.js";

/** @import { Alarm } from "../live/types.js" */

/** After a tap, `:hover` stays on a row that nobody is pointing at. */
const canHover = matchMedia("(hover: hover)");

/**
 * The alarm under the pointer keeps its place, and the others take theirs around it.
 * @param {Alarm[]} alarms in order
 * @param {HTMLElement} list
 */
function aroundPointer(alarms, list) {
  const row = canHover.matches && list.querySelector(":scope > :hover");
  const held = row && alarms.find(({ id }) => `${id}` === row.getAttribute("data-id"));
  if (!held) return alarms;
  const others = alarms.filter((alarm) => alarm !== held);
  others.splice([...list.children].indexOf(row), 0, held);
  return others;
}

/**
 * Returns a function that scrolls the list back to its top when a new alarm has become the most
 * urgent, since it may have been left scrolled.
 * @param {HTMLElement} list
 */
function topKeeper(list) {
  let called = new Set();
  /** @param {Alarm} alarm */
  const callOf = ({ id, priority }) => `${id} ${priority}`;
  return (/** @type {Alarm[]} */ alarms) => {
    const calls = alarms.filter(isCalling).map(callOf);
    const isNew = calls.length > 0 && !called.has(calls[0]);
    called = new Set(calls);
    if (isNew) list.scrollTop = 0;
  };
}

/** @param {Alarm[]} alarms */
function counts(alarms) {
  return PRIORITIES.map((priority) => {
    const these = alarms.filter((alarm) => alarm.priority === priority);
    const attributes = {
      class: these.some(({ active }) => active) ? "count active" : "count",
      "data-priority": these.length > 0 && priority,
    };
    return h("span", attributes, h("b", {}, these.length), ` ${priority}`);
  });
}

function calmText() {
  if (ward.lost) return "Alarms are unknown while there is no connection";
  if (viewIsEmpty()) return "No beds are being watched";
  return ward.loaded ? "No open alarms" : "Waiting for the station";
}

export function alarmList() {
  const summary = h("div", { class: "counts", role: "status" });
  const extra = h("div", { class: "extra" });
  const list = h("ol", { tabindex: 0, "aria-label": "Open alarms" });
  const calm = h("p", { class: "calm" });
  const side = h("div", { class: "side" }, summary, extra);
  const element = h("section", { class: "alarms", "aria-label": "Alarms" }, side, list, calm);
  const show = steadyList(list, rowDraw);
  const topKeep = topKeeper(list);
  list.onpointerleave = wardChanged;

  function toggle() {
    element.classList.toggle("expanded");
    wardChanged();
  }

  wardSubscribe(() => {
    const alarms = alarmsShown();
    const withWard = !view.ward && wardNames().length > 1;
    const elsewhere = [...ward.alarms.values()].filter((a) => !isShown(a) && isCalling(a)).length;
    show(aroundPointer(alarms, list).map((alarm) => rowOf(alarm, withWard)));
    revisionsNote(alarms);
    topKeep(alarms);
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
