// Changing a patient's limits. Turning one off asks first.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { VITALS, valueText } from "../lib/vitals.js";
import { suggestionNotice } from "../limits/suggested.js";
import { formDialog } from "../ui/dialog.js";
import { identity } from "../ui/identity.js";
import { codeText } from "../ui/record.js";
import { toastFailure } from "../ui/toast.js";

/** @import { Limits, Tile } from "../live/types.js" */
/** @typedef {{vital: string, limit: keyof Limits}} Cell */

/** @type {(keyof Limits)[]} */
const LIMITS = ["critical_low", "low", "high", "critical_high"];
const CELLS = Object.keys(VITALS).flatMap((vital) => LIMITS.map((limit) => ({ vital, limit })));

/** @param {Cell} cell */
const cellName = ({ vital, limit }) => `${VITALS[vital].label} ${limit.replace("_", " ")}`;

/** @param {Tile} patient @param {(Cell & {was: number})[]} cells */
function turningOffAsk(patient, cells) {
  const list = cells.map((cell) => `${cellName(cell)} (${valueText(cell.vital, cell.was)})`);
  return formDialog({
    title: cells.length > 1 ? "Turn these limits off?" : "Turn this limit off?",
    body: [
      identity(patient),
      h("p", { class: "problem" }, list.join(", ")),
      h("p", {}, "A limit that is off raises no alarm, however far past it a value goes."),
    ],
    action: "Turn off",
    danger: true,
    submit() {},
  });
}

/**
 * Only what was changed is sent, so that it cannot undo someone else's change.
 * @param {Tile} patient
 * @param {Record<string, string>} values
 */
async function limitsSave(patient, values) {
  /** @type {Record<string, object>} */
  const changes = {};
  const off = [];
  for (const { vital, limit } of CELLS) {
    const text = values[`${vital}.${limit}`];
    const [was, value] = [patient.limits[vital][limit], text ? Number(text) : null];
    if (value !== was) changes[vital] = { ...changes[vital], [limit]: value };
    if (value === null && was !== null) off.push({ vital, limit, was });
  }
  if (off.length && !(await turningOffAsk(patient, off))) throw new Error("Nothing was saved.");
  return api.patch(`/patients/${patient.id}/limits`, changes);
}

/** @param {Tile} patient */
async function resetAsk(patient) {
  const { profiles } = await api.get("/profiles");
  /** @type {(vital: string, value: number | null) => string} */
  const text = (vital, value) => (value === null ? "off" : valueText(vital, value));
  const changes = CELLS.flatMap(({ vital, limit }) => {
    const [own, usual] = [patient.limits, profiles[patient.profile]].map((l) => l[vital][limit]);
    const words = `${cellName({ vital, limit })} from ${text(vital, own)} to ${text(vital, usual)}`;
    return own === usual ? [] : words;
  });
  return formDialog({
    title: `Put back the ${patient.profile} profile's limits?`,
    body: [identity(patient), h("p", {}, `${changes.join("; ") || "None of them differs"}.`)],
    action: "Put back",
    submit: () => api.delete(`/patients/${patient.id}/limits`),
  });
}

/** @param {Tile} patient */
export function limitsEdit(patient) {
  const rows = Object.entries(VITALS).flatMap(([vital, { label, decimals }]) => [
    h("b", {}, label),
    ...LIMITS.map((limit) =>
      h("input", {
        type: "number",
        min: 1,
        step: decimals ? 0.1 : 1,
        name: `${vital}.${limit}`,
        value: patient.limits[vital][limit],
        "aria-label": cellName({ vital, limit }),
      }),
    ),
  ]);
  const headings = ["", ...LIMITS].map((limit) => h("span", { class: "hint" }, codeText(limit)));
  const reset = h(
    "button",
    { type: "button", class: "small", onclick },
    "Use the profile's limits",
  );
  async function onclick() {
    if (await resetAsk(patient).catch(toastFailure)) reset.closest("dialog")?.close();
  }
  return formDialog({
    title: "Alarm limits",
    body: [
      identity(patient),
      suggestionNotice(patient),
      h("div", { class: "limits-grid" }, headings, rows),
      h(
        "div",
        { class: "page-head spread" },
        h("p", { class: "hint" }, "An empty box turns that limit off."),
        reset,
      ),
    ],
    action: "Save",
    submit: (values) => limitsSave(patient, values),
  });
}
