// Finding and working the controls that pages share.
import { gone } from "./checks.js";

export const button = (page, name) => page.getByRole("button", { name, exact: true }).last();
export const rows = (page, name) => page.getByRole("table", { name }).locator("tbody tr");
export const figure = (page, label) =>
  page.locator(".figures div").filter({ hasText: label }).locator("dd");

/** Opens a dialog, fills it in by its labels, and sends it. */
export async function act(page, opener, values, action = "Save") {
  await button(page, opener).click();
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(values)) {
    if (value.label) await dialog.getByLabel(label).selectOption(value);
    else await dialog.getByLabel(label, { exact: true }).fill(value);
  }
  await button(dialog, action).click();
  await gone(dialog);
}
