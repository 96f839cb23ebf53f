import { fill, h } from "../lib/dom.js";
import { wardReconnect } from "../live/ward.js";
import { formDialog } from "../ui/dialog.js";
import { field, form } from "../ui/form.js";
import { sessionStart } from "./session.js";

const fields = () => [
  field("Access token", "token", {
    type: "password",
    required: true,
    autofocus: true,
    hint: "Ask your administrator. The first token is in admin.token, in the station's state folder.",
  }),
];

/** @param {Record<string, string>} values */
const submit = (values) => sessionStart({ token: values.token.trim() });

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
