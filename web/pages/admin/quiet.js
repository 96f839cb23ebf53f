// Each ward's choices for fewer medium alarms.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { formDialog } from "../../ui/dialog.js";
import { choice } from "../../ui/form.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/** @typedef {{id: number, name: string} & Record<string, any>} Choices */

const SWITCH = [
  ["false", "Off"],
  ["true", "On"],
];
const RESTS = [60, 120, 180, 240];

const CHOICES = [
  {
    name: "confirm",
    label: "Confirming",
    hint: "A first value beyond a limit shows silently while the cuff measures again, and sounds if the next is beyond it too, or if none comes in 5 minutes.",
  },
  {
    name: "rest_min",
    label: "Rest",
    hint: "An acknowledged medium alarm that gets no worse waits this long before it sounds again. One hour is usual.",
  },
  {
    name: "suggest",
    label: "Suggested limits",
    hint: "Nurses are offered a wider limit for a patient who sits steadily just beyond one. Nothing changes until a nurse accepts.",
  },
  {
    name: "close_watch",
    label: "Watching closely",
    hint: "While a pressure is critical the cuff measures every 5 minutes, and then steps back down. A nurse can stop it.",
  },
];

/** @param {boolean | number} value a switch, or minutes */
function valueText(value) {
  if (typeof value === "boolean") return value ? "On" : "Off";
  return value % 60 ? `${value} minutes` : `${value / 60} ${value === 60 ? "hour" : "hours"}`;
}

/** A rest that was set through the API stays on the menu. @param {boolean | number} value */
const optionsOf = (value) =>
  typeof value === "boolean"
    ? SWITCH
    : [...new Set([...RESTS, value])].sort((a, b) => a - b).map((n) => [`${n}`, valueText(n)]);

/** Only what was changed is sent, so that it cannot undo someone else's change. @param {Choices} ward */
const choicesEdit = (ward) =>
  formDialog({
    title: `Fewer alarms on ${ward.name}`,
    body: CHOICES.map(({ name, label, hint }) =>
      choice(label, name, optionsOf(ward[name]), { value: `${ward[name]}`, hint }),
    ),
    action: "Save",
    async submit(values) {
      const changes = Object.entries(values)
        .filter(([name, text]) => text !== `${ward[name]}`)
        .map(([name, text]) => [name, JSON.parse(text)]);
      if (changes.length) await api.patch(`/wards/${ward.id}/quiet`, Object.fromEntries(changes));
    },
  });

async function load() {
  /** @type {{wards: Choices[]}} */
  const { wards } = await api.get("/wards");
  return Promise.all(
    wards.map(async ({ id, name }) => ({ id, name, ...(await api.get(`/wards/${id}/quiet`)) })),
  );
}

/** @param {boolean | number} value */
const valueCell = (value) =>
  h(value === false || value === RESTS[0] ? "span" : "b", {}, valueText(value));

/** @param {AbortSignal} signal */
export function quietSections(signal) {
  /** @typedef {import("../../ui/table.js").Column<Choices>} Column */
  /** @type {Column[]} */
  const columns = [
    ["Ward", ({ name }) => h("b", {}, name)],
    ...CHOICES.map(
      ({ name, label }) => /** @type {Column} */ ([label, (ward) => valueCell(ward[name])]),
    ),
    ["", (ward) => rowButton("Change", ward.name, () => choicesEdit(ward).then(refresh))],
  ];
  const none = empty("No wards yet", "Add a ward, or admit a patient to one.");
  const wards = table("Choices for fewer alarms", columns, none);
  const status = h("div", { class: "status" });
  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show: wards.show, status, signal, everyMs: 30_000 });
  const meanings = CHOICES.map(({ label, hint }) =>
    h("div", {}, h("dt", {}, h("b", {}, label)), h("dd", {}, hint)),
  );
  return [
    h(
      "p",
      {},
      "None of these touches a critical limit or a high alarm. The ",
      h("a", { href: "#/report" }, "alarm report"),
      " shows what they would have spared a ward.",
    ),
    status,
    wards.element,
    h("dl", { class: "card stack" }, meanings),
  ];
}
