// The ward board: a tile for each bed, as large as the screen allows.

import { alarmsShown, PRIORITIES } from "../../alarms/rules.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { fold } from "../../lib/fold.js";
import { redraw } from "../../lib/redraw.js";
import { momentText, now } from "../../lib/time.js";
import { ward, wardChanged, wardSubscribe } from "../../live/ward.js";
import { may } from "../../shell/session.js";
import { view, viewSet } from "../../shell/view.js";
import { icon } from "../../ui/icons.js";
import { empty } from "../../ui/states.js";
import { steadyList } from "../../ui/steady.js";
import { bedsInView } from "./beds.js";
import { gridFit } from "./fit.js";
import { summaryOf } from "./summary.js";
import { tagDraw, tileDraw, vacancyDraw } from "./tile.js";

/** @import { Summary } from "./summary.js" */
/** @typedef {ReturnType<typeof bedsInView>[number]} Bed */
/** @typedef {Summary | {id: string, ward: string | false, bed: string}} Drawn */

await Promise.all(
  ["board.css", "tile.css", "forms.css"].map((name) => stylesheet(new URL(name, import.meta.url))),
);

/**
 * @param {Bed} bed
 * @param {string} search
 */
function matches(bed, search) {
  const whose = "name" in bed ? [bed.name, bed.mrn, ...bed.cuffs.map((cuff) => cuff.device)] : [];
  const texts = [bed.ward, bed.bed, ...whose];
  return texts.some((text) => text && fold(text).includes(search));
}

/** @param {string} search */
function nobody(search) {
  if (search) return empty("No bed matches", "Try a name, bed, record number or cuff.");
  const admit = may("nurse") && h("a", { href: "#/patients" }, "Go to Patients");
  return empty("Nobody is admitted here", "A tile appears once its patient is admitted.", admit);
}

/** @param {Drawn} bed */
const bedDraw = (bed) => ("pressure" in bed ? tileDraw(bed) : vacancyDraw(bed));

/** The beds that are in alarm or ill, the worst first. @param {Drawn[]} beds */
function troubled(beds) {
  /** @param {import("../../live/types.js").Priority | undefined} level */
  const rank = (level) => [...PRIORITIES, undefined].indexOf(level);
  return beds
    .flatMap((bed) => ("pressure" in bed && (bed.alarm || bed.gravity) ? bed : []))
    .sort(
      (a, b) =>
        rank(a.gravity) - rank(b.gravity) || rank(a.alarm?.priority) - rank(b.alarm?.priority),
    );
}

/**
 * "12 beds, 1 empty"
 * @param {Bed[]} all
 * @param {number | false} found
 */
function countText(all, found) {
  const beds = `${all.length} ${all.length === 1 ? "bed" : "beds"}`;
  const vacant = all.filter((bed) => !("name" in bed)).length;
  if (found !== false) return `${found} of ${beds}`;
  return vacant ? `${beds}, ${vacant} empty` : beds;
}

/** The beds that are held in sight, as tiles and as tags; and the others, which scroll if they must. */
function bedLists() {
  const pinned = h("ul", { class: "tiles pinned", "aria-label": "Beds in alarm" });
  const others = h("ul", { class: "tiles", "aria-label": "Beds", tabindex: 0 });
  const [showPinned, showOthers] = [pinned, others].map((list) => steadyList(list, bedDraw));
  const tags = h("ul", { class: "tags", "aria-label": "More beds in alarm" });
  const showTags = steadyList(tags, tagDraw);
  const element = h("div", { class: "beds" }, pinned, tags, others);
  /** @type {(held: Drawn[], tagged: Summary[], rest: Drawn[]) => void} */
  const show = (held, tagged, rest) => {
    const focused = element.querySelector("a:focus");
    showPinned(held);
    showTags(tagged);
    showOthers(rest);
    if (!focused || focused.isConnected) return;
    const again = element.querySelector(`a[href="${focused.getAttribute("href")}"]`);
    if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  };
  return { element, show };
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
  const lists = bedLists();
  const notice = h("div");
  const beyond = h("strong", { class: "beyond", role: "status" });
  const printed = h("p", { class: "printed" });
  const title = h("h1", {}, "Ward board");
  const bar = h("div", { class: "page-head" }, title, count, printed, beyond, search, wall);
  root.classList.add("board");
  fill(root, bar, notice, lists.element);

  function wallToggle() {
    search.value = "";
    viewSet({ wall: !view.wall });
  }

  function draw() {
    const wanted = fold(search.value.trim());
    const all = bedsInView();
    const found = wanted ? all.filter((bed) => matches(bed, wanted)) : all;
    const anyone = wanted ? found.length > 0 : all.some((bed) => "name" in bed);
    redraw(notice, [!anyone && nobody(wanted)]);
    const { form, held } = gridFit(lists.element, found.length);
    const alarms = alarmsShown();
    const withWard = !view.ward && new Set(all.flatMap((bed) => bed.ward ?? [])).size > 1;
    const beds = found.map((bed) => {
      if (!("name" in bed)) return { ...bed, ward: withWard && bed.ward };
      const own = alarms.filter((alarm) => alarm.patient === bed.id);
      return summaryOf(bed, own, withWard, form);
    });
    const first = held ? troubled(beds) : [];
    const { tiles, tags } = held?.(first.length) ?? { tiles: 0, tags: 0 };
    const pinned = first.slice(0, tiles);
    const ids = new Set(/** @type {Drawn[]} */ (pinned).map(({ id }) => id));
    const rest = beds.filter(({ id }) => !ids.has(id));
    lists.show(pinned, first.slice(tiles, tiles + tags), rest);
    const unseen = first.length - tiles - tags;
    redraw(beyond, [unseen > 0 && new Text(`${unseen} more in alarm below`)]);
    count.textContent = countText(all, !!wanted && found.length);
    const asAt = `As at ${momentText(ward.lost ? ward.heard : now())}`;
    printed.textContent = view.ward ? `${view.ward} · ${asAt}` : asAt;
    wall.ariaPressed = `${view.wall}`;
  }

  const sizes = new ResizeObserver(wardChanged);
  sizes.observe(root);
  signal.addEventListener("abort", () => sizes.disconnect());
  wardSubscribe(draw, signal);
}
