// The observation chart: a column for each set, and each value written in its scoring band.
import { api } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { redraw } from "../../lib/redraw.js";
import { clockText, dateText, momentText } from "../../lib/time.js";
import { sectionHead } from "../../ui/record.js";
import { empty } from "../../ui/states.js";
import { ACVPU_TEXT, cellText, groupsOf } from "./bands.js";
import { setShow } from "./observations.js";
import { asScored, isUrgent, partText, scoreBadge, toldText, voidedText } from "./score.js";

await stylesheet(new URL("chart.css", import.meta.url));

/** @import { Child } from "../../lib/dom.js" */
/** @import { Observation } from "./score.js" */
/** @typedef {Record<string, any> | null} Bands */

const SETS_A_SHEET = 12;
const SETS_STEP = 2 * SETS_A_SHEET;

/** A value that the score took from outside the set is in brackets. @param {Observation} set @param {string} part */
function entryOf(set, part) {
  const text = cellText(asScored(set), part);
  const isOwn = !!partText(set, part);
  // A pressure too wide for its column breaks after the stroke.
  const [first, rest] = (isOwn ? text : `(${text})`).split(/(?<=\/)/);
  return h(set.voided ? "s" : isOwn ? "b" : "span", {}, first, rest && [h("wbr"), rest]);
}

/** @param {Observation} set */
const totalOf = ({ voided, news2 }) => (voided ? "Void" : news2 ? scoreBadge(news2) : "–");

/**
 * @param {Observation[]} sets oldest first
 * @param {Bands} bands
 * @param {(set: Observation) => unknown} [open] On paper there is none, and blank columns fill the sheet.
 */
function gridOf(sets, bands, open) {
  const blanks = () =>
    Array.from({ length: open ? 1 : SETS_A_SHEET - sets.length }, () =>
      h("td", { class: "blank" }),
    );
  /** @param {(set: Observation) => Child | Child[]} content */
  const cells = (content) => [
    ...sets.map((set) => h("td", { class: set.voided && "voided" }, content(set))),
    ...blanks(),
  ];
  /** @type {(label: string, kind: string, content: (set: Observation) => Child | Child[]) => HTMLElement} */
  const footRow = (label, kind, content) =>
    h(
      "tr",
      { class: kind },
      h("th", { scope: "row", colspan: 2, class: "part" }, label),
      cells(content),
    );
  const times = sets.map((set, i) => {
    const isNewDay = i === 0 || dateText(set.time) !== dateText(sets[i - 1].time);
    const named = {
      "aria-label": `Observations of ${momentText(set.time)}`,
      onclick: () => open?.(set),
    };
    return h(
      "th",
      { scope: "col", class: set.voided && "voided" },
      h("div", { class: isNewDay ? "day new" : "day" }, dateText(set.time).replace(/ \d+$/, "")),
      open ? h("button", named, clockText(set.time)) : h("b", {}, clockText(set.time)),
    );
  });
  const groups = groupsOf(bands, sets).map(({ part, label, note, rows }) => {
    const heading = h(
      "th",
      { scope: "rowgroup", rowspan: rows.length, class: "part" },
      label,
      note && h("small", {}, note),
    );
    const lines = rows.map(({ text, points, holds }, i) =>
      h(
        "tr",
        { "data-points": points },
        i === 0 && heading,
        h(
          text ? "th" : "td",
          { scope: text ? "row" : null, class: "band" },
          h("div", {}, h("span", {}, text), !!points && h("b", {}, `+${points}`)),
        ),
        cells((set) => holds(asScored(set)) && entryOf(set, part)),
      ),
    );
    return h("tbody", { "data-part": part }, lines);
  });
  /** @param {Observation} set */
  const toldOf = (set) =>
    set.told ? h("div", {}, set.told.whom) : isUrgent(set) && h("b", {}, "Nobody");
  const foot = [
    bands && footRow("NEWS2", "total", totalOf),
    footRow("Told", "words", toldOf),
    footRow("Entered by", "words", ({ by }) => h("div", {}, by)),
  ];
  const years = [...new Set(sets.map(({ time }) => dateText(time).split(" ").at(-1)))].join(", ");
  return h(
    "table",
    { class: "observations", "aria-label": "Observation chart" },
    !open && h("colgroup", {}, h("col"), h("col")),
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        h("th", { scope: "col", colspan: 2, class: "part" }, "Measured", h("small", {}, years)),
        times,
        blanks(),
      ),
      // A screen may end above the foot.
      open && bands && footRow("NEWS2", "total", totalOf),
    ),
    groups,
    h("tfoot", {}, foot),
  );
}

