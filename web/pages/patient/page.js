// One patient: how they are now, their observation chart and notes, and a period's
// trend, statistics, alarms and readings.
import { api } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { instant, MINUTE, momentText } from "../../lib/time.js";
import { ward, wardSubscribe } from "../../live/ward.js";
import { notesPanel } from "../../notes/panel.js";
import { poll } from "../../ui/poll.js";
import { printJobSend } from "../../ui/printing.js";
import { remarks, sectionHead } from "../../ui/record.js";
import { observationChart } from "./chart.js";
import { headOf, presentOf } from "./head.js";
import { alarmsTable, readingsTable, summaryFigures, summaryRows, summaryTable } from "./lists.js";
import { periodPicker } from "./period.js";
import { limitsDuring, trendCharts } from "./trend.js";

await stylesheet(new URL("patient.css", import.meta.url));

/** @import { Alarm } from "../../live/types.js" */

const ROWS_AT_FIRST = 25;
/** Holds a day of measuring every five minutes. */
const ROWS_STEP = 300;
const SETTLE_MS = 1000;

/** @param {number} id */
const openAlarmsOf = (id) => [...ward.alarms.values()].filter((alarm) => alarm.patient === id);

/**
 * @param {number} id
 * @param {{from: number, to: number, query: string}} period
 * @param {number} rows how many readings are wanted; one more shows that there are more
 */
async function periodLoad(id, { from, to, query }, rows) {
  const path = `/patients/${id}`;
  const newest = `${query}&order=newest`;
  const [patient, history, trend, summary, readings, alarms] = await Promise.all([
    api.get(path),
    api.get(`${path}/limits/history`),
    api.get(`${path}/trend?${query}`),
    api.get(`${path}/summary?${query}`),
    api.list(
      `${path}/readings?with_voided=true&with_rejected=true&${newest}`,
      "readings",
      rows + 1,
    ),
    api.list(`/alarms?patient=${id}&${newest}`, "alarms"),
  ]);
  // One that was raised before the period and is still open belongs to it too.
  /** @type {Alarm[]} */
  const all = [...alarms, ...openAlarmsOf(id).filter(({ raised }) => instant(raised) < from)];
  const { interval_min } = patient;
  const limits = limitsDuring(history.limits, { from, to });
  return {
    patient,
    summary,
    readings,
    trend: { ...trend, from, to, limits, interval_min, alarms: all },
  };
}

/**
 * Whether a score or an alarm, now or on the chart, gives cause for concern.
 * @param {number} id
 * @param {import("./score.js").Observation[]} sets
 */
function isUnwell(id, sets) {
  /** @type {(import("../../live/types.js").Tile & import("./score.js").Scored) | undefined} */
  const tile = ward.patients.get(id);
  const scores = [tile?.news2, tile?.last_news2, ...sets.map((set) => !set.voided && set.news2)];
  return (
    scores.some((score) => score && score.band !== "low") ||
    openAlarmsOf(id).some(({ kind }) => kind === "clinical")
  );
}

/** @param {string} title @param {Element} note @param {Element[]} content */
const section = (title, note, ...content) =>
  h("section", { class: "stack" }, sectionHead(title, note), content);

/**
 * A table that shows its latest rows, and says so if there are more.
 * @template T
 * @param {string} title
 * @param {{element: HTMLElement, show: (rows: T[]) => void}} table
 * @param {() => unknown} grown
 */
function growing(title, table, grown) {
  const note = h("p", { class: "hint" });
  const more = h("button", { hidden: true, onclick }, `Show more ${title.toLowerCase()}`);
  function onclick() {
    list.most = (Math.floor(list.most / ROWS_STEP) + 1) * ROWS_STEP;
    grown();
  }
  const list = {
    element: section(title, note, table.element, more),
    most: ROWS_AT_FIRST,
    /** @param {T[]} rows */
    show(rows) {
      table.show(rows.slice(0, list.most));
      more.hidden = rows.length <= list.most;
      note.textContent = more.hidden ? "" : `Only the latest ${list.most} of this period.`;
    },
  };
  return list;
}

