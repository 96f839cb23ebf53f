// Readings that are on no chart: those with no sure owner, and those that could not be used.

import { originText, readingAssign, readingDismiss } from "../../actions/readings.js";
import { fill, h } from "../../lib/dom.js";
import { timeText } from "../../lib/time.js";
import { valuesText } from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { pager } from "../../ui/pager.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/** @import { Reading } from "../../actions/readings.js" */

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
  const cut = new Blob([payload]).size < size && h("p", { class: "hint" }, "Open it for the rest.");
  return h("details", {}, h("summary", {}, `A message of ${size} bytes`), text, cut);
}

/**
 * @param {{title: string, filter: Record<string, string>, none: string, assignable?: boolean}} kind
 * @param {[string, (reading: Reading) => any][]} columns
 * @param {AbortSignal} signal
 */
function section({ title, filter, none, assignable }, columns, signal) {
  /** @type {(text: string, act: (reading: Reading) => Promise<unknown>, reading: Reading) => Node} */
  const button = (text, act, reading) =>
    rowButton(text, originText(reading), () => act(reading).then(list.refresh));
  /** @param {Reading} reading */
  const buttons = (reading) => [
    assignable && button("Assign", readingAssign, reading),
    button("Dismiss", readingDismiss, reading),
  ];
  /** @type {import("../../ui/table.js").Column<Reading>[]} */
  const all = [
    ["Time", ({ id, time }) => h("a", { href: `#/readings/${id}` }, timeText(time))],
    ["Cuff", ({ device }) => device ?? "–"],
    ...columns,
    ["", (reading) => may("nurse") && buttons(reading)],
  ];
  const rows = table(title, all, empty("Nothing to review", none));
  const list = pager({ name: "readings", filter: () => filter, rows, signal });
  return h("section", { class: "stack" }, h("h2", {}, title), list.element);
}

const UNASSIGNED = {
  title: "Unassigned readings",
  filter: { unassigned: "true" },
  none: "A reading waits here when the station cannot be sure whose it is.",
  assignable: true,
};

const REJECTED = {
  title: "Rejected messages",
  filter: { verdict: "rejected" },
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
