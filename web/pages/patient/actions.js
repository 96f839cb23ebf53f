// What a nurse does for one patient. Each dialog shows who it is.
import { api } from "../../lib/api.js";
import { VITALS } from "../../lib/vitals.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field } from "../../ui/form.js";
import { identity } from "../../ui/identity.js";
import { codeText } from "../../ui/record.js";
import { toast, toastFailure } from "../../ui/toast.js";

/** @import { Tile } from "../../live/types.js" */

const NEWS2_WHEN = [
  ["observed", "When a nurse's observations are in the score"],
  ["always", "Always, on a cuff's values too"],
  ["never", "Never"],
];
const SWITCH = [
  ["true", "On"],
  ["false", "Off"],
];
const SPELLS = {
  pause: {
    title: "Pause this patient's alarms?",
    action: "Pause",
    minutes: { value: 5, max: 15, hint: "Up to 15. The pause ends by itself." },
  },
  away: {
    title: "Mark as away?",
    action: "Mark as away",
    minutes: { value: 60, max: 720, hint: "Up to 720. No measurement is expected meanwhile." },
  },
};

/** @param {string} vital */
export const numberInput = (vital) => ({
  type: "number",
  min: 1,
  step: VITALS[vital].decimals ? 0.1 : 1,
});

/** @param {string} text */
const numberOrNull = (text) => (text ? Number(text) : null);

/** @param {string} device */
export async function measureNow(device) {
  try {
    const { taken, answer } = await api.post(`/cuffs/${encodeURIComponent(device)}/measure`);
    if (taken) toast(`Cuff ${device} is measuring.`);
    else if (answer === "no_answer")
      toastFailure("Check it at the bed.", `Cuff ${device} did not answer`);
    else toastFailure(`${codeText(answer)}.`, `Cuff ${device} did not start`);
  } catch (error) {
    toastFailure(error, `Cuff ${device} did not start`);
  }
}

/** @param {Tile} patient @param {keyof typeof SPELLS} kind */
export function spellStart(patient, kind) {
  const { minutes, ...words } = SPELLS[kind];
  return formDialog({
    ...words,
    body: [
      identity(patient),
      field("Minutes", "minutes", { type: "number", min: 1, required: true, ...minutes }),
      field("Reason", "reason", { required: kind === "away", maxlength: 500 }),
    ],
    submit: ({ minutes, reason }) =>
      api.post(`/patients/${patient.id}/${kind}`, {
        minutes: Number(minutes),
        reason: reason || undefined,
      }),
  });
}

/** @param {Tile} patient @param {keyof typeof SPELLS} kind */
export const spellEnd = (patient, kind) =>
  api.delete(`/patients/${patient.id}/${kind}`).catch(toastFailure);

/** @param {Tile} patient */
export async function monitoringEdit(patient) {
  const path = `/patients/${patient.id}`;
  const before = await api.get(`${path}/monitoring`).catch((error) => toastFailure(error));
  if (!before) return;
  const interval = { type: "number", min: 1, max: 1440, value: patient.interval_min };
  return formDialog({
    title: "Monitoring",
    body: [
      identity(patient),
      field("Minutes between measurements", "interval", {
        ...interval,
        hint: "Empty for no schedule.",
      }),
      choice("Measure again after a breach", "repeat", SWITCH, { value: `${before.repeat}` }),
      choice("Alarm on NEWS2", "news2_when", NEWS2_WHEN, { value: before.news2_when }),
    ],
    action: "Save",
    async submit(values) {
      const interval_min = numberOrNull(values.interval);
      if (interval_min !== patient.interval_min) await api.patch(path, { interval_min });
      const chosen = { repeat: values.repeat === "true", news2_when: values.news2_when };
      for (const [name, value] of Object.entries(chosen))
        if (value !== before[name]) await api.patch(`${path}/monitoring`, { [name]: value });
    },
  });
}
