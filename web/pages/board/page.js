// The ward board: a tile for each bed, as large as the screen allows.

import { alarmsShown } from "../../alarms/rules.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { fold } from "../../lib/fold.js";
import { redraw } from "../../lib/redraw.js";
import { patientsInOrder, wardChanged, wardNames, wardSubscribe } from "../../live/ward.js";
import { may } from "../../shell/session.js";
import { isInView, view, viewSet } from "../../shell/view.js";
import { icon } from "../../ui/icons.js";
import { empty } from "../../ui/states.js";
import { steadyList } from "../../ui/steady.js";
import { gridFit } from "./fit.js";
import { summaryOf } from "./summary.js";
import { tileDraw } from "./tile.js";

await Promise.all(
  ["board.css", "tile.css"].map((name) => stylesheet(new URL(name, import.meta.url))),
);

/**
 * @param {import("../../live/types.js").Tile} tile
 * @param {string} search
 */
function matches(tile, search) {
  const texts = [tile.name, tile.mrn, tile.ward, tile.bed, ...tile.cuffs.map((c) => c.device)];
  return texts.some((text) => text && fold(text).includes(search));
}

/** @param {string} search */
function nobody(search) {
  if (search) return empty("No bed matches", "Try a name, bed, record number or cuff.");
  const admit = may("nurse") && h("a", { href: "#/patients" }, "Go to Patients");
  return empty("Nobody is admitted here", "A bed appears once its patient is admitted.", admit);
}

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal }) {
  const count = h("p", { class: "hint" });
  const search = h("input", {
    type: "search",
    "aria-label": "Search beds",
    placeholder: "Search beds",
    oninput: wardChanged,
  });
  const wall = h("button", { onclick: wallToggle }, icon("screen"), "Wall screen");
  const grid = h("ul", { class: "tiles", "aria-label": "Beds", tabindex: 0 });
  const notice = h("div");
  const showTiles = steadyList(grid, tileDraw);
  const bar = h("div", { class: "page-head" }, h("h1", {}, "Ward board"), count, search, wall);
  root.classList.add("board");
  fill(root, bar, notice, grid);

  function wallToggle() {
    search.value = "";
    viewSet({ wall: !view.wall });
  }

  function draw() {
    const wanted = fold(search.value.trim());
    const all = patientsInOrder().filter(isInView);
    const tiles = wanted ? all.filter((tile) => matches(tile, wanted)) : all;
    const alarms = alarmsShown();
    const withWard = !view.ward && wardNames().length > 1;
    const alarmsOf = (/** @type {number} */ id) => alarms.filter((alarm) => alarm.patient === id);
    showTiles(tiles.map((tile) => summaryOf(tile, alarmsOf(tile.id), withWard)));
    redraw(notice, [!tiles.length && nobody(wanted)]);
    const beds = `${all.length} ${all.length === 1 ? "bed" : "beds"}`;
    count.textContent = wanted ? `${tiles.length} of ${beds}` : beds;
    wall.ariaPressed = `${view.wall}`;
    grid.hidden = !tiles.length;
    gridFit(grid, all.length);
  }

  const sizes = new ResizeObserver(wardChanged);
  sizes.observe(root);
  signal.addEventListener("abort", () => sizes.disconnect());
  wardSubscribe(draw, signal);
}
