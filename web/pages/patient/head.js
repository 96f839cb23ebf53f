// Who the patient is, how they are now, and what can be done for them.

import { cuffChooseFor } from "../../actions/cuffs.js";
import { limitsEdit } from "../../actions/limits.js";
import { patientDischarge, patientEdit, patientReadmit } from "../../actions/patients.js";
import { patientSwap } from "../../actions/swap.js";
import { running } from "../../alarms/rules.js";
import { h } from "../../lib/dom.js";
import { scoreRises } from "../../lib/news2.js";
import {
  ageText,
  clockText,
  instant,
  isStale,
  MINUTE,
  momentText,
  now,
  spanText,
  timeText,
} from "../../lib/time.js";
import {
  breachOf,
  OTHER_VITALS,
  PRESSURES,
  pressureText,
  VITALS,
  valueText,
} from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { detailsText } from "../../ui/identity.js";
import { callout, codeText, figures } from "../../ui/record.js";
import { measureNow, monitoringEdit, spellEnd, spellStart } from "./actions.js";
import { closeWatchNotice } from "./close-watch.js";
import { readingsImport } from "./import.js";
import { observationsEnter } from "./observations.js";
import { scoreBadge, scoreText, toldText, URGENCY } from "./score.js";

/** @import { Patient, Tile } from "../../live/types.js" */
/** @import { Observation, Scored } from "./score.js" */
/** @import { Figure } from "../../ui/record.js" */

/**
 * @param {Patient} patient
 * @param {{download: () => unknown, print: () => unknown}} report
 */
export function headOf(patient, report) {
  const discharged = patient.discharged ? ` · Discharged ${momentText(patient.discharged)}` : "";
  /** @type {(text: string, act: (patient: Patient) => unknown) => HTMLElement} */
  const button = (text, act) => h("button", { onclick: () => act(patient) }, text);
  const audit = h("a", { href: `#/admin?audit&patient=${patient.id}` }, "Audit trail");
  const stay = discharged
    ? [patient.mrn && button("Readmit", patientReadmit)]
    : [
        button("Move or edit", patientEdit),
        button("Swap", patientSwap),
        button("Discharge", patientDischarge),
      ];
  return [
    h(
      "div",
      {},
      h("h1", {}, patient.name),
      h(
        "p",
        {},
        detailsText(patient) + discharged,
        may("admin") && h("span", { class: "off-paper" }, " · ", audit),
      ),
    ),
    h(
      "div",
      { class: "actions" },
      may("nurse") && stay,
      button("Export CSV", report.download),
      button("Print", report.print),
    ),
  ];
}

/**
 * A latest value's text, marked if it is stale or if one of its vitals is beyond a limit.
 * @param {Tile} tile
 * @param {import("../../live/types.js").Latest} latest
 * @param {string[]} vitals
 * @param {string} text
 */
function marked(tile, latest, vitals, text) {
  const breaches = vitals.flatMap((vital) => breachOf(latest[vital], tile.limits[vital]) ?? []);
  const breach = breaches.find(({ priority }) => priority === "high") ?? breaches[0];
  const meaning = breach && { role: "img", "aria-label": `${breach.side} its limit` };
  return h(
    "span",
    { class: isStale(tile, latest) && "is-stale", "data-priority": breach?.priority },
    text,
    breach && h("small", meaning, breach.side === "above" ? "▲" : "▼"),
  );
}

/** @param {Tile} tile */
function latestFigures(tile) {
  const { latest } = tile;
  /** @param {{time: string, verdict?: string} | null | undefined} value */
  const note = (value) =>
    value &&
    [ageText(value.time), isStale(tile, value) && "stale", value.verdict === "suspect" && "suspect"]
      .filter(Boolean)
      .join(", ");
  /** @type {Figure[]} */
  const others = OTHER_VITALS.map((vital) => [
    `${VITALS[vital].label}, ${VITALS[vital].unit}`,
    latest[vital] && marked(tile, latest[vital], [vital], valueText(vital, latest[vital][vital])),
    note(latest[vital]),
  ]);
  return figures(
    [
      [
        "Pressure (MAP), mmHg",
        latest.pressure
          ? marked(tile, latest.pressure, PRESSURES, pressureText(latest.pressure))
          : "–",
        note(latest.pressure) ?? "No reading",
      ],
      ...others,
    ],
    "lead",
  );
}

