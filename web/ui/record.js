// What the pages about one patient or reading share: rows of figures, and their printed form.
import { h, stylesheet } from "../lib/dom.js";
import { momentText, now, zone } from "../lib/time.js";
import { session } from "../shell/session.js";
import { detailsText } from "./identity.js";

await stylesheet(new URL("../styles/record.css", import.meta.url));

/** @import { Child } from "../lib/dom.js" */
/** @typedef {[label: string, value: Child, note?: Child]} Figure */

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

/**
 * Remarks to type before printing, and who printed it. Names the patient at the foot of every sheet.
 * @param {() => import("../live/types.js").Patient | null} patientOf
 * @param {AbortSignal} signal
 * @param {string} [given] the remarks to begin with
 */
export function remarks(patientOf, signal, given) {
  const typed = h("textarea", { rows: 2, maxlength: 2000 }, given);
  const [text, stamp] = [h("p"), h("p", { class: "hint" })];
  const { style } = document.documentElement;
  let title = "";
  function prepare() {
    const patient = patientOf();
    const whose = patient ? `${patient.name} · ${detailsText(patient)}` : "No patient";
    text.textContent = typed.value;
    stamp.textContent = `Printed by ${session.name}, ${momentText(now())}. Times are in ${zone()}. cuffd is not a certified medical device.`;
    style.setProperty("--sheet-name", `"${CSS.escape(whose)}"`);
    // Browsers that know no margin boxes put the title on every sheet.
    [title, document.title] = [document.title, whose];
  }
  function restore() {
    style.removeProperty("--sheet-name");
    document.title = title;
  }
  addEventListener("beforeprint", prepare, { signal });
  addEventListener("afterprint", restore, { signal });
  const label = h("label", {}, h("span", {}, "Remarks to print (they are not saved)"), typed);
  const element = h(
    "section",
    { class: "remarks" },
    h("div", { class: "field" }, label),
    h("div", { class: "on-paper" }, h("h2", {}, "Remarks"), text, stamp),
  );
  return { element, text: () => typed.value };
}
