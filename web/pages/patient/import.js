// Importing a CSV file. It is tried first, and stored only once the outcome has been seen.
import { request } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { MINUTE } from "../../lib/time.js";
import { formDialog } from "../../ui/dialog.js";
import { choice, field } from "../../ui/form.js";
import { identity } from "../../ui/identity.js";
import { figures } from "../../ui/record.js";
import { toast } from "../../ui/toast.js";

const ORDERS = [
  ["", "As the file shows"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
];
const PROBLEMS_SHOWN = 10;

/** @param {Record<string, number> & {problems: {line: number, reason: string}[]}} trial */
const trialBody = ({ imported, duplicates, rejected, skipped, problems }) => [
  figures([
    ["New", imported],
    ["Already here", duplicates],
    ["Refused", rejected],
    ["Skipped", skipped],
  ]),
  ...problems
    .slice(0, PROBLEMS_SHOWN)
    .map(({ line, reason }) => h("p", { class: "hint" }, `Line ${line}: ${reason}`)),
  problems.length > PROBLEMS_SHOWN &&
    h("p", { class: "hint" }, `Only the first ${PROBLEMS_SHOWN} problems are listed.`),
];

/** @param {import("../../live/types.js").Patient} patient */
export async function readingsImport(patient) {
  const picker = field("CSV file", "file", { type: "file", required: true });
  let order = "";
  /** @param {boolean} dry */
  function send(dry) {
    const path = `/patients/${patient.id}/import?dry_run=${dry}${order && `&dates=${order}`}`;
    return request("POST", path, picker.querySelector("input")?.files?.[0], 5 * MINUTE);
  }
  const trial = await formDialog({
    title: "Import readings",
    body: [identity(patient), picker, choice("Order of dates", "dates", ORDERS)],
    action: "Check the file",
    submit({ dates }) {
      order = dates;
      return send(true);
    },
  });
  if (!trial) return;
  const done = await formDialog({
    title: "Put these on this patient's chart?",
    body: [identity(patient), ...trialBody(trial)],
    action: "Import",
    submit: () => send(false),
  });
  if (done) toast(`Readings imported: ${done.imported}.`);
}
