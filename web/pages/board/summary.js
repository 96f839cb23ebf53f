// All that a tile says, as plain data. A tile is drawn again only when this changes.
import { isCalling, PRIORITIES, running } from "../../alarms/rules.js";
import { scoreRises } from "../../lib/news2.js";
import {
  ageText,
  clockText,
  HOUR,
  instant,
  isStale,
  MINUTE,
  now,
  spanText,
} from "../../lib/time.js";
import { breachOf, OTHER_VITALS, valueText } from "../../lib/vitals.js";
import { patientLink, view } from "../../shell/view.js";
import { marksOf } from "./marks.js";

/** @import { Alarm, Latest, Limits, Score, Spell, Tile } from "../../live/types.js" */
/** @typedef {ReturnType<typeof summaryOf>} Summary */

/**
 * A value, and the side and priority of any limit that it is beyond. The profile's limit stands in
 * for one that is off: nothing sounds then, but the value must not look well.
 * @param {Tile} tile
 * @param {Latest | undefined} latest
 * @param {string} vital
 */
function measureOf(tile, latest, vital) {
  const value = latest?.[vital];
  const own = tile.limits[vital];
  const on = Object.entries(own).filter(([, limit]) => limit !== null);
  const limits = { ...own, ...tile.loosened[vital], ...Object.fromEntries(on) };
  const breach = breachOf(value, limits) ?? { side: "", priority: "" };
  const unwatched = !!breach.side && breach.priority !== breachOf(value, own)?.priority;
  return { text: valueText(vital, value), ...breach, unwatched };
}

/** @param {Limits} limits */
function rangeText(limits) {
  const [low, high] = [limits.low ?? limits.critical_low, limits.high ?? limits.critical_high];
  if (low && high) return `${low}–${high}`;
  return low ? `≥${low}` : high ? `≤${high}` : "off";
}

/** "5m" or "3h", rounded down. @param {string} time */
function shortAge(time) {
  const age = now() - instant(time);
  return age >= HOUR && age < 2 * HOUR ? "1h" : spanText(age).replace(/ (.).*/, "$1");
}

/** @param {Tile} tile */
function pressureOf(tile) {
  const latest = tile.latest.pressure;
  return {
    sys: measureOf(tile, latest, "sys"),
    dia: measureOf(tile, latest, "dia"),
    map: measureOf(tile, latest, "map"),
    age: latest ? ageText(latest.time) : "No reading",
    shortAge: latest ? shortAge(latest.time) : "No reading",
    stale: isStale(tile, latest),
    old: !!latest && isStale(tile, latest),
    doubt: latest?.verdict === "suspect" ? "Suspect" : latest?.irregular ? "Irregular" : "",
    limits: `${rangeText(tile.limits.sys)} / ${rangeText(tile.limits.dia)}`,
  };
}

/**
 * @param {Tile} tile
 * @param {string} vital
 */
function vitalOf(tile, vital) {
  const latest = tile.latest[vital];
  // One taken with the pressure shares the age that is written above it.
  const apart = latest && latest.time !== tile.latest.pressure?.time;
  const age = apart ? shortAge(latest.time) : "";
  return { vital, age, stale: isStale(tile, latest), ...measureOf(tile, latest, vital) };
}

/**
 * A reason is free text that may name the patient, so a wall screen leaves it out.
 * @param {string} word
 * @param {Spell | null} spell
 */
function spellOf(word, spell) {
  if (!spell) return null;
  const text = `${word} until ${clockText(spell.until)} · ${spell.by}`;
  return { word, text, title: view.wall || !spell.reason ? text : `${text}: ${spell.reason}` };
}

/** @param {Tile} tile */
function nextText(tile) {
  if (tile.cuffs.some((cuff) => cuff.state === "measuring")) return "Measuring";
  if (!tile.due) return "";
  const late = now() - instant(tile.due);
  if (late >= MINUTE) return `${spanText(late)} late`;
  return late >= 0 ? "Due now" : `Next ${clockText(tile.due)}`;
}

