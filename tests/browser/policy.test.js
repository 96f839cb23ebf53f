// The security policy, and text from outside that looks like markup. Besides these, screenOpen
// fails any test in which the policy is breached.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  browserStart,
  deliver,
  only,
  patientOpen,
  screenOpen,
  shows,
  thisFile,
  traceSend,
  Ward,
} from "./support/index.js";

const MARKUP = "<img src=x onerror=alert(1)>";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

/** Runs in the page: whatever is script written into it. */
const inlineScripts = () =>
  [...document.querySelectorAll("*")]
    .filter(
      (element) =>
        element.matches("script:not([src]), [href^='javascript:' i]") ||
        element.getAttributeNames().some((name) => name.startsWith("on")),
    )
    .map((element) => element.outerHTML);

test("the policy allows only the station's own files", async () => {
  for (const path of ["/", "/web/index.html", "/web/live/worker.js", "/web/icon.svg"]) {
    const { headers } = await ward.api.as().fetch("GET", path);
    assert.equal(
      headers["content-security-policy"],
      "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
      path,
    );
  }
});

test("no page has inline script, or breaches the policy", async (t) => {
  const patient = await ward.admit();
  const reading = await traceSend(ward, patient, "sys=215&dia=110");
  const signs = {
    "/": "Ward board",
    "/handover": patient.name,
    "/report": "Alarm report",
    "/patients": patient.name,
    "/cuffs": patient.device,
    "/review": "Nothing to review",
    "/admin": "Remove",
    "/simulator": "The truth",
    "/patients/:id": "Timeline",
    "/readings/:id": "Envelope",
  };
  const prepare = (context) =>
    context.addInitScript(() => {
      globalThis.breaches = [];
      addEventListener("securitypolicyviolation", (e) => globalThis.breaches.push(e.blockedURI));
    });
  const page = await screenOpen(t, browser, ward, { token: null, prepare });
  await page.getByLabel("Access token").fill(ward.token);
  assert.deepEqual(await page.evaluate(inlineScripts), [], "signing in");
  await page.keyboard.press("Enter");
  await page.getByRole("navigation").waitFor();
  const paths = await page.evaluate(async () =>
    (await import("/web/shell/routes.js")).routes.map(({ path }) => path),
  );
  for (const path of paths) {
    await page.goto(
      `/#${path.replace(":id", path.includes("readings") ? reading.id : patient.id)}`,
    );
    await shows(page.locator("main"), signs[path] ?? assert.fail(`${path} needs a sign here`));
    assert.deepEqual(await page.evaluate(inlineScripts), [], path);
  }
  assert.deepEqual(await page.evaluate(() => globalThis.breaches), []);
});

test("markup in a device id or an acknowledgement's note stays text", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 210 });
  await ward.api.post(`/alarms/${only(await ward.alarms(patient)).id}/ack`, { note: MARKUP });
  await ward.send(MARKUP, { sys: 120, dia: 80 });
  const page = await patientOpen(t, browser, ward, patient);
  const staysText = async (locator) => {
    await shows(locator, MARKUP);
    assert.equal(await page.locator("img[onerror]").count(), 0);
  };
  await page.getByRole("button", { name: "Timeline: Pressure high" }).click();
  await staysText(page.getByRole("dialog"));
  await page.goto("/#/review");
  await staysText(page.getByRole("row"));

  // The station takes no such id for a cuff, but the page does not rely on that.
  await page.goto("/#/");
  const { patients, alarms } = await ward.api.get("/ward");
  const tile = patients.find(({ id }) => id === patient.id);
  await deliver(page, "patient", { ...tile, cuffs: [{ ...tile.cuffs[0], device: MARKUP }] });
  await staysText(page.locator(".tile .cuff"));
  await deliver(page, "alarm", { data: { ...alarms[0], id: 999, patient: null, subject: MARKUP } });
  await staysText(page.locator(".alarm"));
});
