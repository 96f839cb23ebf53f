// Offers a patient's suggested limits. What is accepted is what was shown, for whom it was shown.
import { api, queryOf } from "../lib/api.js";
import { h, stylesheet } from "../lib/dom.js";
import { instant } from "../lib/time.js";
import { ward } from "../live/ward.js";
import { may } from "../shell/session.js";
import { view } from "../shell/view.js";
import { formDialog } from "../ui/dialog.js";
import { identity } from "../ui/identity.js";
import { pressRefuse, REACTION_MS } from "../ui/steady.js";
import { toast, toastFailure } from "../ui/toast.js";
import { changeText, previewDraw } from "./preview.js";

/** @import { Alarm, Tile } from "../live/types.js" */
/** @import { Change } from "./preview.js" */

/** Counts requests, so that a slow answer never opens in the place of a later one. */
let turn = 0;

/** @type {Promise<unknown> | undefined} */
let styled;

/** @param {number} id */
async function suggestionLoad(id) {
  const path = `/patients/${id}/limits`;
  const [present, suggestion] = await Promise.all([api.get(path), api.get(`${path}/suggested`)]);
  /** @type {Change[]} */
  const changes = Object.entries(suggestion.offered ? suggestion.limits : {}).map(
    ([vital, after]) => ({ vital, before: present[vital], after }),
  );
  return { ...suggestion, changes };
}

/** A newer value may move the suggestion a little, and that alone does not outdate it. */
const isSameGround = (/** @type {Change} */ a, /** @type {Change} */ b) =>
  a.vital === b.vital &&
  JSON.stringify(a.before) === JSON.stringify(b.before) &&
  Object.keys(a.after).every((side) => side in b.after);

/** @param {number} id @param {{changes: Change[], limits: object}} shown */
async function suggestionAccept(id, shown) {
  /** @type {{changes: Change[]}} */
  const { changes } = await suggestionLoad(id);
  if (!shown.changes.every((change) => changes.some((fresh) => isSameGround(change, fresh))))
    throw new Error(
      "Nothing was changed: the patient's values or limits are no longer as shown. Close this, and look again.",
    );
  await api.patch(`/patients/${id}/limits`, shown.limits);
}

/** @param {{sounded: number, would_sound: number}} suggestion */
function outcomeText({ sounded, would_sound }) {
  const times = `${would_sound} ${would_sound === 1 ? "time" : "times"}`;
  return `Over the last day, alarms would have sounded ${times}${would_sound === sounded ? ", the same as with the present limits" : ` instead of ${sounded}`}.`;
}

/** @param {Tile} patient */
async function suggestionAsk(patient) {
  const [mine, page] = [++turn, location.hash];
  styled ??= stylesheet(new URL("limits.css", import.meta.url)).catch((error) => {
    styled = undefined;
    throw error;
  });
  const [shown] = await Promise.all([suggestionLoad(patient.id), styled]);
  const query = queryOf({ from: shown.from, order: "newest" });
  const readings = await api.list(`/patients/${patient.id}/readings?${query}`, "readings", 3000);
  if (mine !== turn || page !== location.hash || document.querySelector("dialog[open]")) return;
  /** @type {Change[]} */
  const changes = shown.changes;
  if (!changes.length) return toast(`No limits are suggested for ${patient.name} any more.`);
  const opened = performance.now();
  const accepted = await formDialog({
    title: "Suggested limits",
    body: [
      identity(ward.patients.get(patient.id) ?? patient),
      ...changes.map((change) => previewDraw(change, readings, instant(shown.from))),
      h("p", { class: "limit-outcome" }, outcomeText(shown)),
      h(
        "p",
        { class: "hint" },
        "A value between the two limits will no longer warn you. Critical limits stay as they are.",
      ),
    ],
    action: "Accept",
    submit() {
      // A click that was on its way elsewhere when this opened.
      if (performance.now() - opened < REACTION_MS)
        throw new Error("This had only just opened, so nothing was changed. Look, and try again.");
      return suggestionAccept(patient.id, shown);
    },
  });
  if (accepted) toast(`${patient.name}: ${changes.map(changeText).join("; ")}.`);
}

/** @param {Tile} patient */
const suggestionOffer = (patient) =>
  suggestionAsk(patient).catch((error) => toastFailure(error, `No preview for ${patient.name}`));

/** A wall screen names nobody, so it cannot show whose limits they are. @param {Alarm} alarm */
export const alarmHasSuggestion = ({ kind, priority, causes, patient }) =>
  kind === "clinical" &&
  priority === "medium" &&
  causes.length > 0 &&
  !!ward.patients.get(patient ?? 0)?.limits_suggested &&
  may("nurse") &&
  !view.wall;

/** For an alarm's row. @param {number} id the patient's @param {string} whose */
export function suggestionButton(id, whose) {
  /** @param {MouseEvent} click */
  function onclick(click) {
    const row = /** @type {HTMLElement} */ (click.currentTarget).closest("li");
    const patient = ward.patients.get(id);
    if (row && patient && click.detail < 2 && !pressRefuse(row, click)) suggestionOffer(patient);
  }
  const label = `Suggested limits for ${whose}`;
  const words = [h("span", {}, "Suggested"), " limits"];
  return h("button", { class: "suggest", "aria-label": label, title: label, onclick }, words);
}

/** For the limits form, whose place the preview takes. @param {Tile} patient */
export function suggestionNotice(patient) {
  if (!patient.limits_suggested) return null;
  const words = h("span", { role: "status" }, "This patient sits steadily beyond a limit.");
  /** @param {MouseEvent} click */
  function onclick(click) {
    const dialog = /** @type {HTMLElement} */ (click.currentTarget).closest("dialog");
    const inputs = [...(dialog?.querySelectorAll("input") ?? [])];
    if (inputs.some((input) => input.value !== input.defaultValue)) {
      words.textContent = "Save or cancel what you have typed first.";
      return;
    }
    dialog?.close();
    suggestionOffer(patient);
  }
  const button = h("button", { type: "button", class: "small", onclick }, "See suggested limits");
  return h("p", { class: "callout page-head" }, words, button);
}
