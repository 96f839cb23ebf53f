// Admitting, editing and discharging. Each asks in a dialog.
import { api, queryOf } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { timeText } from "../lib/time.js";
import { ward } from "../live/ward.js";
import { view } from "../shell/view.js";
import { formDialog } from "../ui/dialog.js";
import { choice, field, fieldRow } from "../ui/form.js";
import { identity } from "../ui/identity.js";
import { toast } from "../ui/toast.js";
import { placeFields, wardNamed } from "./place.js";
import { patientWithNumber } from "./wristbands.js";

/** @import { Patient } from "../live/types.js" */

export const PROFILES = [
  ["adult", "Adult"],
  ["obstetric", "Obstetric"],
  ["paediatric", "Paediatric"],
  ["neonatal", "Neonatal"],
];

/** @param {Patient} holder */
const holderCard = (holder) =>
  identity(
    holder,
    holder.discharged
      ? `This record number belongs to a patient discharged ${timeText(holder.discharged)}`
      : "This record number belongs to an admitted patient",
  );

/** Shows whose a record number already is. @param {Partial<Patient>} patient */
function numberField(patient) {
  const holder = h("div", { class: "status", "aria-live": "polite" });
  /** @param {{target: HTMLInputElement}} change */
  async function oninput({ target }) {
    const mrn = target.value.trim();
    // Saving checks it again, and says so if the station cannot be reached.
    const found = await patientWithNumber(mrn).catch(() => undefined);
    if (mrn === target.value.trim())
      fill(holder, found && found.id !== patient.id && holderCard(found));
  }
  /** A scanner's Enter must not send a form that is half filled in. @param {KeyboardEvent & {target: HTMLInputElement}} event */
  function onkeydown(event) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    event.target.form?.querySelector("select")?.focus();
  }
  const input = field("Record number", "mrn", {
    value: patient.mrn,
    maxlength: 64,
    oninput,
    onkeydown,
  });
  return { input, holder };
}

/** @param {Partial<Patient>} patient */
function patientFields(patient) {
  const reset = patient.id ? "Changing it replaces the patient's own limits. " : "";
  let followsWard = !patient.id && !patient.profile;
  const profile = choice("Alarm profile", "profile", PROFILES, {
    value: patient.profile ?? wardNamed(patient.ward ?? "")?.profile,
    hint: `${reset}A profile's limits are examples, which a clinician must review.`,
    onchange: () => {
      followsWard = false;
    },
  });
  const number = numberField(patient);
  return [
    field("Name", "name", { value: patient.name, required: true, maxlength: 200 }),
    fieldRow(
      field("Date of birth", "born", { value: patient.born, type: "date", min: "1890-01-01" }),
      number.input,
    ),
    number.holder,
    ...placeFields(patient, (record) => {
      const menu = profile.querySelector("select");
      if (menu && followsWard) menu.value = record?.profile ?? "adult";
    }),
    profile,
  ];
}

/**
 * Only what was changed is sent, so that it cannot undo someone else's change to another field.
 * @param {Record<string, string>} values
 * @param {Record<string, unknown>} before
 */
function changesOf(values, before) {
  const typed = Object.entries(values).map(([name, value]) => ({
    name,
    value: value.trim() || null,
  }));
  const changed = typed.filter(({ name, value }) => value !== (before[name] ?? null));
  return Object.fromEntries(changed.map(({ name, value }) => [name, value]));
}

/** @param {Patient} patient */
const profileAsk = (patient) =>
  formDialog({
    title: "Is this the right profile?",
    body: [
      identity(patient),
      h(
        "p",
        {},
        `The ${patient.profile} profile's limits are not meant for a patient of this age. Check the date of birth too.`,
      ),
      choice("Alarm profile", "profile", PROFILES, { value: patient.profile }),
    ],
    action: "Use this profile",
    plain: true,
    submit: (values) => api.patch(`/patients/${patient.id}`, changesOf(values, patient)),
  });