/** A time that something is due, and whether it has passed. @param {string} label @param {string | null | undefined} due @returns {Figure} */
function dueFigure(label, due) {
  if (!due) return [label, null];
  const left = instant(due) - now();
  const late = h("b", { class: "late" }, left > -MINUTE ? "due now" : `${spanText(-left)} late`);
  return [label, timeText(due), left > 0 ? `in ${spanText(left + MINUTE - 1)}` : late];
}

/**
 * The last complete score stays in sight. What has been measured since is added only if it is worse.
 * @param {Tile & Scored} tile
 * @param {Observation[]} sets
 */
function scoreOf({ last_news2: last, news2, observations_due }, sets) {
  const since = scoreRises(news2, last) ? news2 : null;
  const set = last && sets.findLast(({ time, voided }) => time === last.time && !voided);
  const told = set && toldText(set);
  return [
    figures([
      ["NEWS2", last && scoreBadge(last), last && `${URGENCY[last.band]}, ${ageText(last.time)}`],
      [
        last ? "With newer values" : "NEWS2",
        since && (since.band === "low" ? scoreText(since) : scoreBadge(since)),
        since && [!since.complete && "incomplete", ageText(since.time)].filter(Boolean).join(", "),
      ],
      dueFigure("Full observations due", observations_due),
    ]),
    last && last.band !== "low" && h("p", {}, last.response, " ", told && h("b", {}, `${told}.`)),
  ];
}

/** @param {Tile} tile */
function cuffFigures({ cuffs, due, interval_min, close_watch }) {
  /** @type {Figure[]} */
  const worn = cuffs.map(({ device, state, battery, heard }) => [
    "Cuff",
    device,
    [
      state && codeText(state),
      battery != null && `battery ${battery}%`,
      heard ? `heard ${ageText(heard)}` : "never heard",
    ]
      .filter(Boolean)
      .join(", "),
  ]);
  return figures(
    [
      ...worn,
      ["Cuff", !worn.length && "None"],
      dueFigure(
        `Next due, every ${Math.min(interval_min ?? Infinity, close_watch ?? Infinity)} min`,
        due,
      ),
    ],
    "minor",
  );
}

/** @param {Tile} tile @param {() => unknown} changed */
function buttons(tile, changed) {
  /** @type {(text: string, act: () => Promise<unknown>, kind?: string) => HTMLElement} */
  const button = (text, act, kind = "small") =>
    h("button", { class: kind, onclick: () => act().then(changed) }, text);
  const cuffs = tile.cuffs.map(({ device }) => {
    const text = tile.cuffs.length > 1 ? `Measure with ${device}` : "Measure now";
    return button(text, () => measureNow(device), "");
  });
  const enter = [button("Enter observations", () => observationsEnter(tile, changed), "primary")];
  const measure = cuffs.length ? cuffs : [button("Assign cuff", () => cuffChooseFor(tile), "")];
  const others = [
    button("Limits", () => limitsEdit(tile)),
    button("Monitoring", () => monitoringEdit(tile)),
    running(tile.paused)
      ? button("Resume alarms", () => spellEnd(tile, "pause"))
      : button("Pause alarms", () => spellStart(tile, "pause")),
    running(tile.away)
      ? button("Mark as back", () => spellEnd(tile, "away"))
      : button("Mark as away", () => spellStart(tile, "away")),
    button("Import CSV", () => readingsImport(tile)),
  ];
  return [enter, measure, others].map((row) => may("nurse") && h("div", { class: "actions" }, row));
}

/**
 * @param {Tile} tile
 * @param {Observation[]} sets
 * @param {() => unknown} changed called after each action
 */
export function presentOf(tile, sets, changed) {
  const spells = Object.entries({ "Alarms paused": tile.paused, Away: tile.away }).map(
    ([words, spell]) =>
      spell &&
      running(spell) &&
      callout(`${words} until ${clockText(spell.until)}, by ${spell.by}`, spell.reason),
  );
  const [enter, measure, others] = buttons(tile, changed);
  const parts = [
    [...scoreOf(tile, sets), enter],
    [latestFigures(tile)],
    [cuffFigures(tile), measure, closeWatchNotice(tile)],
    [...spells, others],
  ];
  return parts.map((part) => h("div", { class: "stack" }, part));
}
