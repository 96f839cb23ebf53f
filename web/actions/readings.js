// What a nurse can do with a reading: assign or dismiss one that waits for review, or void one.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { momentText, timeText } from "../lib/time.js";
import { valuesText } from "../lib/vitals.js";
import { formDialog } from "../ui/dialog.js";
import { field } from "../ui/form.js";
import { identity, patientChoice } from "../ui/identity.js";
import { toast } from "../ui/toast.js";

/** @typedef {{id: number, time: string, device: string | null} & Record<string, any>} Reading */

/** @param {Reading} reading */
export const originText = ({ device, time }) => `${device ?? "No cuff"}, ${timeText(time)}`;

/** @param {Reading} reading */
function summary(reading) {
  return h(
    "p",
    { class: "identity" },
    h("strong", {}, valuesText(reading) || "No values"),
    h("span", {}, originText(reading), reading.mrn && ` · wristband ${reading.mrn}`),
  );
}

/** @param {Reading} reading @param {import("../live/types.js").Patient} [owner] who has it now */
export async function readingAssign(reading, owner) {
  const advice = "Assign it only if you are sure. It goes on their chart and may raise an alarm.";
  const done = await formDialog({
    title: "Whose reading is this?",
    body: [
      summary(reading),
      owner && identity(owner, "Take it from"),
      patientChoice(),
      h("p", {}, advice),
    ],
    action: "Assign",
    submit: ({ patient }) =>
      api.post(`/readings/${reading.id}/assign`, {
        patient: Number(patient),
        expected_patient: owner?.id ?? null,
      }),
  });
  if (done) toast("The reading is on the patient's chart.");
  return done;
}

/** @param {Reading} reading */
export function readingDismiss(reading) {
  const hint = "The reading is kept, but leaves this list.";
  return formDialog({
    title: "Dismiss this reading?",
    body: [summary(reading), field("Reason (optional)", "reason", { maxlength: 500, hint })],
    action: "Dismiss",
    submit: ({ reason }) => api.post(`/readings/${reading.id}/dismiss`, reason ? { reason } : {}),
  });
}

/**
 * @param {Reading} reading
 * @param {import("../live/types.js").Patient} patient
 */
export function readingVoid(reading, patient) {
  const hint = "It is kept with your name, but leaves the trend and the statistics.";
  return formDialog({
    title: "Void this reading?",
    body: [
      identity(patient),
      h("p", {}, h("b", {}, valuesText(reading)), ` at ${momentText(reading.time)}`),
      field("Reason", "reason", { required: true, maxlength: 500, hint }),
    ],
    action: "Void",
    danger: true,
    submit: ({ reason }) =>
      api.post(`/readings/${reading.id}/void`, { reason, expected_patient: patient.id }),
  });
}
