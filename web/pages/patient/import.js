// Importing a CSV file. It is tried first, and stored only once the outcome has been seen.
import { request } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { MINUTE } from "../../lib/time.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field, fieldRow } from "../../ui/form.js";
import { identity } from "../../ui/identity.js";
import { callout, codeText, figures } from "../../ui/record.js";
import { table } from "../../ui/table.js";
import { toast } from "../../ui/toast.js";

const ORDERS = [
  ["", "As the file shows"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
];
/** @type {Record<string, string>} */
const USES = {
  sys: "Systolic",
  dia: "Diastolic",
  "sys/dia": "Systolic and diastolic",
  map: "Mean pressure",
  spo2: "SpO₂",
  temp: "Temperature",
  resp: "Respiration",
  "am/pm": "AM or PM",
};

/** @typedef {{line: number, column: number, heading: string, taken_as: string, samples: string[]}} Column */
/**
 * @typedef {Record<"imported" | "duplicates" | "rejected" | "dropped" | "skipped", number> & {
 *   problems: {line: number, reason: string}[],
 *   notices: {line: number, count: number, text: string}[],
 *   columns: Column[]}} Trial
 */

/** One table for each of the file's. @param {Column[]} columns */
function columnTables(columns) {
  const lines = [...new Set(columns.map(({ line }) => line))];
  return lines.map((line) => {
    const label = lines.length > 1 ? `Columns at line ${line}` : "Columns";
    /** @type {import("../../ui/table.js").Column<Column & {id: number}>[]} */
    const cells = [
      [label, ({ column, heading }) => heading || `Column ${column}`],
      ["Taken as", ({ taken_as }) => USES[taken_as] ?? codeText(taken_as)],
      ["Holds", ({ samples }) => samples.join(" · ")],
    ];
    const list = table(label, cells, h("p"));
    list.show(columns.filter((c) => c.line === line).map((c) => ({ ...c, id: c.column })));
    return list.element;
  });
}

/** @param {Trial} trial */
function trialBody(trial) {
  const { rejected, dropped, problems, notices } = trial;
  const unlisted = rejected + dropped - problems.length;
  return [
    figures([
      ["New", trial.imported],
      ["Already here", trial.duplicates],
      ["Refused", rejected],
      ["Values dropped", dropped],
      ["Skipped", trial.skipped],
    ]),
    ...notices.map(({ line, count, text }) =>
      callout(`Line ${line}${count > 1 ? ` and ${count - 1} more` : ""}`, text),
    ),
    ...columnTables(trial.columns),
    ...problems.map(({ line, reason }) => h("p", {}, `Line ${line}: ${reason}`)),
    unlisted > 0 && h("p", {}, `And ${unlisted} more problems.`),
  ];
}

/** @param {import("../../live/types.js").Patient} patient */
export async function readingsImport(patient) {
  const picker = field("CSV file", "file", { type: "file", required: true });
  let options = "";
  /** @param {boolean} dry */
  function send(dry) {
    const path = `/patients/${patient.id}/import?dry_run=${dry}&${options}`;
    return request("POST", path, picker.querySelector("input")?.files?.[0], 5 * MINUTE);
  }
  const trial = await formDialog({
    title: "Import readings",
    body: [
      identity(patient),
      picker,
      choice("Order of dates", "dates", ORDERS),
      fieldRow(
        field("Whose rows", "person", { hint: "If the file holds several people's" }),
        field("Columns to ignore", "ignore", { hint: "Headings, with commas between" }),
      ),
    ],
    action: "Check the file",
    submit({ dates, person, ignore }) {
      const given = Object.entries({ dates, person, ignore }).filter(([, value]) => value);
      options = given.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
      return send(true);
    },
  });
  if (!trial) return;
  const done = await formDialog({
    title: "Put these on this patient's chart?",
    // With the focus on a button, a long preview would open at its end.
    body: [h("div", { tabindex: -1, autofocus: true }, identity(patient)), ...trialBody(trial)],
    action: "Import",
    submit: () => send(false),
  });
  if (done) toast(`Readings imported: ${done.imported}.`);
}
