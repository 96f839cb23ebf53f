// What the pages about one patient or reading share: rows of figures, and their printed form.
import { h, stylesheet } from "../lib/dom.js";
import { clockText, dateText, now, zone } from "../lib/time.js";
import { session } from "../shell/session.js";

await stylesheet(new URL("../styles/record.css", import.meta.url));

/** @import { Child } from "../lib/dom.js" */
/** @typedef {[label: string, value: Child, note?: Child]} Figure */

/** Paper has no "today". @param {import("../lib/time.js").Time} time */
export const momentText = (time) => `${dateText(time)} ${clockText(time)}`;

/** "Loose cuff", from "loose_cuff". @param {string} code */
export const codeText = (code) => code.replaceAll("_", " ").replace(/^./, (c) => c.toUpperCase());

/**
 * Labelled figures in a row. One with no value is left out.
 * @param {Figure[]} all
 * @param {string} [kind] "lead" makes the first large
 */
export function figures(all, kind = "") {
  const shown = all
    .filter(([, value]) => value || value === 0)
    .map(([label, value, note]) =>
      h(
        "div",
        {},
        h("dt", {}, label),
        h("dd", {}, value),
        note && h("dd", { class: "hint" }, note),
      ),
    );
  return h("dl", { class: `figures ${kind}` }, shown);
}

/** @param {string} title @param {Child} text */
export const callout = (title, text) =>
  h("p", { class: "callout" }, h("strong", {}, `${title}. `), text);

/** @param {string} title @param {Child[]} rest */
export const sectionHead = (title, ...rest) =>
  h("div", { class: "section-head" }, h("h2", {}, title), rest);

export const printButton = () => h("button", { onclick: () => print() }, "Print");

/**
 * Remarks to type before printing, and who printed it. Puts `whose()` at the foot of every sheet.
 * @param {() => string} whose
 * @param {AbortSignal} signal
 */
export function remarks(whose, signal) {
  const typed = h("textarea", { rows: 2, maxlength: 2000 });
  const [text, stamp] = [h("p"), h("p", { class: "hint" })];
  const { style } = document.documentElement;
  function prepare() {
    text.textContent = typed.value;
    stamp.textContent = `Printed by ${session.name}, ${momentText(now())}. Times are in ${zone()}. cuffd is not a certified medical device.`;
    style.setProperty("--sheet-name", `"${CSS.escape(whose())}"`);
  }
  addEventListener("beforeprint", prepare, { signal });
  addEventListener("afterprint", () => style.removeProperty("--sheet-name"), { signal });
  const label = h("label", {}, h("span", {}, "Remarks to print (they are not saved)"), typed);
  return h(
    "section",
    { class: "remarks" },
    h("div", { class: "field" }, label),
    h("div", { class: "on-paper" }, h("h2", {}, "Remarks"), text, stamp),
  );
}
