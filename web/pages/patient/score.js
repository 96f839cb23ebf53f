// How a set of observations and its NEWS2 are worded. The station does all the scoring.
import { h } from "../../lib/dom.js";
import { momentText } from "../../lib/time.js";
import { valueText } from "../../lib/vitals.js";

/**
 * @typedef {object} Score
 * @property {number} total
 * @property {boolean} complete
 * @property {string} band
 * @property {Record<string, number | null>} parts
 * @property {Record<string, any>} values what each part was scored on
 * @property {string} response
 */

/**
 * @typedef {object} ObservationParts
 * @property {number} id
 * @property {string} time when it was measured
 * @property {string} entered
 * @property {string | null} by
 * @property {Score | null} news2
 * @property {{whom: string, by: string, time: string} | null} told
 * @property {{reason: string, by: string, time: string} | null} voided
 */

/** @typedef {ObservationParts & Record<string, any>} Observation */
/** @typedef {{last_news2?: (Score & {time: string}) | null, observations_due?: string | null}} Scored */

/**
 * The score's parts, in the chart's order.
 * @type {Record<string, {label: string, unit?: string}>}
 */
export const PARTS = {
  resp: { label: "Resp", unit: "/min" },
  spo2: { label: "SpO₂", unit: "%" },
  oxygen: { label: "Breathing" },
  sys: { label: "Pressure", unit: "mmHg" },
  pulse: { label: "Pulse", unit: "/min" },
  consciousness: { label: "Consciousness" },
  temp: { label: "Temp", unit: "°C" },
};

/** @type {Record<string, string>} */
export const CONSCIOUSNESS = {
  alert: "Alert",
  confused: "New confusion",
  voice: "Responds to voice",
  pain: "Responds to pain",
  unresponsive: "Unresponsive",
};

/** @type {Record<string, string>} */
export const URGENCY = {
  low: "Low risk",
  low_medium: "3 in one part",
  medium: "Medium risk",
  high: "High risk",
};

/** An incomplete total is a lower bound. @param {{total: number, complete: boolean}} score */
export const scoreText = ({ total, complete }) => `${complete ? "" : "≥ "}${total}`;

/** @param {{total: number, complete: boolean, band: string}} score */
export const scoreBadge = (score) =>
  h("span", { class: "score", "data-band": score.band }, scoreText(score));

/** One part of a set in words, or nothing if it was not given. @param {Observation} set @param {string} part */
export function partText(set, part) {
  if (part === "sys" && set.dia) return `${valueText(part, set.sys)}/${set.dia}`;
  if (set[part] == null) return "";
  if (part === "consciousness") return CONSCIOUSNESS[set.consciousness];
  if (part !== "oxygen") return valueText(part, set[part]);
  return set.oxygen ? `Oxygen${set.oxygen_flow ? `, ${set.oxygen_flow} L/min` : ""}` : "Air";
}

/** The set with the recent values, such as the cuff's, that its score also counts. @param {Observation} set @returns {Observation} */
export const asScored = (set) => ({ ...set.news2?.values, ...set });

/** Whether its score calls for somebody to be told. @param {Observation} set */
export const isUrgent = ({ news2, voided }) => !voided && !!news2 && news2.band !== "low";

/** @param {Observation} set */
export function toldText(set) {
  const { told } = set;
  if (told) return `${told.by} told ${told.whom}, ${momentText(told.time)}`;
  return isUrgent(set) ? "Nobody is recorded as told" : "";
}

/** @param {Observation} set */
export const voidedText = ({ voided }) =>
  voided ? `Voided by ${voided.by}, ${momentText(voided.time)}: ${voided.reason}` : "";
