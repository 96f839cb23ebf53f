// All that a row of the handover says, as plain data, and the orders that rows can be put in.

import { running } from "../../alarms/rules.js";
import { scoreRank, scoreRises } from "../../lib/news2.js";
import {
  birthText,
  clockText,
  HOUR,
  instant,
  isStale,
  MINUTE,
  now,
  spanText,
  timeText,
} from "../../lib/time.js";
import { breachOf, OTHER_VITALS, valueText } from "../../lib/vitals.js";
import { ward } from "../../live/ward.js";
import { cautionsOf } from "../../ui/identity.js";

/** @import { Alarm, Latest, Tile } from "../../live/types.js" */

/**
 * What `GET /handover` says of a patient.
 * @typedef {object} Shift
 * @property {number} id
 * @property {Record<string, {min: number, max: number} | undefined>} range
 * @property {number} notes
 * @property {import("../../notes/note.js").Note | null} note
 */

/** @typedef {ReturnType<typeof rowOf>} Row */

const CLEAR_WITHIN = 13 * HOUR;

/** A night shift spans two dates, and a narrow column has room for neither. @param {string} time */
const whenText = (time) =>
  Math.abs(now() - instant(time)) < CLEAR_WITHIN ? clockText(time) : timeText(time);

/**
 * The range is polled and the latest value is live, so the one is stretched to hold the other.
 * @param {Shift | undefined} shift
 * @param {number} from
 * @param {Latest | undefined} latest
 * @param {string} vital
 */
function rangeText(shift, from, latest, vital) {
  if (!shift) return "";
  const value = latest && instant(latest.time) >= from ? latest[vital] : undefined;
  const ends = [...Object.values(shift.range[vital] ?? {}), value].filter(Boolean);
  if (!ends.length) return "";
  const [low, high] = [Math.min(...ends), Math.max(...ends)].map((end) => valueText(vital, end));
  return low === high ? low : `${low}–${high}`;
}

/**
 * @param {Tile} tile
 * @param {Shift | undefined} shift
 * @param {number} from
 */
function vitalsOf(tile, shift, from) {
  return ["pressure", ...OTHER_VITALS].map((group) => {
    const latest = tile.latest[group];
    const meanAlone = latest?.map && !latest.sys && !latest.dia;
    const vitals = group !== "pressure" ? [group] : meanAlone ? ["map"] : ["sys", "dia"];
    const ranges = vitals.map((vital) => rangeText(shift, from, latest, vital));
    return {
      label: meanAlone ? "MAP " : "",
      values: (latest ? vitals : []).map((vital) => ({
        text: valueText(vital, latest?.[vital]),
        ...breachOf(latest?.[vital], tile.limits[vital]),
      })),
      range: ranges.some(Boolean) ? ranges.map((range) => range || "–").join(" / ") : "",
      // One taken with the pressure shares its time.
      time:
        latest && (group === "pressure" || latest.time !== tile.latest.pressure?.time)
          ? whenText(latest.time)
          : "",
      doubt: latest?.verdict === "suspect" ? "suspect" : "",
      stale: ward.lost || isStale(tile, latest),
    };
  });
}

/**
 * The score to go by comes first. A part score can raise the last complete one, and never lower it.
 * @param {Tile} tile
 */
function scoresOf({ news2, last_news2 }) {
  const scores = [scoreRises(news2, last_news2) ? news2 : null, last_news2];
  return scores.flatMap((score) => {
    if (!score) return [];
    const { total, complete, band, time } = score;
    return { total, complete, band, time: whenText(time) };
  });
}

/** The soonest first. @param {Tile} tile */
function duesOf({ observations_due, due }) {
  const dues = Object.entries({ Obs: observations_due, BP: due }).flatMap(([what, time]) => {
    if (!time) return [];
    const late = now() - instant(time);
    const lateness = late >= MINUTE ? `${spanText(late)} late` : "";
    return { what, at: instant(time), time: whenText(time), lateness };
  });
  return dues.sort((a, b) => a.at - b.at);
}

/** What the next shift must not take for granted. @param {Tile} tile */
function marksOf(tile) {
  const [away, paused] = [running(tile.away), running(tile.paused)];
  const off = Object.entries(tile.loosened).some(([vital, usual]) =>
    Object.entries(tile.limits[vital]).some(([limit, value]) => value === null && limit in usual),
  );
  return [
    ...cautionsOf(tile).map(({ text }) => text),
    off && "Limits off",
    away && `Away until ${clockText(away.until)}`,
    paused && `Alarms paused until ${clockText(paused.until)}`,
  ].filter(Boolean);
}

/**
 * @param {Tile} tile
 * @param {Alarm[]} alarms those of every patient, the most urgent first
 * @param {{from: number, shift: Shift | undefined, withWard: boolean}} context
 */
export function rowOf(tile, alarms, { from, shift, withWard }) {
  return {
    id: tile.id,
    ward: withWard && tile.ward,
    bed: tile.bed ?? "–",
    name: tile.name,
    details: [tile.born && `Born ${birthText(tile.born)}`, tile.mrn].filter(Boolean),
    marks: marksOf(tile),
    scores: scoresOf(tile),
    dues: duesOf(tile),
    vitals: vitalsOf(tile, shift, from),
    alarms: alarms
      .filter(({ patient }) => patient === tile.id)
      .map(({ id, priority, title, active, acknowledged }) => ({
        id,
        priority,
        title: active ? title : `${title}, ended`,
        by: acknowledged?.by,
      })),
    shift: shift && { note: shift.note, earlier: shift.notes - 1 },
  };
}

/** @param {Row} row */
const nextDue = ({ dues }) => dues[0]?.at ?? Number.MAX_SAFE_INTEGER;

/**
 * Rows come in bed order, which ties therefore keep.
 * @type {Record<string, {label: string, compare: (a: Row, b: Row) => number}>}
 */
export const ORDERS = {
  bed: { label: "Bed", compare: () => 0 },
  score: { label: "Score", compare: (a, b) => scoreRank(b.scores[0]) - scoreRank(a.scores[0]) },
  due: { label: "Due time", compare: (a, b) => nextDue(a) - nextDue(b) },
};
