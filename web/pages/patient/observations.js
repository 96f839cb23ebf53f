// Entering a set of observations, reading its score, recording who was told, and voiding it.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { DAY, dateText, momentText, now, offsetAt } from "../../lib/time.js";
import { OTHER_VITALS, VITALS } from "../../lib/vitals.js";
import { may } from "../../shell/session.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field, fieldRow } from "../../ui/form.js";
import { identity } from "../../ui/identity.js";
import { callout } from "../../ui/record.js";
import { toast } from "../../ui/toast.js";
import { numberInput } from "./actions.js";
import {
  asScored,
  CONSCIOUSNESS,
  isUrgent,
  PARTS,
  partText,
  scoreBadge,
  scoreText,
  toldText,
  URGENCY,
  voidedText,
} from "./score.js";

/** @import { Patient } from "../../live/types.js" */
/** @import { Observation } from "./score.js" */

const UNASSESSED = ["", "Not assessed"];
const BREATHING = [UNASSESSED, ["false", "Air"], ["true", "Oxygen"]];
const SCALES = [
  ["", "As before"],
  ["1", "Scale 1"],
  ["2", "Scale 2"],
];

/** Today and yesterday at the station, each as its date and its name. */
function daysOffered() {
  const wall = now() + offsetAt(now());
  return ["Today", "Yesterday"].map((name, back) => [
    new Date(wall - back * DAY).toISOString().slice(0, 10),
    name,
  ]);
}

/**
 * When the station's clocks showed this. Of an hour that came twice, it is the later that has passed.
 * @param {string} day "2026-03-01"
 * @param {string} clock "08:15"
 */
export function instantOf(day, clock) {
  const wall = Date.parse(`${day}T${clock}Z`);
  const times = [wall - DAY, wall + DAY]
    .map((near) => wall - offsetAt(near))
    .filter((time) => time + offsetAt(time) === wall);
  if (!times.length) throw new Error(`The clocks went forward past ${clock} on that day.`);
  const passed = times.filter((time) => time <= now());
  if (!passed.length)
    throw new Error(
      `${clock} on ${dateText(times[0])} has not come yet. Check the time and the day.`,
    );
  return Math.max(...passed);
}

/** The form's values as the station takes them. @param {Record<string, string>} values @param {string} today */
function bodyOf({ day, clock, oxygen, consciousness, ...numbers }, today) {
  if (!clock && day !== today) throw new Error("Give the time at which they were measured.");
  if (numbers.oxygen_flow && oxygen !== "true")
    throw new Error("A flow is given, but Breathing is not Oxygen.");
  const given = Object.entries(numbers).filter(([, text]) => text);
  return {
    ...Object.fromEntries(given.map(([name, text]) => [name, Number(text)])),
    oxygen: oxygen ? oxygen === "true" : undefined,
    consciousness: consciousness || undefined,
    time: clock ? new Date(instantOf(day, clock)).toISOString() : undefined,
  };
}

/** @param {Patient} patient @param {() => unknown} changed called once the set is saved */
export async function observationsEnter(patient, changed) {
  /** @param {string} vital */
  const input = (vital) =>
    field(`${VITALS[vital].label}, ${VITALS[vital].unit}`, vital, numberInput(vital));
  const days = daysOffered();
  const saved = await formDialog({
    title: "Enter observations",
    body: [
      identity(patient),
      fieldRow(
        input("resp"),
        input("spo2"),
        choice("SpO₂ scale", "spo2_scale", SCALES),
        choice("Breathing", "oxygen", BREATHING),
        field("O₂ flow, L/min", "oxygen_flow", { type: "number", min: 0.1, step: 0.1 }),
        choice("Consciousness", "consciousness", [UNASSESSED, ...Object.entries(CONSCIOUSNESS)]),
        ...["sys", "dia", ...OTHER_VITALS.filter((v) => v !== "resp" && v !== "spo2")].map(input),
        field("Measured at", "clock", { type: "time", hint: "If not just now" }),
        choice("Day", "day", days),
      ),
    ],
    action: "Save",
    submit: (values) => api.post(`/patients/${patient.id}/readings`, bodyOf(values, days[0][0])),
  });
  if (!saved) return;
  changed();
  if (saved.observation?.news2) await setShow(patient, saved.observation, "Saved");
  else toast("The observations are saved.");
}

