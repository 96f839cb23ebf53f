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

/** @type {Record<string, string>} */
const CAUTIONS = {
  like_name: "Like name",
  age_profile: "Check age",
  shared_bed: "Shared bed",
};

/** @param {Patient} patient */
export const cautionTags = ({ cautions = [] }) =>
  cautions.length > 0 &&
  h(
    "span",
    {},
    cautions.flatMap((name) => [
      h("span", { class: "tag", "data-priority": "medium" }, CAUTIONS[name]),
      " ",
    ]),
  );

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
    cautionTags(patient),
  );
}

/**
 * A menu named `patient`, with nobody chosen to begin with. A scanned wristband chooses in it too.
 * @template {Patient} P
 * @param {string} label
 * @param {P[]} patients
 * @param {(patient: P | undefined) => void} chosen
 */
export function patientMenu(label, patients, chosen) {
  const choices = patients.map((patient) => [
    patient.id,
    `${placeText(patient)} – ${patient.name} (${bornText(patient)} · ${recordText(patient)})`,
  ]);
  /** @param {{target: HTMLSelectElement}} change */
  function onchange({ target }) {
    target.setCustomValidity("");
    chosen(patients.find(({ id }) => `${id}` === target.value));
  }
  const options = { required: true, onchange };
  return choice(label, "patient", [["", "Choose, or scan a wristband"], ...choices], options);
}

/** The admitted patients. A narrow menu cuts its lines short, so whoever is chosen is shown in full. */
export function patientChoice() {
  const chosen = h("div", { class: "status" });
  const menu = patientMenu("Patient", patientsInOrder(), (one) =>
    fill(chosen, one && identity(one)),
  );
  return h("div", { class: "stack" }, menu, chosen);
}
