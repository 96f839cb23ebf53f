import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, browserStart, live, screenOpen, shows, Ward } from "./support/index.js";

test("a user changes their password, and their board stays live", async (t) => {
  const [ward, browser] = [await Ward.start(t), await browserStart(t)];
  const login = { name: "night nurse", password: "the first phrase" };
  await ward.api.post("/users", { ...login, role: "nurse" });
  const page = await screenOpen(t, browser, ward, { token: null });
  await page.getByLabel("Name", { exact: true }).fill(login.name);
  await page.getByLabel("Password").fill(login.password);
  await page.keyboard.press("Enter");
  await live(page);

  await page.getByRole("button", { name: "Change your password" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Current password").fill(login.password);
  await dialog.getByLabel("New password").fill("the second phrase");
  await dialog.getByLabel("Repeat it").fill("a slip");
  await page.keyboard.press("Enter");
  await shows(dialog, "differ");
  await assertAccessible(page);
  await dialog.getByLabel("Repeat it").fill("the second phrase");
  await page.keyboard.press("Enter");
  await shows(page.locator("body"), "Your password has been changed");

  const signIn = (password) => ward.api.as().request("POST", "/session", { ...login, password });
  assert.equal((await signIn("the second phrase")).status, 200);
  await ward.admit({ name: "Simulated Ann" });
  await shows(page.locator("main"), "Simulated Ann");
});
