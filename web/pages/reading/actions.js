import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { momentText } from "../../lib/time.js";
import { valuesText } from "../../lib/vitals.js";
import { formDialog } from "../../ui/dialog.js";
import { field } from "../../ui/form.js";
import { identity } from "../../ui/identity.js";

/**
 * @param {import("../review/actions.js").Reading} reading
 * @param {import("../../live/types.js").Patient} patient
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
