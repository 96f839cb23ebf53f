import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { ack, scriptedRecord } from "../system/support/sinks.js";
import {
  act,
  assertAccessible,
  assertFields,
  browserStart,
  button,
  DAY,
  gone,
  live,
  only,
  rows,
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
const ZONE = "Pacific/Kiritimati";
const ward = await Ward.start(thisFile, { settings, timezone: ZONE });
const browser = await browserStart(thisFile);

test("an administrator adds a user, who signs in by password until they are removed", async (t) => {
  const name = "<b>night nurse</b>";
  const admin = await screenOpen(t, browser, ward);
  await admin.getByRole("link", { name: "Administration" }).click();
  await admin.getByRole("button", { name: "Add a user" }).click();
  await admin.getByRole("dialog").getByLabel("Name").fill(name);
  await admin.getByLabel("Password").fill("long enough");
  await admin.keyboard.press("Enter");
  await shows(rows(admin, "Users"), name);
  await admin.getByRole("button", { name: "Send a test: pager" }).click();
  await shows(admin.getByRole("table", { name: "Destinations" }), "delivered");
  await assertAccessible(admin);

  await act(admin, `Change: ${name}`, { Role: { label: "Viewer: sees, and changes nothing" } });
  await shows(rows(admin, "Users"), /viewer/i);
  assertFields(only(await ward.api.list("/users")), { name, role: "viewer" });
  await button(admin, "Add a token").click();
  await admin.getByRole("dialog").getByLabel("Name").fill("wall");
  await admin.keyboard.press("Enter");
  const token = await admin.getByRole("textbox", { name: "Token" }).inputValue();
  await button(admin, "Done").click();
  await shows(rows(admin, "Tokens"), "wall");
  assertFields(await ward.api.as({ token }).get("/session"), { name: "wall", role: "viewer" });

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

test("the audit trail is read to its start, for one patient, and between the station's dates", async (t) => {
  const first = await ward.admit({ device: null, name: "Simulated first" });
  for (let i = 0; i < 110; i++) await ward.admit({ device: null });
  const page = await screenOpen(t, browser, ward, {
    path: "/#/admin?audit",
    timezoneId: "Pacific/Pago_Pago",
  });
  const entries = rows(page, "Audit trail");
  for (const number of [2, 3]) {
    await button(page, "Older").click();
    await shows(page.locator(".pager"), `Page ${number}`);
  }
  assert.ok(await button(page, "Older").isDisabled());
  await button(page, `Only this patient: ${first.name}`).click();
  await gone(entries.nth(1));
  await shows(entries, /patient admitted\s*Simulated first/);

  const day = (shift) =>
    new Date(Date.parse(first.admitted) + shift * DAY).toLocaleDateString("sv", { timeZone: ZONE });
  for (const [label, outside] of [
    ["First day", 1],
    ["Last day", -1],
  ]) {
    await page.getByLabel(label).fill(day(outside));
    await shows(page.locator(".state:visible"), "No entries");
    await page.getByLabel(label).fill(day(0));
    await entries.waitFor();
  }
  await button(page, "All patients").click();
  await entries.nth(49).waitFor();

  await page.goto(`/#/patients/${first.id}`);
  await page.getByRole("link", { name: "Audit trail" }).click();
  await shows(entries, "patient opened");
  assert.equal(await entries.count(), 2);
});

test("an administrator sees what a record has refused, dismisses one and resends the rest", async (t) => {
  let code = "AE";
  const { port } = await scriptedRecord(t, (id, socket) =>
    socket.write(ack(code, id, "<b>Unknown</b>")),
  );
  const settings = `[sink.record]\nkind = hl7\nurl = mllp://127.0.0.1:${port}\n`;
  const own = await Ward.start(t, { settings });
  const { device } = await own.admit({ name: "Simulated Ann", mrn: "A" });
  await own.send(device, { pulse: 61 }, { pulse: 62 });
  const page = await screenOpen(t, browser, own, { path: "/#/admin?sinks" });
  await shows(rows(page, "Sinks"), "2 parked");
  await shows(page.getByRole("table", { name: "Parked readings" }), "<b>Unknown</b>");
  await assertAccessible(page);
  await act(page, "Dismiss: reading 1 of Simulated Ann", { Reason: "Entered by hand" }, "Dismiss");
  await shows(rows(page, "Sinks"), "1 parked");
  code = "AA";
  await button(page, "Resend now: record").click();
  await shows(page.locator(".state:visible"), "Nothing is parked");
  assertFields(only(await own.api.list("/sinks")), { parked: 0, refused: 1 });
});
