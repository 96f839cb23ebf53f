// Who is admitted; and admitting, moving and discharging them.
import { fill, h } from "../../lib/dom.js";
import { birthText, timeText } from "../../lib/time.js";
import { patientsInOrder, wardSubscribe } from "../../live/ward.js";
import { linkTo } from "../../shell/routes.js";
import { may } from "../../shell/session.js";
import { isInView } from "../../shell/view.js";
import { icon } from "../../ui/icons.js";
import { placeText } from "../../ui/identity.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { cuffChooseFor } from "../cuffs/actions.js";
import { patientAdmit, patientDischarge, patientEdit } from "./actions.js";

/** @import { Tile } from "../../live/types.js" */

/** @param {Tile} patient */
const buttons = (patient) => [
  rowButton("Assign cuff", patient.name, () => cuffChooseFor(patient)),
  rowButton("Move or edit", patient.name, () => patientEdit(patient)),
  rowButton("Discharge", patient.name, () => patientDischarge(patient)),
];

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal }) {
  const advice = may("nurse") ? "Choose “Admit a patient” to begin." : "A nurse can admit one.";
  /** @type {import("../../ui/table.js").Column<Tile>[]} */
  const columns = [
    ["Bed", (patient) => placeText(patient)],
    [
      "Patient",
      ({ id, name, mrn }) => [
        h("a", { href: linkTo("/patients/:id", id) }, h("b", {}, name)),
        h("p", { class: "hint" }, mrn),
      ],
    ],
    ["Born", ({ born }) => (born ? birthText(born) : "–")],
    ["Profile", ({ profile }) => h("span", { class: "tag" }, profile)],
    ["Cuff", ({ cuffs }) => cuffs.map((cuff) => cuff.device).join(", ") || "–"],
    ["Admitted", ({ admitted }) => timeText(admitted)],
    ["", (patient) => may("nurse") && buttons(patient)],
  ];
  const patients = table("Admitted patients", columns, empty("Nobody is admitted here", advice));
  const count = h("p", { class: "hint" });
  const admit = h(
    "button",
    { class: "primary", onclick: patientAdmit },
    icon("plus"),
    "Admit a patient",
  );
  const head = h(
    "div",
    { class: "page-head" },
    h("h1", {}, "Patients"),
    count,
    may("nurse") && admit,
  );
  fill(root, head, patients.element);
  wardSubscribe(() => {
    const shown = patientsInOrder().filter(isInView);
    count.textContent = `${shown.length} admitted`;
    patients.show(shown);
  }, signal);
}
