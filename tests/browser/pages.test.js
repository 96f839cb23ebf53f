// What holds for every page but the board: its looks, and its empty and failed states.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertFitsWidth,
  browserStart,
  button,
  gone,
  only,
  SIZES,
  screenOpen,
  shows,
  stripSend,
  thisFile,
  traceSend,
  Ward,
} from "./support/index.js";

const ward = await Ward.start(thisFile);
const browser = await browserStart(thisFile);

test("with nothing to show, each page says what to do", async (t) => {
  const page = await screenOpen(t, browser, await Ward.start(t));
  for (const [path, advice] of [
    ["/patients", "Choose “Admit a patient”"],
    ["/patients?discharged", "Their records will stay here"],
    ["/cuffs", "Switch a cuff on"],
    ["/review", "A reading waits here"],
    ["/admin", "Add one for each person"],
    ["/admin?audit&patient=9", "Try other dates"],
    ["/patients/9", "There is no patient 9"],
    ["/readings/9", "There is no reading 9"],
  ]) {
    await page.goto(`/#${path}`);
    await shows(page.locator(".state:visible"), advice);
  }
});

test("a page whose request fails says so, and tries again when asked", async (t) => {
  const patient = await ward.admit();
  await ward.send(patient.device, { sys: 124, dia: 77 });
  const { id } = only(await ward.readings(patient));
  await ward.api.post(`/patients/${patient.id}/discharge`, {});
  const page = await screenOpen(t, browser, ward);
  for (const [path, request, sign] of [
    ["/patients?discharged", "patients\\?", patient.name],
    ["/review", "verdict=rejected", "barrier"],
    ["/admin", "destinations", "Nobody is paged"],
    ["/admin?audit", "audit", "patient discharged"],
    [`/patients/${patient.id}`, "trend", "124/77"],
    [`/readings/${id}`, "readings/", "124/77"],
    ["/simulator", "simulation", "The truth"],
  ]) {
    await page.route(new RegExp(`/api/v1/.*${request}`), (route) => route.abort());
    await page.goto(`/#${path}`);
    await shows(page.locator("main").getByRole("alert"), "The station did not answer");
    // Most pages also try again by themselves, and the button then goes.
    const again = await button(page, "Try again").elementHandle();
    await page.unrouteAll();
    await again.dispatchEvent("click");
    await page.locator("main").getByText(sign).locator("visible=true").first().waitFor();
    await gone(page.locator("main").getByRole("alert"));
  }
});

test("each page keeps markup as text, fits a phone, and is accessible in both themes", async (t) => {
  const markup = '"<img src=x onerror=alert(1)>';
  const left = await ward.admit({ name: markup, mrn: `${markup}2` });
  await ward.api.post(`/patients/${left.id}/discharge`, {});
  await ward.api.post("/tokens", { name: markup, role: "viewer" });
  const patient = await ward.admit({ name: markup, mrn: markup, bed: markup });
  await ward.send(patient.device, { error: markup }, { sys: 170, dia: 90, pulse: 35 });
  const reading = await traceSend(ward, patient, "sys=215&dia=110");
  await stripSend(ward, patient, "ecg", 40);
  await ward.api.post(`/readings/${reading.id}/void`, { reason: markup });
  const page = await screenOpen(t, browser, ward, { reducedMotion: "reduce" });
  for (const [path, text] of [
    [`/patients/${patient.id}`, `Failed: ${markup}`],
    [`/readings/${reading.id}`, `. ${markup}`],
    ["/patients?discharged", `${markup}2`],
    ["/admin", markup],
    ["/admin?audit", `${reading.id}: ${markup}`],
    ["/simulator", "beats used"],
  ]) {
    await page.goto(`/#${path}`);
    await shows(page.locator("main"), text);
    assert.equal(await page.locator("img[onerror]").count(), 0);
    for (const [colorScheme, viewport] of [
      ["light", SIZES.laptop],
      ["dark", SIZES.phone],
    ]) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await page.locator(`html[data-theme="${colorScheme}"]`).waitFor();
      await assertFitsWidth(page);
      await assertAccessible(page);
    }
  }
});