/** @param {Bands} bands */
function keyOf(bands) {
  const source = bands
    ? "A value in brackets is a recent one that the score also counts, and ≥ marks a total with parts missing. Modelled on the Royal College of Physicians' NEWS2 chart."
    : "These sets have no NEWS2, which is for adults who are not pregnant.";
  return h("p", { class: "hint" }, `${ACVPU_TEXT}. ${source}`);
}

/** The latest sheet comes first. Each has in full what its columns cut short. @param {Observation[]} sets @param {Bands} bands */
function sheetsOf(sets, bands) {
  const sheets = [];
  for (let end = sets.length; end > 0; end -= SETS_A_SHEET) {
    const some = sets.slice(Math.max(0, end - SETS_A_SHEET), end);
    const events = some.flatMap((set) => {
      const text = [set.told && toldText(set), voidedText(set)].filter(Boolean).join(". ");
      return text ? h("p", {}, h("b", {}, momentText(set.time)), ` ${text}`) : [];
    });
    sheets.push(h("div", { class: "sheet" }, gridOf(some, bands), keyOf(bands), events));
  }
  return sheets;
}

/**
 * The chart holds the latest sets, whatever period the rest of the page shows.
 * @param {() => import("../../live/types.js").Patient} patientOf
 * @param {{changed: () => unknown, print: () => unknown, signal: AbortSignal}} page
 */
export function observationChart(patientOf, { changed, print, signal }) {
  const status = h("div", { class: "status" });
  const scroller = h("div", {
    class: "chart-scroll",
    role: "region",
    "aria-label": "Sets of observations",
    tabindex: 0,
  });
  const key = h("div");
  const screen = h("div", { class: "stack off-paper", hidden: true }, scroller, key);
  const none = empty("No observations yet", "Each set that a nurse enters gets a column here.");
  const paper = h("div", { class: "on-paper" });
  const note = h("p", { class: "hint" });
  const more = h("button", { class: "small", hidden: true, onclick: grow }, "Show earlier sets");
  const printer = h("button", { class: "small", hidden: true, onclick: print }, "Print chart");
  const head = sectionHead(
    "Observation chart",
    h("div", { class: "chart-tools" }, note, more, printer),
  );
  /** @type {Bands} */
  let bands = null;
  const bandsShown = () => (chart.sets.some(({ news2 }) => news2) ? bands : null);
  none.hidden = true;

  const newestShow = () => scroller.scrollTo({ left: scroller.scrollWidth });
  // A phone that is turned would otherwise be left on older, and perhaps calmer, sets.
  const resizes = new ResizeObserver(newestShow);
  resizes.observe(head);
  signal.addEventListener("abort", () => resizes.disconnect());

  function grow() {
    chart.most += SETS_STEP;
    changed();
  }

  /** @param {Observation} set */
  const open = (set) => setShow(patientOf(), set).then(changed);

  const chart = {
    element: h("section", { class: "card stack chart" }, head, status, none, screen, paper),
    status,
    most: SETS_STEP,
    /** Oldest first. @type {Observation[]} */
    sets: [],
    /** @returns {Promise<Observation[]>} newest first, and one more than is shown if there is one */
    async load() {
      bands ??= (await api.get("/news2/bands")).bands;
      const path = `/patients/${patientOf().id}/observations?order=newest`;
      return api.list(path, "observations", chart.most + 1);
    },
    /** @param {Observation[]} newest */
    show(newest) {
      const hasNew = newest[0]?.id !== chart.sets.at(-1)?.id;
      chart.sets = newest.slice(0, chart.most).reverse();
      more.hidden = newest.length <= chart.most;
      note.textContent = more.hidden ? "" : `The latest ${chart.most} sets.`;
      screen.hidden = printer.hidden = !newest.length;
      none.hidden = !screen.hidden;
      redraw(scroller, [!screen.hidden && gridOf(chart.sets, bandsShown(), open)]);
      redraw(key, [keyOf(bandsShown())]);
      if (hasNew) newestShow();
    },
  };
  addEventListener("beforeprint", () => fill(paper, sheetsOf(chart.sets, bandsShown())), {
    signal,
  });
  addEventListener("afterprint", () => fill(paper), { signal });
  return chart;
}
