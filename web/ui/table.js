import { h } from "../lib/dom.js";
import { steadyList } from "./steady.js";

/** @import { Child } from "../lib/dom.js" */

/**
 * @template T
 * @typedef {[heading: string, cell: (row: T) => Child | Child[]]} Column
 */

/**
 * A table that is redrawn in place, and becomes a list of cards on a phone. A column with no heading
 * holds buttons. A row is redrawn only when its content changes, so put all that it shows in it.
 * @template {{id: number | string}} T
 * @param {string} label
 * @param {Column<T>[]} columns
 * @param {HTMLElement} whenEmpty
 */
export function table(label, columns, whenEmpty) {
  const headings = columns.map(([heading]) =>
    h("th", { scope: "col" }, heading || h("span", { class: "unseen" }, "Actions")),
  );
  const body = h("tbody");
  const grid = h("table", { "aria-label": label }, h("thead", {}, h("tr", {}, headings)), body);
  const showRows = steadyList(body, (/** @type {T} */ row) => {
    const cells = columns.map(([heading, cell]) =>
      h(
        "td",
        { "data-label": heading || null },
        h("div", { class: !heading && "actions" }, cell(row)),
      ),
    );
    return h("tr", {}, cells);
  });
  whenEmpty.classList.add("card");
  grid.hidden = whenEmpty.hidden = true;
  return {
    element: h("div", {}, grid, whenEmpty),
    /** @param {T[]} rows */
    show(rows) {
      showRows(rows);
      grid.hidden = !rows.length;
      whenEmpty.hidden = !grid.hidden;
    },
  };
}

/**
 * A row's button, whose name for a screen reader says which row.
 * @param {string} text
 * @param {string} subject
 * @param {() => unknown} onclick
 */
export const rowButton = (text, subject, onclick) =>
  h("button", { class: "small", "aria-label": `${text}: ${subject}`, onclick }, text);
