// How a note is shown and typed, wherever that is.
import { h, stylesheet } from "../lib/dom.js";

await stylesheet(new URL("notes.css", import.meta.url));

/**
 * @typedef {object} Note
 * @property {number} id
 * @property {number} patient
 * @property {string} time
 * @property {string} by
 * @property {string} text
 * @property {number | null} alarm
 * @property {string | null} alarm_title
 * @property {{by: string, time: string, reason: string} | null} voided
 */

const BYTES_MOST = 500;

/**
 * A box for a note, named `text`. The station counts bytes, and `maxlength` would cut off the end of
 * what is pasted without a word.
 * @param {string} label
 */
export function noteField(label) {
  const box = h("textarea", { name: "text", rows: 3, required: true, dir: "auto" });
  box.oninput = () => {
    const excess = new TextEncoder().encode(box.value).length - BYTES_MOST;
    const advice = `A note holds ${BYTES_MOST} bytes, and this is ${excess} over. Shorten it, or make it two.`;
    box.setCustomValidity(excess > 0 ? advice : box.value.trim() ? "" : "Write the note first.");
  };
  return h("div", { class: "field" }, h("label", {}, h("span", {}, label), box));
}

/**
 * Its words, and under them when and by whom.
 * @param {Note} note
 * @param {(time: string) => string} timeText
 */
export function noteDraw({ text, time, by, alarm_title, voided }, timeText) {
  const about = alarm_title ? `, acknowledging ${alarm_title}` : "";
  return h(
    "div",
    { class: "note" },
    h("p", { class: "note-text", dir: "auto" }, voided ? h("s", {}, text) : text),
    h("p", { class: "hint" }, `${timeText(time)} · ${by}${about}`),
    voided &&
      h(
        "p",
        { class: "hint" },
        `Voided ${timeText(voided.time)} by ${voided.by}: ${voided.reason}`,
      ),
  );
}
