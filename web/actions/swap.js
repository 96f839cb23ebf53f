// Two patients changing beds or cuffs. The dialog shows how each will end up, and the station does
// all of it or none.
import { api } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { now } from "../lib/time.js";
import { patientsInOrder } from "../live/ward.js";
import { formDialog } from "../ui/dialog.js";
import { choice, field } from "../ui/form.js";
import { identity, patientMenu, placeText } from "../ui/identity.js";
import { toast } from "../ui/toast.js";

/** @import { Patient, Tile } from "../live/types.js" */

const KINDS = [
  ["", "Choose what changes"],
  ["beds", "Beds: each keeps their cuff"],
  ["beds cuffs", "Beds and cuffs: cuffs stay at the beds"],
  ["cuffs", "Cuffs: each keeps their bed"],
];

/** @param {Tile} tile */
const devicesOf = ({ cuffs }) => cuffs.map(({ device }) => device);

/** @param {Tile} tile */
const cuffsText = (tile) => (tile.cuffs.length ? `cuff ${devicesOf(tile).join(", ")}` : "no cuff");

/** @param {Tile} patient @param {Tile | undefined} other @param {string} kind */
function outcome(patient, other, kind) {
  const card = identity(patient);
  if (!other || !kind) return card;
  const bed = kind.includes("beds") ? `Moves to ${placeText(other)}` : "Stays";
  const cuff = kind.includes("cuffs")
    ? `will wear ${cuffsText(other)}`
    : `keeps ${cuffsText(patient)}`;
  card.append(h("b", {}, `${bed}, and ${cuff}`));
  return card;
}

/** @param {Patient} chosen */
export async function patientSwap({ id }) {
  // What is sent is what was shown, so the station refuses if either has changed since.
  const patients = patientsInOrder();
  const patient = patients.find((each) => each.id === id);
  if (!patient) return;
  /** @type {Tile | undefined} */
  let other;
  let kind = "";
  const [first, second] = [h("div"), h("div", { class: "status" })];
  const minutes = field("Minutes since the cuffs were changed over", "minutes", {
    type: "number",
    min: 0,
    max: 720,
    value: 0,
    hint: "Readings since then move to the right chart, or to Review if their time is in doubt.",
  });

  const show = () => {
    fill(first, outcome(patient, other, kind));
    fill(second, other && outcome(other, patient, kind));
    minutes.hidden = !kind.includes("cuffs");
  };
  const others = patients.filter((each) => each !== patient);
  const whom = patientMenu("Swap with", others, (picked) => {
    other = picked;
    show();
  });
  /** @param {{target: HTMLSelectElement}} change */
  function onchange({ target }) {
    kind = target.value;
    show();
  }

  show();
  const done = await formDialog({
    title: "Swap beds or cuffs",
    body: [
      whom,
      choice("What changes", "kind", KINDS, { required: true, onchange }),
      first,
      second,
      minutes,
    ],
    action: "Swap",
    danger: true,
    submit: (values) =>
      api.post("/swaps", {
        patients: [patient, other].map(
          (p) => p && { id: p.id, ward: p.ward, bed: p.bed, devices: devicesOf(p) },
        ),
        beds: kind.includes("beds"),
        cuffs: kind.includes("cuffs"),
        from: Number(values.minutes) ? new Date(now() - Number(values.minutes) * 60_000) : null,
      }),
  });
  if (done) toast(`${patient.name} and ${other?.name} have swapped.`);
}
