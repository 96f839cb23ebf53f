// A patient with a past, a waveform as a cuff sends it, and what a page prints.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ago, HOUR, MINUTE, until } from "../../system/support/index.js";
import { button } from "./controls.js";

/** Publishes a signal's samples in snippets, and returns their reading once all are stored. */
export async function signalSend(ward, patient, values, fields) {
  for (let index = 0; index < values.length; index += 500) {
    const samples = values.slice(index, index + 500).map((value) => Math.round(100 * value));
    const last = index + 500 >= values.length;
    const snippet = { id: "w1", scale: 0.01, index, samples, last, ...fields };
    await ward.publish(patient.device, snippet, { leaf: "waveform" });
  }
  await ward.settle();
  return until(async () => {
    const reading = (await ward.readings(patient)).find((each) => each.sent_id === "w1");
    const answer = reading && (await ward.api.request("GET", `/readings/${reading.id}/waveform`));
    return answer?.json[fields.signal]?.complete && reading;
  }, `a reading with its ${fields.signal}`);
}

/** Sends a simulated arm's trace, and returns the reading that the station derives from it. */
export async function traceSend(ward, patient, query, endMmHg = -Infinity) {
  const { cuff } = await ward.api.get(`/simulation?${query}`);
  const end = cuff.ramp.findLastIndex((ramp) => ramp > endMmHg) + 1;
  const values = cuff.ramp.slice(0, end).map((ramp, i) => ramp + cuff.pulses[i]);
  const rate = Math.round(1 / cuff.step);
  return signalSend(ward, patient, values, { signal: "cuff", rate, derive: true });
}

/** Sends 40 pressures half an hour apart, with a gap of three hours among them. */
export function daySend(ward, { device }) {
  const readings = Array.from({ length: 40 }, (_, i) => ({
    time: ago(23.5 * HOUR - i * 30 * MINUTE - (i >= 20 ? 3 * HOUR : 0)),
    sys: Math.round(128 + 14 * Math.sin(i / 4)),
    dia: Math.round(78 + 8 * Math.sin(i / 4)),
    pulse: 70 + (i % 7),
    spo2: 96 + (i % 3),
  }));
  return ward.send(device, ...readings);
}

/** Sends a strip of 75 beats a minute, at 100 Hz. */
export function stripSend(ward, patient, signal, seconds) {
  const width = signal === "ecg" ? 2 : 120;
  const beat = (_, i) => Math.exp(-(((i % 80) - 20) ** 2) / width);
  return signalSend(ward, patient, Array.from({ length: 100 * seconds }, beat), {
    signal,
    rate: 100,
  });
}

/** Puts rows of time, sys and dia on the patient's chart. */
export function historyImport(ward, { id }, rows) {
  const file = ["time,sys,dia", ...rows].join("\n");
  return ward.api.call("POST", `/patients/${id}/import`, file, { "Content-Type": "text/csv" });
}

/** Prints the page on this paper, and returns the text of each sheet. */
export async function sheetsOf(page, format) {
  const input = await page.pdf({ format });
  const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input, encoding: "utf8" });
  return text.split("\f").slice(0, -1);
}

/** Presses Print, and returns the sheets of the window that then asks the browser to print. */
export async function printed(page, format, press = (control) => control.click()) {
  const context = page.context();
  // The browser's print dialog is out of a test's reach; the PDF is what it would print.
  await context.addInitScript(() => {
    globalThis.print = () => {
      globalThis.printAsked = true;
    };
  });
  const [copy] = await Promise.all([context.waitForEvent("page"), press(button(page, "Print"))]);
  await copy.waitForFunction(() => globalThis.printAsked);
  const sheets = await sheetsOf(copy, format);
  await copy.close();
  return sheets;
}

/** Presses Export CSV, and returns the file's rows without their header. */
export async function exported(page) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Export CSV").click(),
  ]);
  return readFileSync(await file.path(), "utf8")
    .trim()
    .split("\n")
    .slice(1);
}
