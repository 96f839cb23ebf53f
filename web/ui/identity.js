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

const CAUTIONS = [
  { name: "shared_bed", text: "Shared bed", title: "Another patient is recorded in this bed" },
  { name: "like_name", text: "Like name", title: "Another patient has a name like this one" },
  { name: "age_profile", text: "Check age", title: "The age does not suit the profile" },
];

/**
 * The words for each of a patient's cautions, the most important first.
 * @param {{cautions?: string[]}} patient
 */
export const cautionsOf = ({ cautions }) => CAUTIONS.filter(({ name }) => cautions?.includes(name));

/** @param {Patient} patient */
export const cautionTags = ({ cautions = [] }) =>
  cautions.length > 0 &&
  h(
    "span",
    {},
    cautionsOf({ cautions }).flatMap(({ text }) => [
      h("span", { class: "tag", "data-priority": "medium" }, text),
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
