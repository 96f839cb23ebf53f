// The ward as a list, for one shift to hand to the next. It prints as the handover sheet.
import { alarmsShown, MARKS, patientOf } from "../../alarms/rules.js";
import { api, queryOf } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { instant, momentText, now, zone } from "../../lib/time.js";
import { patientsInOrder, ward, wardNames, wardSubscribe } from "../../live/ward.js";
import { noteAsk } from "../../notes/dialogs.js";
import { session } from "../../shell/session.js";
import { isInView, view } from "../../shell/view.js";
import { poll } from "../../ui/poll.js";
import { printJobSend } from "../../ui/printing.js";
import { callout } from "../../ui/record.js";
import { empty } from "../../ui/states.js";
import { table } from "../../ui/table.js";
import { columnsOf } from "./columns.js";
import { ORDERS, rowOf } from "./summary.js";

await stylesheet(new URL("handover.css", import.meta.url));

/** @typedef {{from: string, patients: import("./summary.js").Shift[]}} Handover */

const SHIFT_HOURS = [8, 12, 24];

/** It outlasts a visit to a patient's page. */
const chosen = { order: "bed", hours: 12 };

/** Every ward's, since what belongs to no ward is on each list. @returns {Promise<Handover>} */
const load = () => api.get(`/handover?${queryOf({ hours: chosen.hours })}`);

const titleText = () => `Handover: ${view.ward ?? "all wards"}`;

/** @param {() => void} changed */
function orderButtons(changed) {
  return Object.entries(ORDERS).map(([order, { label }]) => {
    const onclick = () => {
      chosen.order = order;
      changed();
    };
    return h("button", { "aria-pressed": `${order === chosen.order}`, onclick }, label);
  });
}

/** @param {() => unknown} changed */
function shiftMenu(changed) {
  const options = SHIFT_HOURS.map((hours) =>
    h("option", { value: hours, selected: hours === chosen.hours }, `Last ${hours} hours`),
  );
  const menu = h("select", { "aria-label": "Shift" }, options);
  menu.onchange = () => {
    chosen.hours = Number(menu.value);
    changed();
  };
  return menu;
}

function printButton() {
  const onclick = () =>
    printJobSend({ path: "/handover", id: 0, paper: { chosen, ward: view.ward } });
  return h("button", { onclick }, "Print");
}

/** The screen has these above every page, and paper would otherwise lack them. */
function paperWarnings() {
  const others = alarmsShown()
    .filter((alarm) => !patientOf(alarm))
    .map(({ priority, title, message }) => callout(`${MARKS[priority]} ${title}`, message));
  const lost = `Nothing is known since ${momentText(ward.heard)}`;
  return [ward.lost && callout("No connection to the station", lost), ...others];
}

/** Says at the foot of every sheet what it is, and how old. @param {AbortSignal} signal */
function sheetsName(signal) {
  const { style } = document.documentElement;
  let title = "";
  function prepare() {
    const name = `${titleText()} · Printed by ${session.name}, ${momentText(now())} (${zone()})`;
    const foot = `${name} · Confidential · cuffd is not a certified medical device`;
    style.setProperty("--sheet-name", `"${CSS.escape(foot)}"`);
    // Browsers that know no margin boxes put the title on every sheet.
    [title, document.title] = [document.title, name];
  }
  function restore() {
    style.removeProperty("--sheet-name");
    document.title = title;
  }
  addEventListener("beforeprint", prepare, { signal });
  addEventListener("afterprint", restore, { signal });
}

/** @param {Handover | undefined} handover */
function rowsOf(handover) {
  const shifts = new Map(handover?.patients.map((shift) => [shift.id, shift]));
  const from = instant(handover?.from ?? now());
  const withWard = !view.ward && wardNames().length > 1;
  const alarms = alarmsShown();
  return patientsInOrder()
    .filter(isInView)
    .map((tile) => rowOf(tile, alarms, { from, shift: shifts.get(tile.id), withWard }))
    .sort(ORDERS[chosen.order].compare);
}

/**
 * @param {number} count of patients
 * @param {Handover | undefined} handover
 */
function aboutText(count, handover) {
  const order = ORDERS[chosen.order].label.toLowerCase();
  const patients = `${count} ${count === 1 ? "patient" : "patients"} by ${order}`;
  const range =
    handover && ` Under each latest value is its range since ${momentText(handover.from)}.`;
  return `${patients}, at ${momentText(ward.lost ? ward.heard : now())}.${range ?? ""}`;
}

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, signal, paper }) {
  /** @type {Handover | undefined} */
  let handover;
  let refresh = async () => {};
  const [heading, about] = [h("h1"), h("p", { class: "hint" })];
  const orders = h("div", { class: "actions", role: "group", "aria-label": "Sort by" });
  const controls = h(
    "div",
    { class: "actions" },
    orders,
    shiftMenu(() => refresh()),
    printButton(),
  );
  const [status, warnings] = [h("div", { class: "status" }), h("div", { class: "on-paper" })];
  const nobody = empty("Nobody is admitted here", "A patient is listed once they are admitted.");
  const rows = table("Handover", columnsOf(noteAdd), nobody);

  /** @param {number} id */
  async function noteAdd(id) {
    const patient = ward.patients.get(id);
    if (patient && (await noteAsk(patient))) refresh();
  }

  function draw() {
    const all = rowsOf(handover);
    heading.textContent = titleText();
    about.textContent = aboutText(all.length, handover);
    redraw(orders, [h("span", { class: "hint" }, "Sort by"), ...orderButtons(draw)]);
    redraw(warnings, paperWarnings());
    rows.show(all);
  }

  /** @param {Handover} loaded */
  function take(loaded) {
    handover = loaded;
    draw();
  }

  root.classList.add("handover");
  const head = h("div", { class: "page-head" }, h("div", {}, heading, about), controls);
  fill(root, head, status, warnings, rows.element);
  sheetsName(signal);
  if (paper) {
    Object.assign(chosen, paper.chosen);
    view.ward = paper.ward;
    return take(await load());
  }
  refresh = poll({ load, show: take, status, signal });
  wardSubscribe(draw, signal);
}
