// Readings that are on no chart: those with no sure owner, and those that could not be used.
import { api } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { timeText } from "../../lib/time.js";
import { valuesText } from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { originText, readingAssign, readingDismiss } from "./actions.js";

/** @import { Reading } from "./actions.js" */

const PAGE_SIZE = 100;
const EXCERPT_MOST = 120;

/** @param {Reading} reading */
const valuesCell = (reading) => [
  h("b", {}, valuesText(reading)),
  " ",
  reading.critical && h("span", { class: "tag", "data-priority": "high" }, "critical"),
  reading.mrn && h("p", { class: "hint" }, `Wristband ${reading.mrn}`),
];

/** @param {Reading} reading */
function payloadCell({ payload = "", payload_size: size }) {
  const text = h("code", {}, payload);
  if (payload.length <= EXCERPT_MOST) return text;
  return h("details", {}, h("summary", {}, `A message of ${size} bytes`), text);
}

/**
 * One list, newest first, a page at a time.
 * @param {{title: string, query: string, none: string, assignable?: boolean}} kind
 * @param {[string, (reading: Reading) => any][]} columns
 * @param {AbortSignal} signal
 */
function section({ title, query, none, assignable }, columns, signal) {
  /** @type {(text: string, act: (reading: Reading) => Promise<unknown>, reading: Reading) => Node} */
  const button = (text, act, reading) =>
    rowButton(text, originText(reading), () => act(reading).then(refresh));
  /** @param {Reading} reading */
  const buttons = (reading) => [
    assignable && button("Assign", readingAssign, reading),
    button("Dismiss", readingDismiss, reading),
  ];
  /** @type {import("../../ui/table.js").Column<Reading>[]} */
  const all = [
    ["Time", ({ time }) => timeText(time)],
    ["Cuff", ({ device }) => device ?? "–"],
    ...columns,
    ["", (reading) => may("nurse") && buttons(reading)],
  ];
  const readings = table(title, all, empty("Nothing to review", none));
  const status = h("div", { class: "status" });
  const newest = h("button", { hidden: true, onclick: () => turnTo("") }, "Back to the newest");
  const older = h("button", { hidden: true }, "Older readings");
  const path = `/readings?${query}&order=newest&limit=${PAGE_SIZE}`;
  let after = "";

  /** @param {string} cursor */
  function turnTo(cursor) {
    after = cursor;
    refresh();
  }

  /** @type {() => Promise<void>} */
  const refresh = poll({
    load: () => api.get(after ? `${path}&after=${encodeURIComponent(after)}` : path),
    show(page) {
      if (after && !page.readings.length) return turnTo("");
      readings.show(page.readings);
      newest.hidden = !after;
      older.hidden = !page.next;
      older.onclick = () => turnTo(page.next);
    },
    status,
    signal,
  });
  const paging = h("div", { class: "actions" }, newest, older);
  return h("section", { class: "stack" }, h("h2", {}, title), status, readings.element, paging);
}

const UNASSIGNED = {
  title: "Unassigned readings",
  query: "unassigned=true",
  none: "A reading waits here when the station cannot be sure whose it is.",
  assignable: true,
};

const REJECTED = {
  title: "Rejected messages",
  query: "verdict=rejected",
  none: "A message waits here when it holds no usable value.",
};

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal }) {
  /** @type {Parameters<typeof section>[1]} */
  const unassigned = [
    ["Values", valuesCell],
    ["Why", (reading) => reading.unassigned_because],
  ];
  /** @type {Parameters<typeof section>[1]} */
  const rejected = [
    ["Why", ({ reasons }) => reasons.join("; ")],
    ["Message", payloadCell],
  ];
  fill(
    root,
    h("h1", {}, "Review"),
    section(UNASSIGNED, unassigned, signal),
    section(REJECTED, rejected, signal),
  );
}
