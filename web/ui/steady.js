// Lists that change by themselves. A click that is already on its way must not land on whatever has
// just moved into the place that it was aimed at, so a row that moves takes none for a moment.
import { keyedList } from "../lib/redraw.js";
import { toast } from "./toast.js";

/** How long someone takes to notice a change, and to hold back their hand. */
export const REACTION_MS = 700;

const CONTROLS = "a, button";
const NUDGE_MOST_PX = 8;

/** @type {WeakMap<Element, {x: number, y: number}>} */
const places = new WeakMap();
/** @type {WeakMap<Element, {guards: Animation[], hadFocus: boolean}>} */
const moves = new WeakMap();
let checkPending = false;

/** Where it is in the layout, which scrolling does not change. @param {Element | null} element */
function placeOf(element) {
  const place = { x: 0, y: 0 };
  for (let part = element; part instanceof HTMLElement; part = part.offsetParent) {
    place.x += part.offsetLeft;
    place.y += part.offsetTop;
  }
  return place;
}

/** An animation ends by itself, and survives the row's being redrawn. @param {Element} row */
export function rowGuard(row) {
  const guards = [...row.querySelectorAll(CONTROLS)].map((control) =>
    control.animate({ pointerEvents: ["none", "none"] }, REACTION_MS),
  );
  moves.set(row, { guards, hadFocus: row.contains(document.activeElement) });
}

/** Looks at every list, since one that grows pushes those below it. */
function placesCheck() {
  checkPending = false;
  const moved = [];
  for (const list of document.querySelectorAll("[data-steady]")) {
    if (!list.checkVisibility()) continue;
    for (const row of list.children) {
      const [was, is] = [places.get(row), placeOf(row)];
      places.set(row, is);
      const isFar = !was || Math.hypot(is.x - was.x, is.y - was.y) > NUDGE_MOST_PX;
      // Nobody can have aimed at a list that is shown for the first time.
      if (isFar && places.has(list)) moved.push(row);
    }
    places.set(list, placeOf(list));
  }
  for (const row of moved) rowGuard(row);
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
    show(items);
    if (!checkPending) queueMicrotask(placesCheck);
    checkPending = true;
  };
}
