// Chooses the grid that makes tiles largest with all of them in sight. Where that would make them
// too small to read, they keep their natural size and the board scrolls.

/** A tile at scale 1, in pixels, and the gap between tiles; the style sheets draw to these. */
const TILE = { width: 226, height: 186, gap: 8 };
const SCALE = { least: 0.88, most: 2.1 };
const STRETCH_MOST = 1.25;

/**
 * @param {HTMLElement} grid
 * @param {number} count
 */
export function gridFit(grid, count) {
  /** @type {(room: number, parts: number) => number} */
  const share = (room, parts) => (room + TILE.gap) / parts - TILE.gap;
  const [width, height] = [grid.clientWidth, grid.clientHeight - 1];
  const across = Math.max(1, Math.floor((width + TILE.gap) / (TILE.width + TILE.gap)));
  const natural = Math.min(share(width, across) / TILE.width, 1.15);
  let best = { columns: across, scale: natural, row: TILE.height * natural * 1.04 };
  let largest = SCALE.least;
  for (let columns = 1; share(width, columns) >= TILE.width * SCALE.least; columns++) {
    const row = share(height, Math.ceil(count / columns));
    const scale = Math.min(share(width, columns) / TILE.width, row / TILE.height, SCALE.most);
    // Of two grids with the same scale, the one with fewer columns leaves fewer holes.
    if (scale <= largest && scale < SCALE.most) continue;
    largest = scale;
    best = { columns, scale, row: Math.min(row, TILE.height * scale * STRETCH_MOST) };
  }
  grid.style.setProperty("--columns", `${best.columns}`);
  grid.style.setProperty("--scale", best.scale.toFixed(3));
  grid.style.setProperty("--row", `${Math.floor(best.row)}px`);
}
