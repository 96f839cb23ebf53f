// The dialogs that add, change and remove users and tokens.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field } from "../../ui/form.js";

/** @typedef {{id: number, name: string, role: string, created: string}} Account */

const ROLES = [
  ["viewer", "Viewer: sees, and changes nothing"],
  ["nurse", "Nurse: runs the ward"],
  ["admin", "Administrator: also manages access"],
];

const nameField = () => field("Name", "name", { required: true, maxlength: 64 });
const roleField = (value = "nurse") => choice("Role", "role", ROLES, { value });

/** @param {boolean} required */
const passwordField = (required) =>
  field(required ? "Password" : "New password", "password", {
    type: "password",
    autocomplete: "new-password",
    minlength: 10,
    required,
    hint: `At least 10 characters.${required ? "" : " Leave it empty to keep the old one."}`,
  });

export const userAdd = () =>
  formDialog({
    title: "Add a user",
    body: [nameField(), roleField(), passwordField(true)],
    action: "Add",
    submit: (values) => api.post("/users", values),
  });

/** @param {Account} user */
export const userEdit = ({ id, name, role }) =>
  formDialog({
    title: `Change ${name}`,
    body: [roleField(role), passwordField(false), h("p", {}, "This signs them out everywhere.")],
    action: "Save",
    submit: (values) =>
      api.patch(`/users/${id}`, { ...values, password: values.password || undefined }),
  });

export async function tokenAdd() {
  const made = await formDialog({
    title: "Add a token",
    body: [nameField(), roleField("viewer")],
    action: "Add",
    submit: (values) => api.post("/tokens", values),
  });
  if (!made) return;
  const hint = "Copy it now: it cannot be shown again.";
  await formDialog({
    title: `The token of ${made.name}`,
    body: [field("Token", "token", { value: made.token, readonly: true, hint })],
    action: "Done",
    plain: true,
    submit() {},
  });
}

/**
 * @param {"users" | "tokens"} kind
 * @param {Account} account
 */
export const accountRemove = (kind, { id, name }) =>
  formDialog({
    title: `Remove ${name}?`,
    body: [h("p", {}, "Every screen that is signed in with it stops at once.")],
    action: "Remove",
    danger: true,
    submit: () => api.delete(`/${kind}/${id}`),
  });
