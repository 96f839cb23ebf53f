// Tells the station that a screen with sound is watching, so that it can alarm when none is.
import { api } from "../lib/api.js";
import { ward } from "../live/ward.js";
import { view } from "../shell/view.js";
import { soundIsBlocked } from "./sound.js";

const EVERY_MS = 20_000;

/** @type {{ward: string | null, at: number} | undefined} */
let told;

/** A screen that has no live state, or cannot sound, does not count. */
export function presenceKeep() {
  if (!ward.loaded || ward.lost || soundIsBlocked()) return;
  if (told?.ward === view.ward && performance.now() - told.at < EVERY_MS) return;
  told = { ward: view.ward, at: performance.now() };
  // A call that fails is not shown here: the station alarms if they keep failing.
  api.post("/displays", { ward: view.ward }).catch(() => {});
}
