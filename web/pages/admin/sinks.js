// Where readings are copied to, and what the receivers have refused.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { momentText } from "../../lib/time.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field } from "../../ui/form.js";
import { pager } from "../../ui/pager.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { toast, toastFailure } from "../../ui/toast.js";

/** @import { Column } from "../../ui/table.js" */

/**
 * @typedef {object} Sink
 * @property {string} name
 * @property {string} kind
 * @property {{readings: number, corrections: number}} lag
 * @property {string | null} delivered
 * @property {number} parked
 * @property {boolean} failing
 * @property {string | null} error
 */

/**
 * @typedef {object} Parked
 * @property {number} id
 * @property {string} sink
 * @property {number} patient
 * @property {string} patient_name
 * @property {string | null} mrn
 * @property {number} reading
 * @property {keyof typeof CHANGES} change
 * @property {string} since
 * @property {number} attempts
 * @property {string | null} error
 */

const CHANGES = {
  filed: "reading",
  withdrawn: "withdrawal of reading",
  doubted: "doubt of reading",
};

/** @param {Parked} parked */
const changeText = ({ change, reading }) => `${CHANGES[change]} ${reading}`;

/** @param {Parked} parked */
const subjectText = (parked) => `${changeText(parked)} of ${parked.patient_name}`;

/** @param {Sink} sink */
function stateCell({ failing, error, lag, parked }) {
  const counts = `${lag.readings + lag.corrections} waiting, ${parked} parked`;
  if (!failing) return counts;
  return [
    h("span", { class: "tag", "data-priority": "medium" }, "failing"),
    h("p", { class: "hint" }, `${counts}. ${error ?? ""}`),
  ];
}

/** @param {Parked} parked */
const dismiss = (parked) =>
  formDialog({
    title: `Dismiss the ${subjectText(parked)}?`,
    body: [
      h("p", {}, `It will never be sent to ${parked.sink}. The chart here does not change.`),
      choice("Give up", "scope", [
        ["one", "Only this one"],
        ["patient", "All that is parked for this patient"],
      ]),
      field("Reason", "reason", { required: true, maxlength: 500 }),
    ],
    action: "Dismiss",
    danger: true,
    submit: ({ reason, scope }) =>
      api.post(`/parked/${parked.id}/dismiss`, { reason, whole_patient: scope === "patient" }),
  });

/** @param {(name: string) => unknown} resend */
function sinkTable(resend) {
  /** @type {Column<Sink & {id: string}>[]} */
  const columns = [
    ["Name", ({ name, kind }) => [h("b", {}, name), h("p", { class: "hint" }, kind)]],
    ["State", stateCell],
    ["Last delivery", ({ delivered }) => (delivered ? momentText(delivered) : "Never")],
    ["", ({ name, parked }) => parked > 0 && rowButton("Resend now", name, () => resend(name))],
  ];
  const none = empty("No sinks", "Add a [sink.NAME] section to the station's settings.");
  return table("Sinks", columns, none);
}

/** @param {() => unknown} changed */
function parkedTable(changed) {
  /** @type {Column<Parked>[]} */
  const columns = [
    ["Since", ({ since }) => h("time", { datetime: since }, momentText(since))],
    [
      "Patient",
      ({ patient, patient_name, mrn }) => [
        h("a", { href: `#/patients/${patient}` }, patient_name),
        h("p", { class: "hint" }, mrn),
      ],
    ],
    ["What", (parked) => `${changeText(parked)}, for ${parked.sink}`],
    ["Why", ({ error }) => error ?? "It waits behind an earlier one"],
    ["Attempts", ({ attempts }) => String(attempts)],
    [
      "",
      (parked) => rowButton("Dismiss", subjectText(parked), () => dismiss(parked).then(changed)),
    ],
  ];
  const none = empty("Nothing is parked", "What a receiver refuses is kept here, and tried again.");
  return table("Parked readings", columns, none);
}

/** @param {AbortSignal} signal */
export function sinkSections(signal) {
  /** @type {() => unknown} */
  const changed = () => Promise.all([refresh(), parked.refresh()]);
  const sinks = sinkTable((name) =>
    api.post(`/sinks/${encodeURIComponent(name)}/resend`).then(() => {
      toast(`Sending to ${name} again`);
      changed();
    }, toastFailure),
  );
  const status = h("div", { class: "status" });
  /** @param {Sink[]} list */
  const show = (list) => sinks.show(list.map((sink) => ({ ...sink, id: sink.name })));
  const refresh = poll({ load: () => api.list("/sinks", "sinks"), show, status, signal });
  const parked = pager({ name: "parked", filter: () => ({}), rows: parkedTable(changed), signal });
  return [status, sinks.element, h("h2", {}, "Parked readings"), parked.element];
}
