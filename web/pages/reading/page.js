// One reading: its values or why it failed, and the signals behind it.
import { ApiError, api } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { OTHER_VITALS, pressureText, VITALS, valueText } from "../../lib/vitals.js";
import { linkTo } from "../../shell/routes.js";
import { may } from "../../shell/session.js";
import { detailsText } from "../../ui/identity.js";
import { callout, codeText, figures, momentText, printButton, remarks } from "../../ui/record.js";
import { empty } from "../../ui/states.js";
import { readingVoid } from "./actions.js";
import { cuffCard, stripCard } from "./signals.js";

/** @import { Figure } from "../../ui/record.js" */
/** @import { Reading } from "../review/actions.js" */

const ADVICE = "Check the cuff and the patient, and measure again.";

/** @param {Reading} reading */
function cautions({ voided, error, advice, verdict, reasons, flags, unassigned_because }) {
  const why = reasons.join("; ");
  return [
    voided && callout(`Voided by ${voided.by}, ${momentText(voided.time)}`, voided.reason),
    error && callout(`The measurement failed: ${codeText(error)}`, advice ?? ADVICE),
    !error && verdict !== "accepted" && callout(codeText(verdict), why),
    flags.length > 0 && callout("Flagged", flags.map(codeText).join(", ")),
    unassigned_because && callout("On nobody's chart", unassigned_because),
  ];
}

/** @param {Reading} reading */
function valuesCard(reading) {
  const { category, device, source, map_derived } = reading;
  /** @type {Figure[]} */
  const others = OTHER_VITALS.map((vital) => [
    VITALS[vital].label,
    reading[vital] && `${valueText(vital, reading[vital])} ${VITALS[vital].unit}`,
  ]);
  const scheme = category?.scheme.toUpperCase().replace(/[_-]/, "/");
  /** @type {Figure[]} */
  const all = [
    [`Pressure (${map_derived ? "estimated " : ""}MAP), mmHg`, pressureText(reading)],
    ...others,
    ["Breathing", reading.oxygen !== undefined && (reading.oxygen ? "Oxygen" : "Air")],
    ["Consciousness", reading.consciousness && codeText(reading.consciousness)],
    [`Category, ${scheme}`, category?.label],
  ];
  const origin = `Reading ${reading.id} · ${device ? `cuff ${device}` : codeText(source)} · received ${momentText(reading.received)}`;
  return h(
    "section",
    { class: "card stack" },
    cautions(reading),
    all.some(([, value]) => value) && figures(all, "lead"),
    !reading.error && reading.payload && h("pre", {}, reading.payload),
    h("p", { class: "hint" }, origin),
  );
}

/** @param {unknown} error @returns {Record<string, any>} */
function noneIfMissing(error) {
  if (error instanceof ApiError && error.status === 404) return {};
  throw error;
}

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, signal, id }) {
  const reading = await api.get(`/readings/${id}`);
  const [patient, { cuff, ecg, ppg }] = await Promise.all([
    reading.patient && api.get(`/patients/${reading.patient}`),
    reading.has_waveform && api.get(`/readings/${id}/waveform`).catch(noneIfMissing),
  ]);
  let values = valuesCard(reading);
  async function voidAsk() {
    const voided = await readingVoid(reading, patient);
    if (!voided) return;
    const before = values;
    values = valuesCard(voided);
    before.replaceWith(values);
    voidButton.remove();
  }
  const voidButton = h("button", { onclick: voidAsk }, "Void");
  const mayVoid = may("nurse") && patient && !reading.voided && reading.verdict !== "rejected";
  const details = patient ? detailsText(patient) : "";
  const whose = patient
    ? [h("a", { href: linkTo("/patients/:id", patient.id) }, patient.name), ` · ${details}`]
    : "No patient";
  const none = empty("No waveform", "None came with this reading, or it is no longer kept.");
  fill(
    root,
    h(
      "div",
      { class: "record-head" },
      h("div", {}, h("h1", {}, `Reading of ${momentText(reading.time)}`), h("p", {}, whose)),
      h("div", { class: "actions" }, mayVoid && voidButton, printButton()),
    ),
    values,
    cuff && cuffCard(reading, cuff),
    ecg && stripCard("ECG", "ECG, mV", ecg),
    ppg && stripCard("PPG", "PPG", ppg),
    !(cuff || ecg || ppg) && h("div", { class: "card" }, none),
    remarks(() => (patient ? `${patient.name} · ${details}` : "No patient"), signal),
  );
}
