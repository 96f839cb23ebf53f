import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import {
  assertAccessible,
  browserStart,
  live,
  screenOpen,
  shows,
  thisFile,
  Ward,
} from "./support/index.js";

const pager = createServer((_, response) => response.end())
  .listen(0, "127.0.0.1")
  .unref();
await once(pager, "listening");
const settings = `[notify.pager]\nkind = ntfy\nurl = http://127.0.0.1:${pager.address().port}/ward\n`;
const ward = await Ward.start(thisFile, { settings });
const browser = await browserStart(thisFile);

test("an administrator adds a user, who signs in by password until they are removed", async (t) => {
  const name = "<b>night nurse</b>";
  const admin = await screenOpen(t, browser, ward);
  await admin.getByRole("link", { name: "Administration" }).click();
  await admin.getByRole("button", { name: "Add a user" }).click();
  await admin.getByRole("dialog").getByLabel("Name").fill(name);
  await admin.getByLabel("Password").fill("long enough");
  await admin.keyboard.press("Enter");
  await shows(admin.getByRole("table", { name: "Audit trail" }), `${name}, nurse`);
  await admin.getByRole("button", { name: "Send a test: pager" }).click();
  await shows(admin.getByRole("table", { name: "Destinations" }), "delivered");
  await assertAccessible(admin);

  const nurse = await screenOpen(t, browser, ward, { token: null });
  await nurse.getByLabel("Name", { exact: true }).fill(name);
  await nurse.getByLabel("Password").fill("long enough");
  await nurse.keyboard.press("Enter");
  await live(nurse);
  assert.equal(await nurse.getByRole("link", { name: "Administration" }).count(), 0);

  await admin.getByRole("button", { name: `Remove: ${name}` }).click();
  await admin.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
  await nurse.getByRole("button", { name: "Sign in" }).waitFor();
});
