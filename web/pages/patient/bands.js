// The rows of the observation chart, made from the station's scoring bands.
import { VITALS, valueText } from "../../lib/vitals.js";
import { CONSCIOUSNESS, PARTS, partText } from "./score.js";

/** @import { Observation } from "./score.js" */
/** @typedef {{from: number | null, to: number | null, points: number}} Band Both ends are in it */
/** @typedef {{text: string, points?: number, holds: (set: Observation) => boolean}} Row */
/** @typedef {{part: string, label: string, note?: string, rows: Row[]}} Group */

/** @param {string} vital @param {Band} band */
function rangeText(vital, { from, to }) {
  const [low, high] = [from, to].map((end) => valueText(vital, end));
  if (from == null) return `≤${high}`;
  return to == null ? `≥${low}` : `${low}–${high}`;
}

/** @param {Band} band @param {number | undefined} value */
const within = ({ from, to }, value) =>
  value != null && value >= (from ?? -Infinity) && value <= (to ?? Infinity);

/** Highest first. @param {string} vital @param {Band[]} bands @returns {Row[]} */
const rangeRows = (vital, bands) =>
  bands.toReversed().map((band) => ({
    text: rangeText(vital, band),
    points: band.points,
    holds: (set) => within(band, set[vital]),
  }));

/** On scale 2 a high saturation scores only on oxygen. On air, it joins the band that scores nothing. @param {Band[]} bands @returns {Row[]} */
function scale2Rows(bands) {
  const target = bands.find(({ points }) => !points);
  const top = target?.to ?? Infinity;
  /** @param {Observation} set */
  const placed = (set) => (set.oxygen || set.spo2 == null ? set.spo2 : Math.min(set.spo2, top));
  return bands.toReversed().map((band) => ({
    text:
      rangeText("spo2", band) +
      (band === target ? `, ≥${top + 1}\u00a0air` : (band.from ?? 0) > top ? " O₂" : ""),
    points: band.points,
    holds: (set) => within(band, placed(set)),
  }));
}

/** A group for each scale that these sets use. @param {Record<string, any>} bands @param {Observation[]} sets @returns {Group[]} */
function saturationGroups(bands, sets) {
  /** @param {Observation} set */
  const scaleOf = (set) => set.spo2_scale ?? 1;
  return [rangeRows("spo2", bands.spo2), scale2Rows(bands.spo2_scale_2_oxygen)].flatMap(
    (all, i) => {
      const rows = all.map((row) => ({
        ...row,
        holds: (/** @type {Observation} */ set) => scaleOf(set) === i + 1 && row.holds(set),
      }));
      const group = { part: "spo2", label: "SpO₂", note: `%, scale\u00a0${i + 1}`, rows };
      return sets.some((set) => scaleOf(set) === i + 1) ? group : [];
    },
  );
}

/** @param {Record<string, any>} bands @param {string} part @returns {Row[]} */
function partRows(bands, part) {
  if (VITALS[part]) return rangeRows(part, bands[part]);
  const [well, unwell] = [bands[part][0].points, bands[part].at(-1).points];
  if (part === "oxygen")
    return [
      { text: "Air", points: well, holds: (set) => set.oxygen === false },
      { text: "O₂, L/min", points: unwell, holds: (set) => set.oxygen === true },
    ];
  return [
    { text: "Alert", points: well, holds: (set) => set.consciousness === "alert" },
    {
      text: "C, V, P, U",
      points: unwell,
      holds: (set) => (set.consciousness ?? "alert") !== "alert",
    },
  ];
}

/**
 * Where NEWS2 does not suit the patient, neither do its bands, and each part has one plain row.
 * @param {Record<string, any> | null} bands
 * @param {Observation[]} sets
 * @returns {Group[]}
 */
export function groupsOf(bands, sets) {
  return Object.entries(PARTS).flatMap(([part, { label, unit }]) => {
    if (bands && part === "spo2") return saturationGroups(bands, sets);
    const plain = [{ text: "", holds: (/** @type {Observation} */ set) => !!partText(set, part) }];
    const rows = bands ? partRows(bands, part) : plain;
    // A diastolic alone scores nothing, and is still shown.
    if (bands && part === "sys" && sets.some((set) => set.dia && !set.sys))
      rows.push({ text: "No systolic", holds: (set) => set.dia && !set.sys });
    const name = { consciousness: "ACVPU", oxygen: "Oxygen" }[part] ?? label;
    return { part, label: name, note: bands && part === "sys" ? "mmHg, by systolic" : unit, rows };
  });
}

/** What is written in a cell. @param {Observation} set @param {string} part */
export function cellText(set, part) {
  if (part === "oxygen") return set.oxygen ? `O₂ ${set.oxygen_flow ?? ""}`.trim() : "Air";
  if (part !== "consciousness") return partText(set, part);
  return set.consciousness[0].toUpperCase();
}

/** "A alert, C new confusion, …" */
export const ACVPU_TEXT = Object.entries(CONSCIOUSNESS)
  .map(([code, text]) => `${code[0].toUpperCase()} ${text.toLowerCase()}`)
  .join(", ");