/** @param {Patient} patient */
async function likeNamesShow(patient) {
  const path = `/patients?${queryOf({ ward: patient.ward, admitted: true })}`;
  /** @type {Patient[]} */
  const all = await api.list(path, "patients").catch(() => [patient]);
  const alike = all.filter((p) => p.ward === patient.ward && p.cautions?.includes("like_name"));
  return formDialog({
    title: "Patients with like names",
    body: [
      ...alike.map((each) => identity(each)),
      h("p", {}, "Tell them apart by date of birth and record number."),
    ],
    action: "Understood",
    plain: true,
    submit() {},
  });
}

/** Warns of what has just become doubtful. @param {Patient} patient @param {string[]} known */
async function cautionsWarn(patient, known = []) {
  const fresh = patient.cautions?.filter((name) => !known.includes(name));
  if (fresh?.includes("age_profile")) await profileAsk(patient);
  if (fresh?.includes("like_name")) await likeNamesShow(patient);
}

/**
 * Whether this admission takes over a discharged patient's record. Throws unless a person agrees.
 * @param {Record<string, any>} typed
 * @param {Partial<Patient>} known whom they chose to readmit, and so have agreed to
 */
async function readmissionAsk(typed, known) {
  const before = await patientWithNumber(typed.mrn);
  const contradicted = typed.born && before?.born && typed.born !== before.born;
  // The station refuses the number of an admitted patient, or of one born on another day.
  if (!before?.discharged || contradicted) return false;
  if (typed.mrn === known.mrn && typed.name === known.name) return true;
  const renamed = typed.name === before.name ? "" : `, which is renamed “${typed.name}”`;
  const same = await formDialog({
    title: "Is this the same person?",
    body: [
      holderCard(before),
      identity(/** @type {Patient} */ (typed), "You are admitting"),
      h("p", {}, `If so, this stay joins that record${renamed}.`),
    ],
    action: "Yes, readmit",
    danger: true,
    submit() {},
  });
  if (!same) throw new Error("Nobody was admitted. Check the record number.");
  return true;
}

/** @param {string} title @param {Partial<Patient>} known */
async function admissionAsk(title, known) {
  const patient = await formDialog({
    title,
    body: patientFields({ ward: view.ward, ...known }),
    action: "Admit",
    async submit(values) {
      const typed = changesOf(values, {});
      return api.post("/patients", { ...typed, readmit: await readmissionAsk(typed, known) });
    },
  });
  if (!patient) return;
  toast(`${patient.name} is admitted.`);
  await cautionsWarn(patient);
}

export const patientAdmit = () => admissionAsk("Admit a patient", {});

/** The record number joins the new stay to their history. @param {Patient} patient */
export const patientReadmit = ({ name, born, mrn, profile }) =>
  admissionAsk("Readmit this patient", { name, born, mrn, profile });

/** @param {Patient} patient */
export async function patientEdit(patient) {
  const saved = await formDialog({
    title: "Move or edit",
    body: patientFields(patient),
    action: "Save",
    submit: (values) => api.patch(`/patients/${patient.id}`, changesOf(values, patient)),
  });
  if (!saved) return;
  toast(`Changes to ${saved.name} are saved.`);
  await cautionsWarn(saved, patient.cautions);
}

/** @param {Patient} patient */
export async function patientDischarge(patient) {
  const open = [...ward.alarms.values()].filter((alarm) => alarm.patient === patient.id);
  const titles = open.map((alarm) => alarm.title).join(", ");
  const done = await formDialog({
    title: "Discharge this patient?",
    body: [
      identity(patient),
      titles && h("p", { class: "problem" }, `These open alarms will close: ${titles}.`),
      h("p", {}, "Monitoring ends, and their cuffs become free. Their readings are kept."),
    ],
    action: "Discharge",
    danger: true,
    submit: () => api.post(`/patients/${patient.id}/discharge`),
  });
  if (done) toast(`${patient.name} is discharged.`);
}
