// One reading: its values or why it failed, and the signals behind it.

import { readingAssign, readingVoid } from "../../actions/readings.js";
import { ApiError, api, queryOf } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { momentText } from "../../lib/time.js";
import { OTHER_VITALS, pressureText, VITALS, valueText } from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { detailsText } from "../../ui/identity.js";
import { printJobSend } from "../../ui/printing.js";
import { callout, codeText, figures, remarks } from "../../ui/record.js";
import { empty, failed } from "../../ui/states.js";
import { cuffCard, stripCard } from "./signals.js";

/** @import { Figure } from "../../ui/record.js" */
/** @import { Reading } from "../../actions/readings.js" */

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

/** @param {number} id */
async function recordLoad(id) {
  const reading = await api.get(`/readings/${id}`);
  return {
    reading,
    patient: reading.patient ? await api.get(`/patients/${reading.patient}`) : null,
  };
}

/**
 * @param {Awaited<ReturnType<typeof recordLoad>>} record
 * @param {() => unknown} reload also after a cancelled dialog, which may have found it out of date
 * @param {() => unknown} print
 */
function headOf({ reading, patient }, reload, print) {
  /** @type {(text: string, act: typeof readingVoid) => HTMLElement} */
  const button = (text, act) =>
    h("button", { onclick: () => act(reading, patient).then(reload) }, text);
  const corrections = patient
    ? [button("Wrong patient", readingAssign), button("Void", readingVoid)]
    : [button("Assign", readingAssign)];
  const mayCorrect = may("nurse") && !reading.voided && reading.verdict !== "rejected";
  const whose = patient
    ? [h("a", { href: `#/patients/${patient.id}` }, patient.name), ` · ${detailsText(patient)}`]
    : [
        "No patient",
        h("span", { class: "off-paper" }, " · ", h("a", { href: "#/review" }, "Review")),
      ];
  const printButton = h("button", { onclick: print }, "Print");
  return [
    h("div", {}, h("h1", {}, `Reading of ${momentText(reading.time)}`), h("p", {}, whose)),
    h("div", { class: "actions" }, mayCorrect && corrections, printButton),
  ];
}

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, signal, id, paper }) {
  let record = await recordLoad(id);
  const { reading } = record;
  const chosen = paper?.chosen ?? {};
  const { cuff, ecg, ppg } = reading.has_waveform
    ? await api
        .get(`/readings/${id}/waveform?${queryOf({ method: chosen.method })}`)
        .catch(noneIfMissing)
    : {};
  const [head, values] = [h("div", { class: "record-head" }), h("div")];
  const notes = remarks(() => record.patient, signal, paper?.remarks);

  function print() {
    const menus = [...root.querySelectorAll("select")].map(({ name, value }) => [name, value]);
    const paper = { chosen: Object.fromEntries(menus), remarks: notes.text() };
    printJobSend({ path: "/readings/:id", id, paper });
  }

  function recordShow() {
    redraw(head, headOf(record, reload, print));
    fill(values, valuesCard(record.reading));
  }

  async function reload() {
    try {
      record = await recordLoad(id);
      recordShow();
    } catch (error) {
      fill(
        root,
        failed(error, () => location.reload()),
      );
    }
  }

  const none = empty("No waveform", "None came with this reading, or it is no longer kept.");
  recordShow();
  fill(
    root,
    head,
    values,
    cuff && cuffCard(reading, cuff),
    ecg && stripCard("ECG", "ECG, mV", ecg, chosen.ECG),
    ppg && stripCard("PPG", "PPG", ppg, chosen.PPG),
    !(cuff || ecg || ppg) && h("div", { class: "card" }, none),
    notes.element,
  );
}
