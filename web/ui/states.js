// What stands in for content that is empty, on its way, or could not be had.
import { messageOf } from "../lib/api.js";
import { h } from "../lib/dom.js";

/**
 * @param {string} title
 * @param {string} advice what to do about it
 * @param {import("../lib/dom.js").Child} [action]
 */
export function empty(title, advice, action) {
  return h("div", { class: "state" }, h("strong", {}, title), h("p", {}, advice), action);
}

export function loading() {
  return h("div", { class: "state", role: "status" }, h("span", { class: "spinner" }), "Loading…");
}

/**
 * @param {unknown} error
 * @param {() => unknown} [retry]
 */
export function failed(error, retry) {
  const again = retry && h("button", { onclick: retry }, "Try again");
  return h("div", { role: "alert" }, empty("This could not be loaded", messageOf(error), again));
}
