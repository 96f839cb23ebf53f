// The fields that choose a ward and a bed.
import { fill, h } from "../lib/dom.js";
import { sameWard } from "../lib/fold.js";
import { ward } from "../live/ward.js";
import { choice, field, fieldRow } from "../ui/form.js";

/** @import { Patient, Ward } from "../live/types.js" */

const BUTTONS_MOST = 12;
/** No ward has this name, since the station trims them. */
const NEW_WARD = " ";

/** @type {(a: string | null, b: string) => boolean} */
const sameBed = (a, b) => a?.toLowerCase() === b.toLowerCase();

/** @param {string} name @param {string} bed */
const holderOf = (name, bed) =>
  [...ward.patients.values()].find((p) => sameWard(p.ward ?? "", name) && sameBed(p.bed, bed));

/** @param {string} name */
export const wardNamed = (name) => ward.wards.find((each) => sameWard(each.name, name));

/** @param {Ward} record */
export const bedsFree = ({ name, beds }) => beds.filter((bed) => !holderOf(name, bed));

/**
 * Gives the form `ward` and `bed`, and says before it is sent if the bed is taken or new.
 * @param {Partial<Patient>} patient
 * @param {(record: Ward | undefined) => void} wardChosen
 */
export function placeFields(patient, wardChosen) {
  const first = wardNamed(patient.ward ?? "")?.name ?? (patient.ward ? NEW_WARD : "");
  const wards = ward.wards.map(({ name }) => [name, name]);
  const menu = choice("Ward", "", [["", "No ward"], ...wards, [NEW_WARD, "A new ward…"]], {
    value: first,
    onchange: wardChange,
  });
  const typed = field("New ward", "ward", {
    value: first.trim() || patient.ward,
    maxlength: 64,
    oninput: bedsShow,
  });
  const list = h("datalist", { id: "free-beds" });
  const bedField = field("Bed", "bed", {
    value: patient.bed,
    maxlength: 32,
    list: list.id,
    oninput: bedsShow,
  });
  const [wardInput, bedInput] = [typed, bedField].flatMap((f) => f.querySelector("input") ?? []);
  const buttons = h("div", { class: "status" });
  const note = h("div", { class: "status", "aria-live": "polite" });

  /** @param {string} chosen */
  function wardFieldShow(chosen) {
    typed.hidden = chosen !== NEW_WARD;
    wardInput.required = !typed.hidden;
  }

  /** @param {{target: HTMLSelectElement}} change */
  function wardChange({ target }) {
    wardInput.value = target.value.trim();
    wardFieldShow(target.value);
    wardChosen(wardNamed(wardInput.value));
    bedsShow();
  }

  /** The keyboard has the same beds in the field's own list. @param {string} bed */
  function bedButton(bed) {
    function onclick() {
      bedInput.value = bed;
      bedsShow();
      bedInput.focus();
    }
    return h("button", { type: "button", class: "small", tabindex: -1, onclick }, bed);
  }

  /** @param {Ward | undefined} record @param {string} bed */
  function noteOf(record, bed) {
    const holder = bed && holderOf(wardInput.value, bed);
    if (holder && holder.id !== patient.id)
      return `${holder.name} is in bed ${holder.bed}.${patient.id ? " To exchange beds, use Swap." : ""}`;
    const isNew = bed && record && !record.beds.some((each) => sameBed(each, bed));
    return isNew && `${record.name} has no bed ${bed}. This will add it.`;
  }

  function bedsShow() {
    const record = wardNamed(wardInput.value);
    const free = record ? bedsFree(record) : [];
    const words = noteOf(record, bedInput.value.trim());
    const label = h("span", { class: "hint" }, free.length ? "Free beds" : "No bed is free");
    fill(
      list,
      free.map((value) => h("option", { value })),
    );
    fill(
      buttons,
      record && h("div", { class: "page-head" }, label, free.slice(0, BUTTONS_MOST).map(bedButton)),
    );
    fill(note, words && h("p", { class: "problem" }, words));
  }

  wardFieldShow(first);
  bedsShow();
  return [fieldRow(menu, bedField), typed, list, buttons, note];
}
