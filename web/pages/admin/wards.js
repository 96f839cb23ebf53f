// Wards, with their beds in order and the profile that their patients start with.
import { PROFILES } from "../../actions/patients.js";
import { bedsFree } from "../../actions/place.js";
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { ward, wardSubscribe } from "../../live/ward.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field, linesField } from "../../ui/form.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/** @import { Ward } from "../../live/types.js" */

const BEDS_MOST = 1000;

/** "A1 to A3" gives A1, A2 and A3; any other line is one bed. @param {string} line */
function rangeExpand(line) {
  const [, stem, first, last] = line.match(/^(.*?)(\d+) to \1(\d+)$/) ?? [];
  if (!first) return [line];
  const length = Number(last) - Number(first) + 1;
  if (!(length >= 1 && length <= BEDS_MOST))
    throw new Error(`“${line}” must count upwards, through at most ${BEDS_MOST} beds.`);
  return Array.from(
    { length },
    (_, i) => stem + `${Number(first) + i}`.padStart(first.length, "0"),
  );
}

/** @param {string} text @param {string[]} known beds that are never taken for a range */
const bedsParse = (text, known) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .flatMap((line) => (known.includes(line) ? [line] : rangeExpand(line)));

/** Only what was changed is sent, so that it cannot undo someone else's change. @param {Ward} [record] */
function wardEdit(record) {
  const before = { name: "", profile: "", beds: [], ...record };
  return formDialog({
    title: record ? `Change ${record.name}` : "Add a ward",
    body: [
      field("Name", "name", {
        value: before.name,
        required: true,
        maxlength: 64,
        hint: "Pagers and screens know a ward by its name, so rename one only while it is empty.",
      }),
      linesField(
        "Beds",
        "beds",
        before.beds.join("\n"),
        "One a line, in the board's order. A line such as “1 to 12” or “A1 to A6” makes several.",
      ),
      choice("Default alarm profile", "profile", PROFILES, {
        value: before.profile,
        hint: "For patients who are admitted from now on.",
      }),
    ],
    action: record ? "Save" : "Add",
    submit({ name, beds, profile }) {
      const wanted = { name, profile, beds: bedsParse(beds, before.beds) };
      if (!record) return api.post("/wards", wanted);
      const changed = Object.entries(wanted).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(Reflect.get(record, key)),
      );
      return api.patch(`/wards/${record.id}`, Object.fromEntries(changed));
    },
  });
}

/** @param {Ward} record */
const wardRemove = ({ id, name }) =>
  formDialog({
    title: `Remove ${name}?`,
    body: [h("p", {}, "Its beds leave the board. The records of past patients are kept.")],
    action: "Remove",
    danger: true,
    submit: () => api.delete(`/wards/${id}`),
  });

/** @param {AbortSignal} signal */
export function wardSections(signal) {
  /** @type {import("../../ui/table.js").Column<Ward & {free: number}>[]} */
  const columns = [
    ["Ward", ({ name }) => h("b", {}, name)],
    ["Beds", ({ beds }) => beds.join(", ") || "–"],
    ["Free", ({ free, beds }) => `${free} of ${beds.length}`],
    ["Profile", ({ profile }) => h("span", { class: "tag" }, profile)],
    [
      "",
      (record) => [
        rowButton("Change", record.name, () => wardEdit(record)),
        rowButton("Remove", record.name, () => wardRemove(record)),
      ],
    ],
  ];
  const rows = table("Wards", columns, empty("No wards yet", "Add one, with its beds."));
  const rowOf = (/** @type {Ward} */ record) => ({ ...record, free: bedsFree(record).length });
  wardSubscribe(() => rows.show(ward.wards.map(rowOf)), signal);
  const add = h("button", { class: "primary", onclick: () => wardEdit() }, "Add a ward");
  return [
    h("div", { class: "page-head spread" }, h("h2", {}, "Wards and beds"), add),
    rows.element,
  ];
}
