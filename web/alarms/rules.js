// Which alarms this screen shows, in what order, and which of them call for someone.
import { instant, now } from "../lib/time.js";
import { ward } from "../live/ward.js";
import { isInView } from "../shell/view.js";

/** @import { Alarm, Priority, Spell } from "../live/types.js" */

/** @type {Priority[]} */
export const PRIORITIES = ["high", "medium", "low"];

/** Priority is told by these as well as by colour. */
export const MARKS = { high: "!!!", medium: "!!", low: "!" };

/** @param {Alarm} alarm */
export const patientOf = (alarm) => ward.patients.get(alarm.patient ?? 0);

/** @param {Spell | null | undefined} spell */
export const running = (spell) => (spell && instant(spell.until) > now() ? spell : null);

/** A pause ends on time even if the station cannot say so. @param {Alarm} alarm */
export const isPaused = (alarm) => alarm.paused !== false && !!running(patientOf(alarm)?.paused);

/** Whether it flashes and sounds. @param {Alarm} alarm */
export const isCalling = (alarm) => !alarm.acknowledged && !alarm.confirming && !isPaused(alarm);

/** An alarm follows its patient from ward to ward. @param {Alarm} alarm */
export const isShown = (alarm) => isInView(patientOf(alarm) ?? alarm);

/** @type {(a: Alarm, b: Alarm) => number} */
const byUrgency = (a, b) =>
  Number(isCalling(b)) - Number(isCalling(a)) ||
  PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) ||
  Number(b.active) - Number(a.active) ||
  a.id - b.id;

/** Those that call come first; then by priority; then the longest waiting. */
export const alarmsShown = () => [...ward.alarms.values()].filter(isShown).sort(byUrgency);
