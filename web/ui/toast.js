// Short messages about what an action did. News gives way to the next; each failure stays until it
// is closed.
import { messageOf } from "../lib/api.js";
import { h } from "../lib/dom.js";

const SHOWN_MS = 5000;

const stack = h("div", { class: "toasts" });

/** @param {HTMLElement} element */
function present(element) {
  if (!stack.isConnected) document.body.append(stack);
  stack.append(element);
  stack.scrollTop = stack.scrollHeight;
}

/** @param {string} text */
export function toast(text) {
  const element = h("div", { class: "toast", role: "status" }, text);
  stack.querySelector('[role="status"]')?.remove();
  present(element);
  setTimeout(() => element.remove(), SHOWN_MS);
}

/** Takes back the failures that a later try has put right. @param {string} subject */
export function toastWithdraw(subject) {
  for (const element of stack.querySelectorAll(".failure"))
    if (element.getAttribute("data-subject") === subject) element.remove();
}

/**
 * @param {unknown} error
 * @param {string} [outcome]
 * @param {string} [subject] a later failure with the same subject takes this one's place
 */
export function toastFailure(
  error,
  outcome = "That did not work",
  subject = `${outcome} ${messageOf(error)}`,
) {
  const close = h("button", { class: "small", onclick: () => element.remove() }, "Close");
  const words = h("p", {}, h("strong", {}, `${outcome}. `), messageOf(error));
  const attributes = { class: "toast failure", role: "alert", "data-subject": subject };
  /** @type {HTMLElement} */
  const element = h("div", attributes, words, close);
  toastWithdraw(subject);
  present(element);
}
