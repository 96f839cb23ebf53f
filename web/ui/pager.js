// A list of any length, newest first, a page at a time.
import { api, queryOf } from "../lib/api.js";
import { h, stylesheet } from "../lib/dom.js";
import { poll } from "./poll.js";

await stylesheet(new URL("../styles/lists.css", import.meta.url));

const PAGE_SIZE = 50;

/**
 * @template T
 * @typedef {object} PagerOptions
 * @property {string} name of the route, and of the member that holds its items
 * @property {() => Record<string, string | number | boolean | null>} filter
 * @property {{element: HTMLElement, show: (rows: T[]) => void}} rows a table
 * @property {AbortSignal} signal
 */

/**
 * Call `restart` when the filter has changed, and `refresh` when an item has.
 * @template T
 * @param {PagerOptions<T>} options
 */
export function pager({ name, filter, rows, signal }) {
  /** The cursors of the pages turned so far. @type {string[]} */
  let trail = [];
  let next = "";
  const status = h("div", { class: "status" });
  const place = h("span", { class: "hint", role: "status" });
  const newer = h("button", { onclick: () => turn(trail.slice(0, -1)) }, "Newer");
  const older = h("button", { onclick: () => next && turn([...trail, next]) }, "Older");
  const controls = h("div", { class: "actions pager", hidden: true }, place, newer, older);
  const element = h("div", { class: "stack" }, status, rows.element, controls);

  /** @param {string[]} cursors */
  function go(cursors) {
    trail = cursors;
    next = "";
    return refresh();
  }

  /** @type {(cursors: string[]) => Promise<void>} */
  const turn = (cursors) => go(cursors).then(() => element.scrollIntoView());

  /** @param {Record<string, any>} page */
  function show(page) {
    if (trail.length && !page[name].length) return go(trail.slice(0, -1));
    rows.show(page[name]);
    next = page.next;
    place.textContent = `Page ${trail.length + 1}`;
    newer.disabled = !trail.length;
    older.disabled = !next;
    controls.hidden = newer.disabled && older.disabled;
  }

  const paging = () => ({ order: "newest", limit: PAGE_SIZE, after: trail.at(-1) });
  const load = () => api.get(`/${name}?${queryOf({ ...filter(), ...paging() })}`);
  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show, status, signal });
  return { element, refresh, restart: () => go([]) };
}
