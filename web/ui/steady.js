// Lists that change by themselves. A click that is already on its way must not land on whatever has
// just moved into the place that it was aimed at, so a row takes none for a moment after it,
// or a control in it, has moved or changed size on the screen.
import { keyedList } from "../lib/redraw.js";
import { toast } from "./toast.js";

/** How long someone takes to notice a change, and to hold back their hand. */
export const REACTION_MS = 700;

const CONTROLS = "a, button";
const NUDGE_MOST_PX = 8;

/** @typedef {{x: number, y: number}} Scroll */
/** @typedef {Map<Element, DOMRect>} Boxes of a row and its controls */

/**
 * Where each row was on the screen when its list was last looked at, and how far that was scrolled.
 * @type {WeakMap<Element, {scroll: Scroll, rows: Map<Element, Boxes>}>}
 */
const views = new WeakMap();
/** @type {WeakMap<Element, {guards: Animation[], hadFocus: boolean}>} */
const moves = new WeakMap();
let checkPending = false;

const listsShown = () =>
  [...document.querySelectorAll("[data-steady]")].filter((list) => list.checkVisibility());

/** @param {Element} list */
function scrollOf(list) {
  const scroll = { x: 0, y: 0 };
  for (let /** @type {Element | null} */ part = list; part; part = part.parentElement) {
    scroll.x += part.scrollLeft;
    scroll.y += part.scrollTop;
  }
  return scroll;
}

/** Measuring inside a tile that is out of sight would have it laid out. @param {Element} row */
function boxesOf(row) {
  const box = row.getBoundingClientRect();
  const boxes = new Map([[row, box]]);
  if (box.bottom > 0 && box.top < innerHeight)
    // A hidden one's box stays at the origin, so scrolling would seem to move it.
    for (const control of row.querySelectorAll(CONTROLS))
      if (control.checkVisibility()) boxes.set(control, control.getBoundingClientRect());
  return boxes;
}

/**
 * Whether any edge is elsewhere than the user's own scrolling would have left it.
 * @param {Boxes} before
 * @param {Boxes} after
 * @param {Scroll} scrolled
 */
function hasMoved(before, after, { x, y }) {
  return [...after].some(([element, is]) => {
    const was = before.get(element);
    if (!was) return false;
    const across = [is.left - was.left + x, is.right - was.right + x];
    const down = [is.top - was.top + y, is.bottom - was.bottom + y];
    return [...across, ...down].some((shift) => Math.abs(shift) > NUDGE_MOST_PX);
  });
}

/**
 * @param {Element} list
 * @param {Scroll} [left] how far it was scrolled just before the update
 */
function rowsMoved(list, left) {
  const was = views.get(list);
  const rows = new Map([...list.children].map((row) => [row, boxesOf(row)]));
  const scroll = scrollOf(list);
  views.set(list, { scroll, rows });
  // Nobody can have aimed at a list that is shown for the first time.
  if (!was) return [];
  const { x, y } = left ?? scroll;
  const scrolled = { x: x - was.scroll.x, y: y - was.scroll.y };
  return [...rows].flatMap(([row, after]) => {
    const before = was.rows.get(row);
    return !before || hasMoved(before, after, scrolled) ? [row] : [];
  });
}

/**
 * An animation survives the row's being redrawn. A timer ends it, since Chromium may date one that
 * starts along with an alarm's flash from the page's load, which would end it at once.
 * @param {Element} row
 */
function rowGuard(row) {
  const guards = [...row.querySelectorAll(CONTROLS)].map((control) =>
    control.animate({ pointerEvents: ["none", "none"] }, Infinity),
  );
  for (const guard of guards) setTimeout(() => guard.cancel(), REACTION_MS);
  moves.set(row, { guards, hadFocus: row.contains(document.activeElement) });
}

/**
 * Call it before an update: scrolling up to here is the user's, and any after it is the update's.
 * It looks at every list, since one that grows pushes those below it.
 */
function checkSchedule() {
  if (checkPending) return;
  checkPending = true;
  const scrolls = new Map(listsShown().map((list) => [list, scrollOf(list)]));
  queueMicrotask(() => {
    checkPending = false;
    const moved = listsShown().flatMap((list) => rowsMoved(list, scrolls.get(list)));
    for (const row of moved) rowGuard(row);
  });
}

/**
 * Whether a press in this row comes too soon after it moved, in which case it says so. A key is
 * trusted if the focus was in the row already.
 * @param {Element} row
 * @param {MouseEvent} click
 */
export function pressRefuse(row, click) {
  const move = moves.get(row);
  if (!move?.guards.some(({ playState }) => playState === "running")) return false;
  if (click.detail === 0 && move.hadFocus) return false;
  toast("The list moved just then, so nothing was done. Look, and try again.");
  return true;
}

/**
 * A `keyedList` whose links and buttons take no click just after they have moved.
 * @template {{id: number | string}} T
 * @param {HTMLElement} list
 * @param {(item: T) => Element} draw
 */
export function steadyList(list, draw) {
  const show = keyedList(list, draw);
  list.dataset.steady = "";
  list.addEventListener("click", (click) => {
    const target = /** @type {Element} */ (click.target);
    const row = [...list.children].find((each) => each.contains(target));
    if (row && !target.closest(CONTROLS)) pressRefuse(row, click);
  });
  return (/** @type {T[]} */ items) => {
    checkSchedule();
    show(items);
  };
}
