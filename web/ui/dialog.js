import { h } from "../lib/dom.js";
import { form } from "./form.js";
import { toast, toastFailure } from "./toast.js";

/**
 * Asks in a modal dialog. Resolves to what `submit` returned (true, if nothing), or to null if it was
 * cancelled. It can always be closed, since alarms wait behind it; what was already sent then still
 * resolves it, or fails in a toast.
 * @param {import("./form.js").FormOptions & {title: string, plain?: boolean}} options `plain` has no Cancel
 * @returns {Promise<any>}
 */
export function formDialog({ title, plain, submit, ...options }) {
  return new Promise((resolve) => {
    let sending = false;

    function cancel() {
      if (!dialog.isConnected) return;
      remove();
      if (sending) toast("That had already been sent, and closing does not take it back.");
      else resolve(null);
    }

    function remove() {
      dialog.close();
      dialog.remove();
    }

    /** @param {Record<string, string>} values */
    async function send(values) {
      sending = true;
      try {
        resolve((await submit(values)) ?? true);
        remove();
      } catch (error) {
        if (dialog.open) throw error;
        toastFailure(error, `Not done: ${title.replace(/\?$/, "")}`);
        resolve(null);
      } finally {
        sending = false;
      }
    }

    const content = form({ ...options, submit: send, cancel: plain ? undefined : cancel });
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
