// Every cuff that the station knows, and who wears it.

import { cuffsLoad, cuffTakeOff, patientChooseFor } from "../../actions/cuffs.js";
import { fill, h } from "../../lib/dom.js";
import { ageText } from "../../lib/time.js";
import { ward } from "../../live/ward.js";
import { may } from "../../shell/session.js";
import { isInView } from "../../shell/view.js";
import { placeText } from "../../ui/identity.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";

/** @typedef {ReturnType<typeof rowOf>} Row */

/** @param {import("../../actions/cuffs.js").ListedCuff} cuff */
const rowOf = (cuff) => ({
  ...cuff,
  id: cuff.device,
  wearer: ward.patients.get(cuff.patient ?? 0),
  heard: cuff.heard ? ageText(cuff.heard) : "Never",
});

/** @param {Row} row */
const stateCell = ({ state, clock_wrong }) => [
  h("span", { class: "tag", "data-priority": state === "lost" && "medium" }, state ?? "unknown"),
  " ",
  clock_wrong && h("span", { class: "tag", "data-priority": "low" }, "clock wrong"),
];

/** @param {Row} row */
function wearerCell({ patient, wearer }) {
  if (!wearer) return patient ? `Patient ${patient}` : "Free";
  return [
    h("a", { href: `#/patients/${patient}` }, wearer.name),
    h("p", { class: "hint" }, placeText(wearer)),
  ];
}

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal }) {
  /** @param {Row} row */
  const buttons = ({ device, wearer }) => [
    rowButton(wearer ? "Move" : "Assign", device, () => patientChooseFor(device).then(refresh)),
    wearer && rowButton("Take off", device, () => cuffTakeOff(device, wearer).then(refresh)),
  ];
  /** @type {import("../../ui/table.js").Column<Row>[]} */
  const columns = [
    ["Cuff", ({ device }) => h("b", {}, device)],
    ["Worn by", wearerCell],
    ["State", stateCell],
    ["Battery", ({ battery }) => (battery === undefined ? "–" : `${battery}%`)],
    ["Size", ({ category }) => category ?? "–"],
    ["Last heard", ({ heard }) => heard],
    ["", (row) => may("nurse") && buttons(row)],
  ];
  const cuffs = table(
    "Cuffs",
    columns,
    empty("No cuffs yet", "Switch a cuff on: it appears here as soon as the station hears it."),
  );
  const count = h("p", { class: "hint" });
  const status = h("div", { class: "status" });
  fill(root, h("div", { class: "page-head" }, h("h1", {}, "Cuffs"), count), status, cuffs.element);

  /** @param {import("../../actions/cuffs.js").ListedCuff[]} all */
  function listShow(all) {
    const rows = all.map(rowOf).filter(({ wearer }) => !wearer || isInView(wearer));
    rows.sort((a, b) => a.device.localeCompare(b.device, "en", { numeric: true }));
    const free = rows.filter((row) => !row.patient).length;
    count.textContent = `${rows.length - free} worn, ${free} free`;
    cuffs.show(rows);
  }

  /** @type {() => Promise<void>} */
  const refresh = poll({ load: cuffsLoad, show: listShow, status, signal });
}
