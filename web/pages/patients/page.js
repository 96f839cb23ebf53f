// Who is admitted and who was; and admitting, moving and discharging them.

import { cuffChooseFor } from "../../actions/cuffs.js";
import {
  patientAdmit,
  patientDischarge,
  patientEdit,
  patientReadmit,
} from "../../actions/patients.js";
import { patientSwap } from "../../actions/swap.js";
import { patientWithNumber } from "../../actions/wristbands.js";
import { fill, h } from "../../lib/dom.js";
import { birthText, timeText } from "../../lib/time.js";
import { patientsInOrder, wardSubscribe } from "../../live/ward.js";
import { may } from "../../shell/session.js";
import { isInView, patientLink } from "../../shell/view.js";
import { icon } from "../../ui/icons.js";
import { cautionTags, placeText } from "../../ui/identity.js";
import { pager } from "../../ui/pager.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { toastFailure } from "../../ui/toast.js";

/** @import { Patient, Tile } from "../../live/types.js" */
/** @import { Column } from "../../ui/table.js" */

/** @type {Column<Patient>[]} */
const WHO = [
  [
    "Patient",
    (patient) => [
      h("a", { href: patientLink(patient.id) }, h("b", {}, patient.name)),
      h("p", { class: "hint" }, patient.mrn),
      cautionTags(patient),
    ],
  ],
  ["Born", ({ born }) => (born ? birthText(born) : "–")],
];

/** @param {() => unknown} [changed] @returns {Column<Patient>} */
function actionsColumn(changed) {
  /** @type {(patient: Patient) => Record<string, (patient: Patient) => Promise<unknown>>} */
  function actionsOf({ discharged, mrn }) {
    if (!may("nurse")) return {};
    if (discharged) return mrn ? { Readmit: patientReadmit } : {};
    return {
      "Assign cuff": cuffChooseFor,
      "Move or edit": patientEdit,
      Swap: patientSwap,
      Discharge: patientDischarge,
    };
  }
  return [
    "",
    (patient) =>
      Object.entries(actionsOf(patient)).map(([text, act]) =>
        rowButton(text, patient.name, () => act(patient).then(changed)),
      ),
  ];
}

/** Those in view, live. @param {AbortSignal} signal */
function admittedList(signal) {
  const advice = may("nurse") ? "Choose “Admit a patient” to begin." : "A nurse can admit one.";
  /** @type {Column<Tile>[]} */
  const columns = [
    ["Bed", placeText],
    ...WHO,
    ["Profile", ({ profile }) => h("span", { class: "tag" }, profile)],
    ["Cuff", ({ cuffs }) => cuffs.map((cuff) => cuff.device).join(", ") || "–"],
    ["Admitted", ({ admitted }) => timeText(admitted)],
    actionsColumn(),
  ];
  const rows = table("Admitted patients", columns, empty("Nobody is admitted here", advice));
  wardSubscribe(() => rows.show(patientsInOrder().filter(isInView)), signal);
  return rows.element;
}

/**
 * Those of any ward whom a search finds; without one, the discharged.
 * @param {string} search
 * @param {AbortSignal} signal
 */
function storedList(search, signal) {
  /** @type {Column<Patient>[]} */
  const columns = [
    [
      "Bed",
      (patient) =>
        patient.discharged ? h("span", { class: "tag" }, "discharged") : placeText(patient),
    ],
    ...WHO,
    ["Admitted", ({ admitted }) => timeText(admitted)],
    ["Discharged", ({ discharged }) => (discharged ? timeText(discharged) : "–")],
    actionsColumn(() => list.refresh()),
  ];
  const rows = search
    ? table("Patients found", columns, empty("Nobody matches", "Try part of the name alone."))
    : table(
        "Discharged patients",
        columns.slice(1),
        empty("Nobody has been discharged", "Their records will stay here, to read and print."),
      );
  const filter = () => ({ search, admitted: search ? null : false });
  const list = pager({ name: "patients", filter, rows, signal });
  return list.element;
}

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal, query }) {
  const discharged = query.has("discharged");
  const count = h("span");
  const tabs = [
    h("a", { href: "#/patients" }, count),
    h("a", { href: "#/patients?discharged" }, "Discharged"),
  ];
  const search = h("input", {
    type: "search",
    placeholder: "Name or record number",
    "aria-label": "Find a patient, admitted or discharged",
    maxlength: 64,
    value: history.state?.search,
    oninput: listShow,
    onkeydown: numberOpen,
  });
  const list = h("div");
  let shown = new AbortController();

  function listShow() {
    const words = search.value.trim();
    // For coming back to. The address would leave a name in the browser's history.
    history.replaceState({ search: words }, "");
    tabs[Number(discharged)].ariaCurrent = words ? null : "true";
    shown.abort();
    shown = new AbortController();
    const until = AbortSignal.any([signal, shown.signal]);
    fill(list, words || discharged ? storedList(words, until) : admittedList(until));
  }

  /** As when a wristband is scanned into the box. @param {KeyboardEvent} event */
  async function numberOpen({ key }) {
    if (key !== "Enter") return;
    search.select(); // so that the next scan replaces this one
    const patient = await patientWithNumber(search.value.trim()).catch(toastFailure);
    if (!patient || signal.aborted) return;
    history.replaceState({ search: "" }, "");
    location.hash = patientLink(patient.id);
  }

  tabs[Number(discharged)].onclick = () => {
    search.value = "";
    listShow();
  };
  const admit = h(
    "button",
    { class: "primary", onclick: patientAdmit },
    icon("plus"),
    "Admit a patient",
  );
  fill(
    root,
    h("div", { class: "page-head spread" }, h("h1", {}, "Patients"), may("nurse") && admit),
    h("div", { class: "page-head spread" }, h("div", { class: "tabs" }, tabs), search),
    list,
  );
  listShow();
  wardSubscribe(() => {
    count.textContent = `${patientsInOrder().filter(isInView).length} admitted`;
  }, signal);
}
