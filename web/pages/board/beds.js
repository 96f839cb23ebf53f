// The board's places in order: each ward's beds as the ward lists them, empty ones too.
import { bedPlace, byBed, ward } from "../../live/ward.js";
import { isInView } from "../../shell/view.js";

/** @typedef {{id: string, ward: string, bed: string}} Vacancy */

/** @returns {(import("../../live/types.js").Tile | Vacancy)[]} */
export function bedsInView() {
  const patients = [...ward.patients.values()].filter(isInView);
  const taken = new Set(patients.map((tile) => `${tile.ward}\n${bedPlace(tile)}`));
  const vacancies = ward.wards
    .flatMap(({ name, beds }) => beds.map((bed, at) => ({ id: `${name}\n${at}`, ward: name, bed })))
    .filter((place) => !taken.has(place.id) && isInView(place));
  return [...patients, ...vacancies].sort(byBed);
}
