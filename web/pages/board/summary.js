// All that a tile says, as plain data. A tile is drawn again only when this changes.
import { isCalling, PRIORITIES, running } from "../../alarms/rules.js";
import { ageText, clockText, instant, isStale, MINUTE, now, spanText } from "../../lib/time.js";
import { breachOf, OTHER_VITALS, valueText } from "../../lib/vitals.js";
import { patientLink, view } from "../../shell/view.js";

/** @import { Alarm, Latest, Limits, Spell, Tile } from "../../live/types.js" */
/** @typedef {ReturnType<typeof summaryOf>} Summary */

/**
 * A value, and the side and priority of any limit that it is beyond.
 * @param {Tile} tile
 * @param {Latest | undefined} latest
 * @param {string} vital
 */
function measureOf(tile, latest, vital) {
  const value = latest?.[vital];
  const breach = breachOf(value, tile.limits[vital]) ?? { side: "", priority: "" };
  return { text: valueText(vital, value), ...breach };
}

/** @param {Limits} limits */
function rangeText(limits) {
  const [low, high] = [limits.low ?? limits.critical_low, limits.high ?? limits.critical_high];
  if (low && high) return `${low}–${high}`;
  return low ? `≥${low}` : high ? `≤${high}` : "off";
}

/** @param {Tile} tile */
function pressureOf(tile) {
  const latest = tile.latest.pressure;
  return {
    sys: measureOf(tile, latest, "sys"),
    dia: measureOf(tile, latest, "dia"),
    map: measureOf(tile, latest, "map"),
    age: latest ? ageText(latest.time) : "No reading",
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
  const age = apart ? spanText(now() - instant(latest.time)).replace(/ (.).*/, "$1") : "";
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
  return { text, title: view.wall || !spell.reason ? text : `${text}: ${spell.reason}` };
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
 * The alarm of highest priority, acknowledged or not, since the patient is no better for that.
 * @param {Alarm[]} alarms the most urgent first
 * @param {Alarm | undefined} calling the most urgent that calls
 */
function bandOf(alarms, calling) {
  const [alarm] = PRIORITIES.flatMap((level) =>
    alarms.filter(({ priority }) => priority === level),
  );
  if (!alarm) return null;
  return {
    priority: alarm.priority,
    title: alarm.active ? alarm.title : `${alarm.title}, ended`,
    calling: alarm === calling,
    acknowledged: !!alarm.acknowledged,
    more: alarms.length - 1,
    moreCalling: alarm !== calling && calling?.priority,
  };
}

/**
 * @param {Tile} tile
 * @param {Alarm[]} alarms the patient's, the most urgent first
 * @param {boolean} withWard
 */
export function summaryOf(tile, alarms, withWard) {
  const calling = alarms.find(isCalling);
  return {
    id: tile.id,
    link: view.wall ? undefined : patientLink(tile.id),
    bed: tile.bed ?? (view.wall ? `Patient ${tile.id}` : "–"),
    ward: withWard && tile.ward,
    name: view.wall ? "" : tile.name,
    news2: tile.news2 && {
      ...tile.news2,
      age: ageText(tile.news2.time),
      stale: isStale(tile, tile.news2),
    },
    pressure: pressureOf(tile),
    vitals: OTHER_VITALS.map((vital) => vitalOf(tile, vital)),
    recent: tile.recent,
    sysLimits: tile.limits.sys,
    next: nextText(tile),
    cuff: cuffOf(tile),
    paused: spellOf("Paused", running(tile.paused)),
    away: spellOf("Away", running(tile.away)),
    calling: calling?.priority,
    alarm: bandOf(alarms, calling),
  };
}
