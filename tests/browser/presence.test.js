// The station knows whether a screen with sound is watching.
import { test } from "node:test";
import { browserStart, screenOpen, thisFile, until, Ward } from "./support/index.js";

const browser = await browserStart(thisFile);

test("a screen with sound ends no_display", async (t) => {
  const ward = await Ward.start(t, {
    settings: "[monitoring]\ndisplays_needed = yes\nno_display = 5s",
  });
  await ward.admit({ ward: "4B" });
  const first = async () => (await ward.api.list("/alarms"))[0];
  await until(async () => (await first())?.condition === "no_display", "no_display");
  await screenOpen(t, browser, ward);
  await until(async () => !(await first()).open, "its end");
});
