// The period that the page shows. It follows the present unless it has been moved from it. For a
// discharged patient, the end of their stay takes the present's place.
import { h } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { DAY, HOUR, instant, MINUTE, now } from "../../lib/time.js";

/** @import { Patient } from "../../live/types.js" */

/** @type {[string, number][]} */
const SPANS = [
  ["1 h", HOUR],
  ["8 h", 8 * HOUR],
  ["24 h", DAY],
  ["7 d", 7 * DAY],
  ["30 d", 30 * DAY],
  ["1 y", 365 * DAY],
  ["10 y", 3653 * DAY],
];
const SHORTEST = 10 * MINUTE;
const LONGEST = 3653 * DAY;

/** A day; or for a stay that is over, enough to hold it. @param {Patient} patient */
function spanAtFirst({ admitted, discharged }) {
  const stay = discharged ? instant(discharged) - instant(admitted) : 0;
  return SPANS.find(([, length]) => length >= Math.max(DAY, stay))?.[1] ?? LONGEST;
}

/** @param {() => Patient} patientOf @param {() => unknown} changed */
export function periodPicker(patientOf, changed) {
  const latest = () => instant(patientOf().discharged ?? now());
  const element = h("div", { class: "period actions", role: "group", "aria-label": "Period" });
  let span = spanAtFirst(patientOf());
  /** @type {number | null} */
  let end = null;

  /** @param {number} length @param {number} until */
  function set(length, until) {
    span = Math.min(LONGEST, Math.max(SHORTEST, length));
    end = until < latest() - span / 100 ? until : null;
    draw();
    changed();
  }

  /** @type {(text: string, label: string, scale: number, shift: number) => HTMLElement} */
  function mover(text, label, scale, shift) {
    const onclick = () => set(span * scale, (end ?? latest()) + span * shift);
    return h("button", { class: "small", "aria-label": label, title: label, onclick }, text);
  }

  function draw() {
    const presets = SPANS.map(([text, length]) => {
      const pressed = `${length === span && end === null}`;
      const onclick = () => set(length, latest());
      return h("button", { class: "small", "aria-pressed": pressed, onclick }, text);
    });
    redraw(element, [
      ...presets,
      mover("‹", "Earlier", 1, -0.5),
      mover("−", "Zoom out", 2, 0.5),
      mover("+", "Zoom in", 0.5, end === null ? 0 : -0.25),
      mover("›", "Later", 1, 0.5),
    ]);
  }

  draw();
  return {
    element,
    /** @param {number} from @param {number} to */
    zoom: (from, to) => set(to - from, to),
    /** While following, `query` ends a little ahead, as a cuff's clock may be. */
    get() {
      const to = end ?? latest();
      const iso = (/** @type {number} */ time) => new Date(time).toISOString();
      const query = `from=${iso(to - span)}&to=${iso(end ?? to + Math.min(span / 10, 5 * MINUTE))}`;
      return { from: to - span, to, query };
    },
  };
}
