import { fill, h } from "../lib/dom.js";
import { wardReconnect } from "../live/ward.js";
import { formDialog } from "../ui/dialog.js";
import { field, form } from "../ui/form.js";
import { sessionStart } from "./session.js";

const fields = () => [
  field("Name", "name", { autofocus: true, autocomplete: "username" }),
  field("Password", "password", { type: "password", autocomplete: "current-password" }),
  field("Access token", "token", {
    type: "password",
    hint: "Instead of a name and password. On a new station, use the one in admin.token, in the state folder, and then add users under Administration.",
  }),
];

/** @param {Record<string, string>} values */
function submit({ name, password, token }) {
  if (token.trim()) return sessionStart({ token: token.trim() });
  if (!name || !password) throw new Error("Give your name and password, or an access token.");
  return sessionStart({ name, password });
}

/**
 * Shows the sign-in page until someone has signed in.
 * @param {HTMLElement} main
 * @param {string} problem why an earlier try failed
 */
export function signIn(main, problem) {
  document.title = "Sign in · cuffd";
  return new Promise((done) => {
    const card = h(
      "section",
      { class: "card sign-in" },
      h("img", { src: "/web/icon.svg", alt: "", width: 48, height: 48 }),
      h("h1", {}, "Sign in to cuffd"),
      form({ body: fields(), action: "Sign in", submit, done, problem }),
      h("p", { class: "hint" }, "cuffd is not a certified medical device."),
    );
    fill(main, card);
    card.querySelector("input")?.focus();
  });
}

/** Signs in without leaving the page, which would block its sound again. */
export async function signInAgain() {
  if (await formDialog({ title: "Sign in again", body: fields(), action: "Sign in", submit }))
    wardReconnect();
}
