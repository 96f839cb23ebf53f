// Admitting, editing and discharging. Each asks in a dialog.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { ward, wardNames } from "../live/ward.js";
import { view } from "../shell/view.js";
import { formDialog } from "../ui/dialog.js";
import { choice, field, fieldRow } from "../ui/form.js";
import { identity } from "../ui/identity.js";
import { toast } from "../ui/toast.js";

/** @import { Patient } from "../live/types.js" */

const PROFILES = [
  ["adult", "Adult"],
  ["obstetric", "Obstetric"],
  ["paediatric", "Paediatric"],
  ["neonatal", "Neonatal"],
];

/** @param {Partial<Patient>} patient */
function patientFields(patient) {
  const wards = wardNames().map((value) => h("option", { value }));
  const reset = patient.id ? "Changing it replaces the patient's own limits. " : "";
  return [
    field("Name", "name", { value: patient.name, required: true, maxlength: 200 }),
    fieldRow(
      field("Date of birth", "born", { value: patient.born, type: "date", min: "1890-01-01" }),
      field("Record number", "mrn", { value: patient.mrn, maxlength: 64 }),
    ),
    fieldRow(
      field("Ward", "ward", { value: patient.ward, maxlength: 64, list: "wards" }),
      field("Bed", "bed", { value: patient.bed, maxlength: 32 }),
    ),
    h("datalist", { id: "wards" }, wards),
    choice("Alarm profile", "profile", PROFILES, {
      value: patient.profile,
      hint: `${reset}A profile's limits are examples, which a clinician must review.`,
    }),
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

/** @param {string} title @param {Partial<Patient>} known */
async function admissionAsk(title, known) {
  const patient = await formDialog({
    title,
    body: patientFields({ ward: view.ward, ...known }),
    action: "Admit",
    submit: (values) =>
      api.post("/patients", { ...changesOf(values, {}), readmit: values.mrn === known.mrn }),
  });
  if (patient) toast(`${patient.name} is admitted.`);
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
  if (saved) toast(`Changes to ${saved.name} are saved.`);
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
