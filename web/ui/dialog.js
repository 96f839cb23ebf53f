import { h } from "../lib/dom.js";
import { form } from "./form.js";

/**
 * Asks in a modal dialog. Resolves when it closes: to what `submit` returned (true, if nothing), or
 * to null if it was cancelled.
 * @param {import("./form.js").FormOptions & {title: string, plain?: boolean}} options `plain` has no Cancel
 * @returns {Promise<any>}
 */
export function formDialog({ title, plain, ...options }) {
  return new Promise((resolve) => {
    /** @param {unknown} result */
    function finish(result) {
      dialog.close();
      dialog.remove();
      resolve(result);
    }
    const cancel = () => finish(null);
    const content = form({
      ...options,
      cancel: plain ? undefined : cancel,
      done: (result) => finish(result ?? true),
    });
    const dialog = h(
      "dialog",
      { "aria-label": title, onclose: cancel },
      h("h2", {}, title),
      content,
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}