/** @param {import("../../shell/routes.js").PageContext} context */
export async function show({ root, signal, id, paper }) {
  let patient = await api.get(`/patients/${id}`);
  if (signal.aborted) return;
  const changed = () => refresh();
  const period = periodPicker(() => patient, changed);
  const chart = observationChart(() => ward.patients.get(id) ?? patient, {
    changed: () => refreshAll(),
    print: () => printSend(true),
    signal,
  });
  const charts = trendCharts(period.zoom, signal);
  const statistics = summaryTable();
  const alarms = growing("Alarms", alarmsTable(), changed);
  const readings = growing("Readings", readingsTable(), changed);
  const head = h("div", { class: "record-head" });
  const present = h("section", { class: "card stack present off-paper", "aria-label": "Now" });
  const status = h("div", { class: "status" });
  const title = h("h2", {}, "Trend");
  const totals = h("div", { class: "card", hidden: true });
  const hours = h("p", { class: "hint" });
  const typed = remarks(() => patient, signal, paper?.remarks);
  const report = {
    download() {
      const href = `/api/v1/patients/${id}/export.csv?${period.get().query}`;
      h("a", { href, download: true }).click();
    },
    print: () => printSend(false),
  };
  /** @type {Record<string, any> | undefined} */
  let summed;

  /** @param {boolean} chartOnly */
  function printSend(chartOnly) {
    const rows = [alarms, readings].map(({ most }) => Math.max(most, ROWS_STEP));
    const paper = {
      period: period.get(),
      rows,
      sets: chart.most,
      chartOnly,
      remarks: typed.text(),
    };
    printJobSend({ path: "/patients/:id", id, paper });
  }

  function totalsDraw() {
    totals.hidden = !summed;
    if (summed) redraw(totals, [summaryFigures(summed, isUnwell(id, chart.sets))]);
  }

  /** @param {Awaited<ReturnType<typeof periodLoad>>} data */
  function periodShow({ trend, summary, ...data }) {
    patient = data.patient;
    title.textContent = `${momentText(trend.from)} to ${momentText(trend.to)}`;
    charts.show(trend);
    summed = summary;
    totalsDraw();
    hours.textContent = `Day is ${summary.day}, and night ${summary.night}.`;
    statistics.show(summaryRows(summary));
    alarms.show(trend.alarms);
    readings.show(data.readings);
  }

  const chartHead = h("div", { class: "section-head" }, title, period.element);
  const lead = h("div", { class: "patient-lead" }, present, chart.element);
  const notes = paper?.chartOnly ? null : notesPanel(id, signal);
  const below = [
    h("section", { class: "card stack" }, chartHead, status, charts.element),
    notes,
    section("Statistics", hours, totals, statistics.element),
    alarms.element,
    readings.element,
  ];
  fill(root, head, lead, paper?.chartOnly ? [] : below, typed.element);
  if (paper) {
    [alarms.most, readings.most] = paper.rows;
    chart.most = paper.sets;
    redraw(head, headOf(patient, report));
    chart.show(await chart.load());
    if (!notes) return;
    await notes.loaded;
    return periodShow(await periodLoad(id, paper.period, readings.most));
  }
  const load = () => periodLoad(id, period.get(), readings.most);
  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show: periodShow, status, signal, everyMs: MINUTE });
  const chartRefresh = poll({ ...chart, signal, everyMs: MINUTE });
  /** @type {() => Promise<unknown>} */
  const refreshAll = () => Promise.all([chartRefresh(), refresh()]);

  const stateText = () => JSON.stringify([ward.lost, ward.patients.get(id), openAlarmsOf(id)]);
  let seen = { state: stateText(), at: 0 };
  wardSubscribe(() => {
    const tile = ward.patients.get(id);
    redraw(head, headOf(tile ?? patient, report));
    redraw(present, tile ? presentOf(tile, chart.sets, refreshAll) : []);
    present.hidden = !tile;
    totalsDraw();
    if (stateText() === seen.state || performance.now() - seen.at < SETTLE_MS) return;
    seen = { state: stateText(), at: performance.now() };
    refreshAll();
  }, signal);
}
