// Putting cuffs on patients and taking them off. A cuff leaves one patient for another only after
// both have been shown by name and date of birth.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { formDialog } from "../ui/dialog.js";
import { field } from "../ui/form.js";
import { identity, patientChoice } from "../ui/identity.js";
import { toast, toastFailure } from "../ui/toast.js";

/** @import { Cuff, Patient } from "../live/types.js" */
/** @typedef {Cuff & {patient: number | null, from: string | null}} ListedCuff */

/** @returns {Promise<ListedCuff[]>} */
export const cuffsLoad = () => api.list("/cuffs", "cuffs");

/** @param {string} device */
const wearerOf = async (device) => (await cuffsLoad()).find((c) => c.device === device)?.patient;

/**
 * @param {string} device
 * @param {Patient} from
 * @param {Patient} to
 */
function moveAsk(device, from, to) {
  return formDialog({
    title: `Move cuff ${device} to another patient?`,
    body: [
      identity(from, "Take it from"),
      identity(to, "Put it on"),
      h("p", {}, "Check both wristbands. From now on its readings go to the second patient."),
    ],
    action: "Move the cuff",
    danger: true,
    submit: () =>
      api.post(`/patients/${to.id}/cuffs`, { device, move: true, expected_patient: from.id }),
  });
}

/**
 * @param {string} device
 * @param {number} id the patient's
 */
async function cuffAssign(device, id) {
  const [wearer, patient] = await Promise.all([wearerOf(device), api.get(`/patients/${id}`)]);
  if (!wearer) await api.post(`/patients/${id}/cuffs`, { device });
  else if (wearer !== id && !(await moveAsk(device, await api.get(`/patients/${wearer}`), patient)))
    return;
  toast(`Cuff ${device} is on ${patient.name}.`);
}

/** @param {Patient} patient */
export async function cuffChooseFor(patient) {
  const free = h("datalist", { id: "free-cuffs" });
  cuffsLoad().then((cuffs) => {
    free.append(...cuffs.filter((c) => !c.patient).map((c) => h("option", { value: c.device })));
  }, toastFailure);
  const hint = "Choose a free cuff, or type or scan the id on its label.";
  await formDialog({
    title: "Assign a cuff",
    body: [
      identity(patient),
      field("Cuff", "device", { required: true, maxlength: 64, list: free.id, hint }),
      free,
    ],
    action: "Assign",
    submit: ({ device }) => cuffAssign(device.trim(), patient.id),
  });
}

/** @param {string} device */
export function patientChooseFor(device) {
  return formDialog({
    title: `Who wears cuff ${device}?`,
    body: [patientChoice()],
    action: "Assign",
    submit: ({ patient }) => cuffAssign(device, Number(patient)),
  });
}

/**
 * @param {string} device
 * @param {Patient} patient
 */
export function cuffTakeOff(device, patient) {
  return formDialog({
    title: `Take cuff ${device} off?`,
    body: [identity(patient), h("p", {}, "Its readings will no longer go to this patient.")],
    action: "Take off",
    danger: true,
    submit: () => api.delete(`/patients/${patient.id}/cuffs/${encodeURIComponent(device)}`),
  });
}
