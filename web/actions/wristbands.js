// A scanner is a keyboard that types a wristband's record number, and then Enter.
import { api, queryOf } from "../lib/api.js";
import { patientLink, view } from "../shell/view.js";
import { toast, toastFailure, toastWithdraw } from "../ui/toast.js";

/** @import { Patient } from "../live/types.js" */

/** Long, since a scan that was cut in two could end in someone else's number. */
const PAUSE_MS = 2000;
const SUBJECT = "wristband";

/** Whoever has that very number, admitted or not. @param {string} mrn @returns {Promise<Patient | undefined>} */
export const patientWithNumber = async (mrn) =>
  mrn ? (await api.get(`/patients?${queryOf({ mrn })}`)).patients[0] : undefined;

/** @param {HTMLSelectElement} menu @param {Patient | undefined} patient */
function menuSet(menu, patient) {
  menu.value = `${patient?.id}`;
  const found = !!menu.value;
  if (!found) menu.value = "";
  menu.dispatchEvent(new Event("change"));
  menu.setCustomValidity(found ? "" : "Nobody in this list has that wristband.");
  if (!found) menu.reportValidity();
}

/** @param {string} mrn */
async function scanFollow(mrn) {
  const dialog = [...document.querySelectorAll("dialog")].at(-1);
  const menu = dialog?.querySelector('select[name="patient"]');
  if (dialog && !menu) return;
  toastWithdraw(SUBJECT);
  // Whoever was chosen before must not pass for the one who was scanned.
  if (menu instanceof HTMLSelectElement) menu.value = "";
  const patient = await patientWithNumber(mrn);
  if (menu instanceof HTMLSelectElement) return menuSet(menu, patient);
  if (!patient) throw new Error(`Nobody has the record number ${mrn}.`);
  location.hash = patientLink(patient.id);
  toast(`That wristband is ${patient.name}'s${patient.discharged ? ", who is discharged" : ""}.`);
}

/**
 * Outside a field, a scan opens its patient's page, or chooses them in a dialog that asks for one.
 * Its Enter never presses the button that has the focus, which may acknowledge or discharge.
 */
export function wristbandsListen() {
  let typed = "";
  let last = 0;

  /** @param {KeyboardEvent} event */
  function keyTake(event) {
    const { key, target, timeStamp } = event;
    const inField =
      target instanceof Element &&
      target.matches('input, textarea, form select:not([name="patient"])');
    const isShortcut =
      (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (inField || key === "Tab" || timeStamp - last > PAUSE_MS) typed = "";
    const belongs = key === "Enter" || key === " " ? typed : key?.length === 1;
    if (inField || isShortcut || !belongs) return;
    event.preventDefault();
    last = timeStamp;
    typed += key === "Enter" ? "" : key;
    if (key !== "Enter") return;
    // A wall shows no names.
    if (!view.wall)
      scanFollow(typed.trim()).catch((error) =>
        toastFailure(error, "No patient was found", SUBJECT),
      );
    typed = "";
  }

  addEventListener("keydown", keyTake, true);
}
