// What this screen shows. The ward and wall mode are in the address (/?ward=4B&wall), so that each
// tab has its own and a kiosk can start with them. The theme belongs to the browser.
import { sameWard } from "../lib/fold.js";
import { ward, wardChanged, wardNames } from "../live/ward.js";

const query = new URLSearchParams(location.search);
const root = document.documentElement;

export const view = { ward: query.get("ward") || null, wall: query.has("wall") };

/** @param {Partial<typeof view>} change */
export function viewSet(change) {
  Object.assign(view, change);
  const parts = [view.ward && `ward=${encodeURIComponent(view.ward)}`, view.wall && "wall"];
  const address = new URL(location.href);
  address.search = parts.filter(Boolean).join("&");
  history.replaceState(null, "", address);
  root.classList.toggle("wall", view.wall);
  wardChanged();
}

/**
 * What belongs to no ward is on every screen, so that a filter cannot hide it from all of them.
 * @param {{ward: string | null}} thing
 */
export const isInView = (thing) => !view.ward || !thing.ward || sameWard(thing.ward, view.ward);

/** Whether the filter names a ward with nobody in it, as a mistyped one does. */
export const viewIsEmpty = () =>
  ward.loaded && !!view.ward && !wardNames().some((name) => isInView({ ward: name }));

/** The address of a patient's page. @param {number} id */
export const patientLink = (id) => `#/patients/${id}`;

export function themeToggle() {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem("theme", root.dataset.theme);
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function themeFollow() {
  root.dataset.theme = localStorage.getItem("theme") ?? (prefersDark.matches ? "dark" : "light");
}

prefersDark.addEventListener("change", themeFollow);
themeFollow();
root.classList.toggle("wall", view.wall);
