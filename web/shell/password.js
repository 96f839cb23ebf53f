import { api } from "../lib/api.js";
import { wardReconnect } from "../live/ward.js";
import { formDialog } from "../ui/dialog.js";
import { field } from "../ui/form.js";
import { toast } from "../ui/toast.js";

/** @param {Record<string, string>} values */
function submit({ current, password, again }) {
  if (password !== again) throw new Error("The two new passwords differ.");
  return api.post("/session/password", { current, password });
}

export async function passwordChange() {
  const secret = { type: "password", required: true, autocomplete: "new-password" };
  const body = [
    field("Current password", "current", { ...secret, autocomplete: "current-password" }),
    field("New password", "password", {
      ...secret,
      minlength: 10,
      hint: "At least 10 characters. Your other screens will be signed out.",
    }),
    field("Repeat it", "again", secret),
  ];
  if (!(await formDialog({ title: "Change your password", body, action: "Change", submit })))
    return;
  // The open stream belongs to the session that has just ended.
  wardReconnect();
  toast("Your password has been changed.");
}
