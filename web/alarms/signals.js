// Decides what sounds, and what the tab's title says. It runs from events and never from animation
// frames, which a hidden tab does not get.
import { ward, wardChanged, wardOn } from "../live/ward.js";
import { current } from "../shell/router.js";
import { presenceKeep } from "./presence.js";
import { isCalling, isShown, MARKS, PRIORITIES } from "./rules.js";
import { soundKeep, soundUnblock } from "./sound.js";

const SILENCE_MS = 120_000;
const TEST_MS = 3600;
const AFRESH_EVERY_MS = 4000;

let silence = { fault: "", until: 0 };
let testUntil = 0;
let announced = { ids: new Set(), at: 0 };

function faultNow() {
  if (ward.lost) return "lost";
  return `${ward.faults.broker_fault ? "broker" : ""}${ward.faults.storage_fault ? "storage" : ""}`;
}

export const faultSilenceLeft = () => Math.max(0, silence.until - performance.now());

/** Silences the present fault on this screen for a while; never another fault, or a new alarm. */
export function faultSilence() {
  silence = { fault: faultNow(), until: performance.now() + SILENCE_MS };
  wardChanged();
}

/** Sounds one high-priority burst by the same path as a real alarm. */
export async function soundTest() {
  await soundUnblock();
  testUntil = performance.now() + TEST_MS;
  wardChanged();
}

/**
 * Whether there is an alarm that no burst has yet been started for.
 * @param {number[]} ids
 */
function announce(ids) {
  const at = performance.now();
  if (at - announced.at < AFRESH_EVERY_MS || ids.every((id) => announced.ids.has(id))) return false;
  announced = { ids: new Set(ids), at };
  return true;
}

function signalsUpdate() {
  presenceKeep();
  const fault = faultNow();
  if (fault !== silence.fault) silence.until = 0;
  const calling = [...ward.alarms.values()].filter((alarm) => isShown(alarm) && isCalling(alarm));
  const top = PRIORITIES.find((priority) => calling.some((alarm) => alarm.priority === priority));

  /** @type {import("./sound.js").Tone | undefined} */
  let tone = fault && top !== "high" && !faultSilenceLeft() ? "fault" : top;
  // With no station nothing can be acknowledged, so the silence covers the alarms already shown.
  if (ward.lost && faultSilenceLeft()) tone = undefined;
  if (performance.now() < testUntil) tone = "high";
  soundKeep(tone, announce(calling.filter((a) => a.priority === tone).map((a) => a.id)));

  const state = ward.lost ? "Offline · " : top ? `${MARKS[top]} (${calling.length}) ` : "";
  const title = `${state}${current.route?.title ?? "Not found"} · cuffd`;
  if (document.title !== title) document.title = title;
}

export function signalsStart() {
  wardOn("change", signalsUpdate);
  // Lamps that flash in step are easier to read than lamps that each keep their own time.
  addEventListener("animationstart", ({ target, animationName }) => {
    if (animationName !== "flash" || !(target instanceof Element)) return;
    for (const animation of target.getAnimations({ subtree: true })) animation.startTime = 0;
  });
}