/** Each part's value and points. @param {Observation} set */
function partsList(set) {
  const rows = Object.entries(PARTS).map(([part, { label, unit }]) => {
    const points = set.news2?.parts[part];
    const text = partText(asScored(set), part);
    const origin = !partText(set, part) && ", from earlier";
    const scale = part === "spo2" && set.spo2_scale === 2 ? ", scale 2" : "";
    return h(
      "div",
      { "data-points": points },
      h("dt", {}, label + scale),
      h("dd", {}, text ? [h("b", {}, text), unit && ` ${unit}`, origin] : "Not given"),
      h("dd", {}, points != null && `+${points}`),
    );
  });
  return h("dl", { class: "score-parts" }, rows);
}

/** @param {import("./score.js").Score} score */
function responseOf(score) {
  const doubt =
    !score.complete &&
    score.band !== "low" &&
    "Some parts are missing, so the true score may be higher.";
  const name = score.complete || score.band !== "low" ? URGENCY[score.band] : "Incomplete";
  return h(
    "div",
    { class: "score-response" },
    scoreBadge(score),
    h("p", {}, h("strong", {}, `${name}. `), score.response, " ", doubt),
  );
}

/** @param {Patient} patient @param {Observation} set */
function setVoid(patient, set) {
  const hint = "The set stays on the chart, struck through, and no longer counts.";
  return formDialog({
    title: `Void the observations of ${momentText(set.time)}?`,
    body: [
      identity(patient),
      partsList(set),
      field("Reason", "reason", { required: true, maxlength: 500, hint }),
    ],
    action: "Void",
    danger: true,
    submit: ({ reason }) =>
      api.post(`/observations/${set.id}/void`, { reason, expected_patient: patient.id }),
  });
}

/**
 * Shows a set with its score and the response that it calls for. Resolves once it is closed.
 * @param {Patient} patient
 * @param {Observation} set
 * @param {string} lead the title's first word
 */
export async function setShow(patient, set, lead = "Observations") {
  const { news2, voided, told } = set;
  const mayChange = may("nurse") && !voided;
  let voiding = false;
  /** @param {{target: HTMLElement}} click */
  function onclick({ target }) {
    voiding = true;
    target.closest("dialog")?.close();
  }
  const hint = isUrgent(set) ? "Left empty, the chart shows that nobody has been told." : null;
  const origin = `Measured ${momentText(set.time)}. Entered ${momentText(set.entered)}${set.by ? ` by ${set.by}` : ""}.`;
  await formDialog({
    title: news2 && !voided ? `${lead}: NEWS2 ${scoreText(news2)}` : lead,
    body: [
      // With the focus further down, a phone would open it past the score.
      h("div", { tabindex: -1, autofocus: true, class: "set-top" }, identity(patient)),
      voided ? callout("Not counted", voidedText(set)) : news2 && responseOf(news2),
      partsList(set),
      h(
        "div",
        { class: "set-origin" },
        h("p", { class: "hint" }, origin),
        mayChange && h("button", { type: "button", class: "small", onclick }, "Void this set"),
      ),
      told
        ? h("p", {}, `${toldText(set)}.`)
        : mayChange && field("Who was told", "whom", { maxlength: 200, hint }),
    ],
    action: mayChange && !told ? "Done" : "Close",
    plain: true,
    submit({ whom = "" }) {
      const body = { whom: whom.trim(), expected_patient: patient.id };
      return body.whom ? api.post(`/observations/${set.id}/told`, body) : true;
    },
  });
  if (voiding) await setVoid(patient, set);
}
