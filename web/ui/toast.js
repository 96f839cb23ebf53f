// One short message at a time about what an action did. A failure stays until it is closed.
import { messageOf } from "../lib/api.js";
import { h } from "../lib/dom.js";

const SHOWN_MS = 5000;

/** @param {HTMLElement} element */
function present(element) {
  document.querySelector(".toast")?.remove();
  document.body.append(element);
}

/** @param {string} text */
export function toast(text) {
  const element = h("div", { class: "toast", role: "status" }, text);
  present(element);
  setTimeout(() => element.remove(), SHOWN_MS);
}

/**
 * @param {unknown} error
 * @param {string} [outcome]
 */
export function toastFailure(error, outcome = "That did not work") {
  const close = h("button", { class: "small", onclick: () => element.remove() }, "Close");
  const words = h("p", {}, h("strong", {}, `${outcome}. `), messageOf(error));
  /** @type {HTMLElement} */
  const element = h("div", { class: "toast failure", role: "alert" }, words, close);
  present(element);
}
