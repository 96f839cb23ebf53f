// A patient with a past, a waveform as a cuff sends it, and what a page prints.
import { ago, HOUR, MINUTE, until } from "../../system/support/index.js";

/** Publishes a signal's samples in snippets. */
export async function signalSend(ward, { device }, values, fields) {
  for (let index = 0; index < values.length; index += 500) {
    const samples = values.slice(index, index + 500).map((value) => Math.round(100 * value));
    const last = index + 500 >= values.length;
    const snippet = { id: "w1", scale: 0.01, index, samples, last, ...fields };
    await ward.publish(device, snippet, { leaf: "waveform" });
  }
  await ward.settle();
}

/** Sends a simulated arm's trace, and returns the reading that the station derives from it. */
export async function traceSend(ward, patient, query) {
  const { cuff } = await ward.api.get(`/simulation?${query}`);
  const values = cuff.ramp.map((ramp, i) => ramp + cuff.pulses[i]);
  const rate = Math.round(1 / cuff.step);
  await signalSend(ward, patient, values, { signal: "cuff", rate, derive: true });
  return until(
    async () => (await ward.readings(patient)).find((r) => r.sent_id === "w1"),
    "a reading",
  );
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

/** How many sheets the page takes on this paper. */
export async function sheetsOf(page, format) {
  const pdf = await page.pdf({ format });
  return pdf.toString("latin1").match(/\/Type \/Page\b/g).length;
}
