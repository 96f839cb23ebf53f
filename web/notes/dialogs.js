// Writing a note away from the patient's page. Each dialog says whose it will be.
import { MARKS, patientOf } from "../alarms/rules.js";
import { ApiError, api } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { ward } from "../live/ward.js";
import { view } from "../shell/view.js";
import { formDialog } from "../ui/dialog.js";
import { identity, placeText } from "../ui/identity.js";
import { noteField } from "./note.js";

/** @import { Alarm, Patient } from "../live/types.js" */

/** @param {Patient} patient */
export const noteAsk = (patient) =>
  formDialog({
    title: "Add a note",
    body: [identity(patient), noteField("Note")],
    action: "Save note",
    submit: ({ text }) => api.post(`/patients/${patient.id}/notes`, { text }),
  });

/**
 * It acknowledges the alarm as the dialog shows it. If that has worsened during the typing, the
 * station refuses; the dialog then shows what it has become, and keeps the note.
 * @param {Alarm} alarm
 */
export function acknowledgementAsk(alarm) {
  const patient = patientOf(alarm);
  const words = h("p");
  let seen = alarm;

  /** @param {Alarm} next */
  function show(next) {
    seen = next;
    const { priority, title, message } = seen;
    const tag = h("b", { class: "tag", "data-priority": priority }, `${MARKS[priority]} ${title}`);
    fill(words, tag, " ", message);
  }

  /** @param {Record<string, string>} values */
  async function submit({ text }) {
    try {
      await api.post(`/alarms/${alarm.id}/ack`, { revision: seen.revision, note: text });
    } catch (error) {
      if (error instanceof ApiError && error.status === 409)
        show(ward.alarms.get(alarm.id) ?? seen);
      throw error;
    }
  }

  show(alarm);
  const whose = patient && (view.wall ? h("b", {}, placeText(patient)) : identity(patient));
  const body = [whose, words, noteField("Note")];
  return formDialog({ title: "Acknowledge with a note", body, action: "Acknowledge", submit });
}
