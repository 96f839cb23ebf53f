// How a patient is named wherever taking one for another would do harm.
import { fill, h } from "../lib/dom.js";
import { birthText } from "../lib/time.js";
import { patientsInOrder } from "../live/ward.js";
import { choice } from "./form.js";

/** @import { Patient } from "../live/types.js" */

/** "4B · Bed 12" @param {Patient} patient */
export const placeText = ({ ward, bed }) =>
  [ward, bed && `Bed ${bed}`].filter(Boolean).join(" · ") || "No bed";

/** @param {Patient} patient */
const bornText = ({ born }) => (born ? `Born ${birthText(born)}` : "Date of birth not recorded");

/** Without a record number, the station's own tells namesakes apart. @param {Patient} patient */
const recordText = ({ mrn, id }) => mrn ?? `Patient ${id}`;

/** @param {Patient} patient */
export const detailsText = (patient) =>
  [bornText(patient), patient.mrn, placeText(patient)].filter(Boolean).join(" · ");

/**
 * Name, date of birth, record number and bed.
 * @param {Patient} patient
 * @param {string} [caption]
 */
export function identity(patient, caption) {
  return h(
    "p",
    { class: "identity" },
    caption && h("span", { class: "hint" }, caption),
    h("strong", {}, patient.name),
    h("span", {}, detailsText(patient)),
  );
}

/**
 * A menu of the admitted patients, named `patient`, with nobody chosen to begin with. A narrow menu
 * cuts its lines short, so whoever is chosen is also shown in full.
 */
export function patientChoice() {
  const patients = patientsInOrder();
  const choices = patients.map((patient) => [
    patient.id,
    `${placeText(patient)} – ${patient.name} (${bornText(patient)} · ${recordText(patient)})`,
  ]);
  const chosen = h("div", { class: "status" });
  /** @param {{target: HTMLSelectElement}} change */
  function onchange({ target }) {
    const patient = patients.find(({ id }) => `${id}` === target.value);
    fill(chosen, patient && identity(patient));
  }
  const options = { required: true, onchange };
  const menu = choice("Patient", "patient", [["", "Choose a patient"], ...choices], options);
  return h("div", { class: "stack" }, menu, chosen);
}
