// Says, on every page, whatever keeps this screen from being trusted.
import { running } from "../alarms/rules.js";
import { faultSilence, faultSilenceLeft } from "../alarms/signals.js";
import { soundIsBlocked, soundUnblock } from "../alarms/sound.js";
import { h } from "../lib/dom.js";
import { clockText, timeText } from "../lib/time.js";
import { patientsInOrder, ward, wardNames, wardSubscribe } from "../live/ward.js";
import { icon } from "../ui/icons.js";
import { placeText } from "../ui/identity.js";
import { steadyList } from "../ui/steady.js";
import { session } from "./session.js";
import { signInAgain } from "./sign-in.js";
import { isInView, view, viewIsEmpty, viewSet } from "./view.js";

/** @typedef {{id: string, title: string, text: string, silenced?: boolean}} Banner */

const PAUSES_NAMED_MOST = 4;

/** @returns {Banner[]} */
function faults() {
  const { broker_fault: broker, storage_fault: storage } = ward.faults;
  if (ward.lost) {
    const since = ward.loaded ? `Nothing here has changed since ${timeText(ward.heard)}. ` : "";
    const text = `${since}New alarms will not show: check patients in person.`;
    if (session.ended) return [{ id: "session", title: "Signed out", text }];
    return [{ id: "lost", title: "No connection to the station", text: `${text} Reconnecting…` }];
  }
  return [
    { id: "broker", title: "Cuffs cannot reach the station", cause: broker },
    { id: "storage", title: "The station cannot save readings", cause: storage },
  ]
    .filter(({ cause }) => cause)
    .map(({ id, title, cause }) => ({
      id,
      title,
      text: `Check patients in person, and call technical support. Cause: ${cause}`,
    }));
}

/** @returns {Banner[]} */
function pauses() {
  const beds = patientsInOrder()
    .filter(isInView)
    .flatMap((tile) => {
      const pause = running(tile.paused);
      return pause ? `${placeText(tile)} until ${clockText(pause.until)}` : [];
    });
  const more =
    beds.length > PAUSES_NAMED_MOST ? `; and ${beds.length - PAUSES_NAMED_MOST} more` : "";
  const text = beds.slice(0, PAUSES_NAMED_MOST).join("; ") + more;
  return text ? [{ id: "paused", title: "Alarms paused", text }] : [];
}

/** @returns {Banner[]} */
function emptyWard() {
  if (!viewIsEmpty()) return [];
  const others = wardNames().join(", ");
  const advice = others && ` Alarms in ${others} are neither shown nor sounded here.`;
  const text = `Nobody is admitted to a ward named “${view.ward}”.${advice}`;
  return [{ id: "ward", title: "This screen watches no beds", text }];
}

const BLOCKED = {
  id: "sound",
  title: "Alarm sound is off",
  text: "The browser keeps this page silent until you click or press a key.",
};

/** @param {Banner} banner */
function bannerDraw({ id, title, text, silenced }) {
  const isFault = silenced !== undefined;
  const silence = silenced ? "Silenced for 2 min" : "Silence for 2 min";
  return h(
    "div",
    { class: `banner ${id}`, role: "alert" },
    icon(isFault || id === "ward" ? "warning" : "mute"),
    h("p", {}, h("strong", {}, title), " ", h("span", {}, text)),
    id === "session" && h("button", { onclick: signInAgain }, "Sign in"),
    id === "sound" && h("button", { onclick: soundUnblock }, "Turn sound on"),
    id === "ward" && h("button", { onclick: () => viewSet({ ward: null }) }, "Show all wards"),
    isFault && h("button", { onclick: faultSilence, disabled: silenced }, silence),
  );
}

export function banners() {
  const element = h("section", { class: "banners", "aria-label": "Warnings about this screen" });
  const show = steadyList(element, bannerDraw);
  wardSubscribe(() => {
    const silenced = faultSilenceLeft() > 0;
    const shown = faults().map((banner) => ({ ...banner, silenced }));
    show([...shown, ...emptyWard(), ...(soundIsBlocked() ? [BLOCKED] : []), ...pauses()]);
    document.documentElement.classList.toggle("offline", ward.lost);
  });
  return element;
}