/** @param {Tile} tile */
function cuffOf({ cuffs }) {
  const cuff = cuffs.find(({ state }) => state === "lost") ?? cuffs[0];
  if (!cuff) return { name: "No cuff" };
  const name = cuffs.length > 1 ? `${cuff.device} +${cuffs.length - 1}` : cuff.device;
  const trouble = cuff.state === "lost" || cuff.state === "off" ? cuff.state : undefined;
  return { name, trouble, battery: cuff.battery };
}

/**
 * The alarm of highest priority, acknowledged or not, since the patient is no better for that. One
 * that has ended gives way to a clinical one that has not.
 * @param {Alarm[]} alarms the most urgent first
 * @param {Alarm | undefined} calling the most urgent that calls
 */
function bandOf(alarms, calling) {
  const present = alarms.some(({ active, kind }) => active && kind === "clinical");
  const [alarm] = PRIORITIES.flatMap((level) =>
    alarms.filter(({ priority, active }) => priority === level && (active || !present)),
  );
  if (!alarm) return null;
  return {
    priority: alarm.priority,
    title: alarm.title,
    ended: !alarm.active,
    calling: alarm === calling,
    acknowledged: !!alarm.acknowledged,
    more: alarms.length - 1,
    moreCalling: alarm !== calling && calling?.priority,
  };
}

/**
 * A cuff's values may raise the score of the last full observations, but never lower it.
 * @param {Tile} tile
 */
function scoreOf(tile) {
  const { news2: latest, last_news2: last } = tile;
  const score = scoreRises(latest, last) ? latest : last;
  if (!score) return null;
  const { total, complete, missing, band, time } = score;
  // A complete score that calls for a response keeps its colour until there is another.
  const stale = complete
    ? band === "low" && instant(tile.observations_due ?? Infinity) <= now()
    : isStale(tile, score);
  return { total, complete, missing, band, stale, age: ageText(time), shortAge: shortAge(time) };
}

/**
 * How ill the patient is now, whoever has been told: by the score, the clinical alarms that have
 * not ended, and values that would have raised one but for a limit that is off.
 * @param {Alarm[]} alarms
 * @param {Score["band"] | undefined} band
 * @param {ReturnType<typeof measureOf>[]} measures
 */
function gravityOf(alarms, band, measures) {
  const levels = [
    band?.replace("low_", ""),
    ...alarms.map(({ active, kind, priority }) => active && kind === "clinical" && priority),
    ...measures.map(({ unwatched, priority }) => unwatched && priority),
  ];
  return /** @type {const} */ (["high", "medium"]).find((level) => levels.includes(level));
}

/**
 * @param {Tile} tile
 * @param {Alarm[]} alarms the patient's, the most urgent first
 * @param {boolean} withWard
 * @param {import("./fit.js").Form} form
 */
export function summaryOf(tile, alarms, withWard, form) {
  const calling = alarms.find(isCalling);
  const news2 = scoreOf(tile);
  const pressure = pressureOf(tile);
  const vitals = OTHER_VITALS.map((vital) => vitalOf(tile, vital));
  const measures = [pressure.sys, pressure.dia, pressure.map, ...vitals];
  return {
    id: tile.id,
    form,
    link: view.wall ? undefined : patientLink(tile.id),
    bed: tile.bed ?? (view.wall ? `Patient ${tile.id}` : "–"),
    ward: withWard && tile.ward,
    name: view.wall ? "" : tile.name,
    news2,
    gravity: gravityOf(alarms, news2?.band, measures),
    marks: marksOf(tile, news2?.complete ? null : tile.last_news2, alarms),
    pressure,
    vitals,
    recent: tile.recent,
    sysLimits: tile.limits.sys,
    next: nextText(tile),
    cuff: cuffOf(tile),
    paused: spellOf("Paused", running(tile.paused)),
    away: spellOf("Away", running(tile.away)),
    flashing: alarms.find((alarm) => alarm.active && isCalling(alarm))?.priority,
    alarm: bandOf(alarms, calling),
  };
}
