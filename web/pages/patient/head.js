// Who the patient is, how they are now, and what can be done for them.
import { running } from "../../alarms/rules.js";
import { h } from "../../lib/dom.js";
import { ageText, clockText } from "../../lib/time.js";
import { OTHER_VITALS, pressureText, VITALS, valueText } from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { detailsText } from "../../ui/identity.js";
import { callout, figures, momentText, printButton } from "../../ui/record.js";
import { isStale } from "../board/summary.js";
import {
  limitsEdit,
  measureNow,
  monitoringEdit,
  observationsEnter,
  spellEnd,
  spellStart,
} from "./actions.js";
import { readingsImport } from "./import.js";

/** @import { Patient, Tile } from "../../live/types.js" */
/** @import { Figure } from "../../ui/record.js" */

/** @param {Patient} patient @param {() => string} query the period's, when it is asked for */
export function headOf(patient, query) {
  const discharged = patient.discharged ? ` · Discharged ${momentText(patient.discharged)}` : "";
  const address = () => `/api/v1/patients/${patient.id}/export.csv?${query()}`;
  const download = () => h("a", { href: address(), download: true }).click();
  return [
    h("div", {}, h("h1", {}, patient.name), h("p", {}, detailsText(patient) + discharged)),
    h("div", { class: "actions" }, h("button", { onclick: download }, "Export CSV"), printButton()),
  ];
}

/** @param {Tile} tile */
function latestFigures(tile) {
  const { latest, news2, interval_min, due } = tile;
  /** @param {{time: string, verdict?: string} | null | undefined} value */
  const note = (value) =>
    value &&
    [ageText(value.time), isStale(tile, value) && "stale", value.verdict === "suspect" && "suspect"]
      .filter(Boolean)
      .join(", ");
  /** @type {Figure[]} */
  const others = OTHER_VITALS.map((vital) => [
    `${VITALS[vital].label}, ${VITALS[vital].unit}`,
    latest[vital] && valueText(vital, latest[vital][vital]),
    note(latest[vital]),
  ]);
  return figures(
    [
      [
        "Pressure (MAP), mmHg",
        pressureText(latest.pressure ?? {}) || "–",
        note(latest.pressure) ?? "No reading",
      ],
      ...others,
      ["NEWS2", news2 && `${news2.complete ? "" : "≥ "}${news2.total}`, note(news2)],
      ["Next due", due && clockText(due), `every ${interval_min} min`],
    ],
    "lead",
  );
}

/** @param {Tile} tile @param {() => unknown} changed */
function buttons(tile, changed) {
  /** @type {(text: string, act: () => Promise<unknown>, kind?: string) => HTMLElement} */
  const button = (text, act, kind) =>
    h("button", { class: kind, onclick: () => act().then(changed) }, text);
  const cuffs = tile.cuffs.map(({ device }) => {
    const text = tile.cuffs.length > 1 ? `Measure with ${device}` : "Measure now";
    return button(text, () => measureNow(device), "primary");
  });
  return [
    ...cuffs,
    button("Enter observations", () => observationsEnter(tile)),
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
}

/** @param {Tile} tile @param {() => unknown} changed called after each action */
export function presentOf(tile, changed) {
  const spells = Object.entries({ "Alarms paused": tile.paused, Away: tile.away }).map(
    ([words, spell]) =>
      spell &&
      running(spell) &&
      callout(`${words} until ${clockText(spell.until)}, by ${spell.by}`, spell.reason),
  );
  return [
    latestFigures(tile),
    may("nurse") && h("div", { class: "actions" }, buttons(tile, changed)),
    ...spells,
  ];
}
