// The audit trail, for all patients or one, between two dates of the station's zone.
import { h } from "../../lib/dom.js";
import { DAY, momentText } from "../../lib/time.js";
import { field } from "../../ui/form.js";
import { pager } from "../../ui/pager.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/**
 * @typedef {object} Entry
 * @property {number} id
 * @property {string} time
 * @property {string} by
 * @property {string} action
 * @property {number | null} patient
 * @property {string} [patient_name]
 * @property {string} detail
 */

/** A time with no zone, which the station takes as its own. @param {string} date @param {number} days later */
const midnight = (date, days) =>
  date && new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 19);

/** @param {Entry} entry */
const patientCell = ({ patient, patient_name }) =>
  patient ? h("a", { href: `#/patients/${patient}` }, patient_name) : "–";

/** @param {number | null} patient whose entries to begin with, or all @param {AbortSignal} signal */
export function auditTrail(patient, signal) {
  const dates = { from: "", to: "" };
  const everyone = h("button", { hidden: !patient, onclick: () => narrow(null) }, "All patients");

  /** @param {number | null} id */
  function narrow(id) {
    patient = id;
    everyone.hidden = !id;
    list.restart();
  }

  /** @param {string} label @param {keyof typeof dates} name */
  const dateField = (label, name) =>
    field(label, name, {
      type: "date",
      min: "2000-01-01",
      max: "2199-12-31",
      onchange({ target }) {
        dates[name] = target.validity.valid ? target.value : "";
        list.restart();
      },
    });

  /** @type {import("../../ui/table.js").Column<Entry>[]} */
  const columns = [
    ["When", ({ time }) => h("time", { datetime: time }, momentText(time))],
    ["Who", ({ by }) => h("b", {}, by)],
    ["What", ({ action }) => action.replace(/[._]/g, " ")],
    ["Patient", patientCell],
    ["Detail", ({ detail }) => detail],
    [
      "",
      ({ patient: id, patient_name: name }) =>
        name && rowButton("Only this patient", name, () => narrow(id)),
    ],
  ];
  const rows = table("Audit trail", columns, empty("No entries", "Try other dates."));
  const filter = () => ({ patient, from: midnight(dates.from, 0), to: midnight(dates.to, 1) });
  const list = pager({ name: "audit", filter, rows, signal });
  const filters = [dateField("First day", "from"), dateField("Last day", "to"), everyone];
  return [h("div", { class: "filters" }, filters), list.element];
}
