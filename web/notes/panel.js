// A patient's notes, newest first, under a box for the next.
import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { momentText } from "../lib/time.js";
import { ward, wardSubscribe } from "../live/ward.js";
import { may } from "../shell/session.js";
import { formDialog } from "../ui/dialog.js";
import { field, form } from "../ui/form.js";
import { poll } from "../ui/poll.js";
import { steadyList } from "../ui/steady.js";
import { rowButton } from "../ui/table.js";
import { noteDraw, noteField } from "./note.js";

/** @import { Note } from "./note.js" */

const SHOWN_AT_FIRST = 5;
const SHOWN_MORE = 50;

/** @param {Note} note */
function noteVoid(note) {
  const hint = "It stays on the record, struck through, and leaves the handover.";
  return formDialog({
    title: "Void this note?",
    body: [noteDraw(note, momentText), field("Reason", "reason", { required: true, hint })],
    action: "Void",
    danger: true,
    submit: ({ reason }) => api.post(`/notes/${note.id}/void`, { reason }),
  });
}

/**
 * @param {string} path
 * @param {() => unknown} saved
 */
function noteForm(path, saved) {
  const element = form({
    body: [noteField("New note")],
    action: "Save note",
    submit: ({ text }) => api.post(path, { text }),
    done() {
      element.reset();
      saved();
    },
  });
  element.classList.add("off-paper");
  return element;
}

/**
 * The element's `loaded` settles with the first answer, for a page that is about to be printed.
 * @param {number} patientId
 * @param {AbortSignal} signal
 */
export function notesPanel(patientId, signal) {
  const path = `/patients/${patientId}/notes`;
  let most = SHOWN_AT_FIRST;
  const status = h("div", { class: "status" });
  const list = h("ol", { "aria-label": "Notes, newest first" });
  const none = h("p", { class: "hint", hidden: true }, "No notes yet.");
  const more = h("button", { class: "small", hidden: true, onclick: moreShow }, "Older notes");
  const leftOut = h("p", { class: "hint on-paper", hidden: true }, "Older notes are left out.");
  const writing = may("nurse") && noteForm(path, () => refresh());
  const showNotes = steadyList(list, (/** @type {Note} */ note) => {
    const subject = `note of ${momentText(note.time)}`;
    const strike = rowButton("Void", subject, () => noteVoid(note).then(refresh));
    return h("li", {}, noteDraw(note, momentText), may("nurse") && !note.voided && strike);
  });

  function moreShow() {
    most += SHOWN_MORE;
    refresh();
  }

  /** @param {Note[]} notes one more than is shown, if there are more */
  function show(notes) {
    showNotes(notes.slice(0, most));
    list.hidden = !notes.length;
    none.hidden = !list.hidden;
    more.hidden = leftOut.hidden = notes.length <= most;
  }

  let latest = Promise.resolve(/** @type {Note[]} */ ([]));
  const load = () => (latest = api.list(`${path}?order=newest`, "notes", most + 1));
  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show, status, signal });
  if (writing) wardSubscribe(() => (writing.hidden = !ward.patients.has(patientId)), signal);
  const loaded = latest.then(() => {});
  // The panel shows its own failure, so nobody has to wait for this.
  loaded.catch(() => {});
  const parts = [h("h2", {}, "Notes"), writing, status, none, list, more, leftOut];
  const attributes = { class: "card stack notes", "aria-label": "Notes" };
  return Object.assign(h("section", attributes, parts), { loaded });
}
