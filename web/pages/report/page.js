// How often a ward's alarms sounded between two dates of the station's zone, and why.
import { api, queryOf, request } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { sameWard } from "../../lib/fold.js";
import { DAY, momentText, now, offsetAt, zone } from "../../lib/time.js";
import { session } from "../../shell/session.js";
import { view } from "../../shell/view.js";
import { choice, field } from "../../ui/form.js";
import { printJobSend } from "../../ui/printing.js";
import { failed, loading } from "../../ui/states.js";
import { scopeText, sectionsDraw } from "./sections.js";

await stylesheet(new URL("../../styles/lists.css", import.meta.url));
await stylesheet(new URL("report.css", import.meta.url));

/** @import { Report } from "./sections.js" */

const DAYS_AT_FIRST = 7;
const TIMEOUT_MS = 30_000;

/** @param {number} days from today */
const dateAt = (days) => new Date(now() + offsetAt(now()) + days * DAY).toISOString().slice(0, 10);

/** A time with no zone, which the station takes as its own. @param {string} date @param {number} days later */
const midnight = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 19);

/** Both are of the report as it is shown. @param {Report} report */
function actionsOf(report) {
  const { ward, from, to } = report;
  const href = `/api/v1/alarm-report.csv?${queryOf({ ward, from, to })}`;
  const onclick = () => printJobSend({ path: "/report", id: 0, paper: { report } });
  return h(
    "div",
    { class: "actions" },
    h("button", { onclick: () => h("a", { href, download: true }).click() }, "Export CSV"),
    h("button", { onclick }, "Print"),
  );
}

/** @param {Report} [report] */
const headOf = (report) => [
  h("div", {}, h("h1", {}, "Alarm report"), h("p", {}, report ? scopeText(report) : "\u00a0")),
  report && actionsOf(report),
];

/** @param {Report} report */
const bodyOf = (report) => [
  h("div", { class: "report" }, sectionsDraw(report)),
  h(
    "p",
    { class: "hint on-paper" },
    `Printed by ${session.name}, ${momentText(now())}. Times are in ${zone()}. cuffd is not a certified medical device.`,
  ),
];

/** @param {string[]} wards */
function filtersOf(wards) {
  const shown = wards.find((name) => view.ward && sameWard(name, view.ward));
  const dates = { type: "date", required: true, min: "2000-01-01", max: dateAt(0) };
  const menu = [["", "All wards"], ...wards.map((name) => [name, name])];
  return h(
    "form",
    { class: "filters", onsubmit: (event) => event.preventDefault() },
    choice("Ward", "ward", menu, { value: shown }),
    field("First day", "first", { ...dates, value: dateAt(1 - DAYS_AT_FIRST) }),
    field("Last day", "last", { ...dates, value: dateAt(0) }),
  );
}

/** @param {HTMLFormElement} filters @returns {Promise<Report>} */
async function reportLoad(filters) {
  const [ward, first, last] = [...new FormData(filters).values()].map(String);
  if (!filters.checkValidity() || first > last)
    throw new Error("Choose a first and a last day, in that order, and no later than today.");
  const query = queryOf({ ward, from: midnight(first, 0), to: midnight(last, 1) });
  return request("GET", `/alarm-report?${query}`, undefined, TIMEOUT_MS);
}

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, paper }) {
  const head = h("div", { class: "record-head" }, headOf(paper?.report));
  if (paper) return fill(root, head, bodyOf(paper.report));
  /** @type {{wards: {name: string}[]}} */
  const { wards } = await api.get("/wards");
  const filters = filtersOf(wards.map(({ name }) => name));
  const body = h("div", { class: "stack" });
  let turn = 0;

  async function refresh() {
    const mine = ++turn;
    fill(head, headOf());
    fill(body, loading());
    try {
      const report = await reportLoad(filters);
      if (mine !== turn) return;
      fill(head, headOf(report));
      fill(body, bodyOf(report));
    } catch (error) {
      if (mine === turn) fill(body, failed(error, refresh));
    }
  }

  filters.onchange = refresh;
  fill(root, head, filters, body);
  await refresh();
}
