// Chooses the form of tile and the grid that keep every bed in sight. A fuller form is preferred to
// larger figures, and no form is drawn so small that its labels fall under 12 px.

/** @typedef {keyof typeof FORMS} Form */

/** Each form at scale 1, in pixels, fullest first; the style sheets draw to these. */
const FORMS = {
  full: { width: 250, height: 210 },
  compact: { width: 228, height: 131 },
  brief: { width: 170, height: 90 },
};
const TAG = { width: 76, height: 24 };
const GAP = 8;
const SCALE = { least: 0.953, most: 2.1 };
const STRETCH_MOST = 1.25;

/** @type {(room: number, parts: number) => number} */
const share = (room, parts) => (room + GAP) / parts - GAP;

/** @type {(room: number, size: number) => number} */
const howMany = (room, size) => Math.max(1, Math.floor((room + GAP) / (size + GAP)));

/**
 * The grid that makes `count` tiles of this form largest, if any holds them.
 * @param {Form} form
 * @param {{width: number, height: number}} room
 * @param {number} count
 */
function gridOf(form, room, count) {
  const tile = FORMS[form];
  let best = null;
  for (let columns = 1; share(room.width, columns) >= tile.width * SCALE.least; columns++) {
    const row = share(room.height, Math.ceil(count / columns));
    const scale = Math.min(share(room.width, columns) / tile.width, row / tile.height, SCALE.most);
    // Of two grids with the same scale, the one with fewer columns leaves fewer holes.
    if (scale <= (best?.scale ?? SCALE.least) && scale < SCALE.most) continue;
    best = { form, columns, scale, row: Math.min(row, tile.height * scale * STRETCH_MOST) };
  }
  return best;
}

/** @param {{width: number, height: number}} room */
function scrollingGrid(room) {
  const columns = howMany(room.width, FORMS.brief.width * SCALE.least);
  const row = Math.ceil(FORMS.brief.height * SCALE.least);
  return { form: /** @type {Form} */ ("brief"), columns, scale: SCALE.least, row };
}

/**
 * How many beds in alarm can be held above one row that scrolls: as many as may be as tiles, and
 * the rest as tags.
 * @param {{width: number, height: number}} room
 * @param {{columns: number, row: number}} grid
 * @param {number} count
 */
function heldOf(room, { columns, row }, count) {
  const across = howMany(room.width, TAG.width);
  for (let rows = howMany(room.height, row) - 1; ; rows--) {
    const left = room.height - (rows + 1) * (row + GAP);
    const tags = across * Math.max(0, Math.floor(left / (TAG.height + GAP)));
    if (rows <= 1 || rows * columns + tags >= count)
      return { tiles: Math.max(rows, 1) * columns, tags };
  }
}

/**
 * Lays `board` out for `count` beds. Where they cannot all be in sight, it also returns `held`,
 * which says how to keep a number of them so.
 * @param {HTMLElement} board
 * @param {number} count
 */
export function gridFit(board, count) {
  const room = { width: board.clientWidth, height: board.clientHeight - 1 };
  const fitting = /** @type {Form[]} */ (Object.keys(FORMS))
    .map((form) => gridOf(form, room, Math.max(count, 1)))
    .find((grid) => grid);
  const { form, columns, scale, row } = fitting ?? scrollingGrid(room);
  board.dataset.form = form;
  board.style.setProperty("--columns", `${columns}`);
  board.style.setProperty("--scale", scale.toFixed(3));
  board.style.setProperty("--row", `${Math.floor(row)}px`);
  const held = (/** @type {number} */ troubled) => heldOf(room, { columns, row }, troubled);
  return { form, held: fitting ? null : held };
}
