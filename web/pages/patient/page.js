// One patient: how they are now, and a period's trend, statistics, alarms and readings.
import { api } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { instant, MINUTE } from "../../lib/time.js";
import { ward, wardSubscribe } from "../../live/ward.js";
import { detailsText } from "../../ui/identity.js";
import { poll } from "../../ui/poll.js";
import { momentText, remarks, sectionHead } from "../../ui/record.js";
import { headOf, presentOf } from "./head.js";
import { alarmsTable, readingsTable, summaryFigures, summaryRows, summaryTable } from "./lists.js";
import { periodPicker } from "./period.js";
import { trendCharts } from "./trend.js";

await stylesheet(new URL("patient.css", import.meta.url));

/** @import { Alarm } from "../../live/types.js" */

const ROWS_AT_FIRST = 25;
const ROWS_MOST = 1000;
const SETTLE_MS = 1000;

/** @param {number} id */
const openAlarmsOf = (id) => [...ward.alarms.values()].filter((alarm) => alarm.patient === id);

/**
 * @param {number} id
 * @param {{from: number, to: number, query: string}} period
 * @param {number} rows how many readings
 */
async function periodLoad(id, { from, to, query }, rows) {
  const path = `/patients/${id}`;
  const newest = `${query}&order=newest&limit=`;
  const [patient, limits, trend, summary, readings, alarms] = await Promise.all([
    api.get(path),
    api.get(`${path}/limits`),
    api.get(`${path}/trend?${query}`),
    api.get(`${path}/summary?${query}`),
    api.get(`${path}/readings?with_voided=true&with_rejected=true&${newest}${rows}`),
    api.get(`/alarms?patient=${id}&${newest}${ROWS_MOST}`),
  ]);
  // One that was raised before the period and is still open belongs to it too.
  /** @type {Alarm[]} */
  const all = [
    ...alarms.alarms,
    ...openAlarmsOf(id).filter(({ raised }) => instant(raised) < from),
  ];
  const { interval_min } = patient;
  return {
    patient,
    summary,
    readings,
    trend: { ...trend, from, to, limits, interval_min, alarms: all },
  };
}

/** @param {string} title @param {Element} content @param {Element} note */
const section = (title, content, note) =>
  h("section", { class: "stack" }, sectionHead(title, note), content);

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, signal, id }) {
  let patient = await api.get(`/patients/${id}`);
  if (signal.aborted) return;
  let rows = ROWS_AT_FIRST;
  const period = periodPicker(() => refresh());
  const charts = trendCharts(period.zoom, signal);
  const [statistics, alarms, readings] = [summaryTable(), alarmsTable(), readingsTable()];
  const head = h("div", { class: "record-head" });
  const present = h("section", { class: "card stack present off-paper", "aria-label": "Now" });
  const status = h("div", { class: "status" });
  const title = h("h2", {}, "Trend");
  const totals = h("div", { class: "card" });
  const [hours, alarmsNote, readingsNote] = [1, 2, 3].map(() => h("p", { class: "hint" }));
  const more = h("button", { hidden: true, onclick: rowsAdd }, "Show more");

  function rowsAdd() {
    rows = ROWS_MOST;
    refresh();
  }

  /** @param {Awaited<ReturnType<typeof periodLoad>>} data */
  function periodShow({ trend, summary, ...data }) {
    const cut = (/** @type {number} */ count) => `Only the latest ${count} of this period.`;
    patient = data.patient;
    title.textContent = `${momentText(trend.from)} to ${momentText(trend.to)}`;
    charts.show(trend);
    redraw(totals, [summaryFigures(summary)]);
    hours.textContent = `Day is ${summary.day}, and night ${summary.night}.`;
    statistics.show(summaryRows(summary));
    alarms.show(trend.alarms.slice(0, rows));
    alarmsNote.textContent = trend.alarms.length > rows ? cut(rows) : "";
    readings.show(data.readings.readings);
    readingsNote.textContent = data.readings.next ? cut(rows) : "";
    more.hidden = rows === ROWS_MOST || !(alarmsNote.textContent || readingsNote.textContent);
  }

  const chartHead = h("div", { class: "section-head" }, title, period.element);
  fill(
    root,
    head,
    present,
    h("section", { class: "card stack" }, chartHead, status, charts.element),
    section("Statistics", h("div", { class: "stack" }, totals, statistics.element), hours),
    section("Alarms", alarms.element, alarmsNote),
    section("Readings", readings.element, readingsNote),
    more,
    remarks(() => `${patient.name} · ${detailsText(patient)}`, signal),
  );
  const load = () => periodLoad(id, period.get(), rows);
  const refresh = poll({ load, show: periodShow, status, signal, everyMs: MINUTE });

  const stateText = () => JSON.stringify([ward.lost, ward.patients.get(id), openAlarmsOf(id)]);
  let seen = { state: stateText(), at: 0 };
  wardSubscribe(() => {
    const tile = ward.patients.get(id);
    redraw(
      head,
      headOf(tile ?? patient, () => period.get().query),
    );
    redraw(present, tile ? presentOf(tile, refresh) : []);
    present.hidden = !tile;
    if (stateText() === seen.state || performance.now() - seen.at < SETTLE_MS) return;
    seen = { state: stateText(), at: performance.now() };
    refresh();
  }, signal);
}
