// Round times of the station's zone, for the trend's axis. uPlot's own pass through the browser's
// zone, and slip by an hour, and so by a day or a month, where that zone changes its clocks.
import { clockText, DAY, dateText, HOUR, MINUTE, offsetAt } from "../../lib/time.js";

const MONTH = 30.44 * DAY;
const A_MONDAY = 4 * DAY;
const STEPS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 8, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
  ...[1, 2, 3, 6, 12, 24, 60].map((count) => count * MONTH),
];

/**
 * The last round reading of a clock that is not after `wall`, and `count` in all from there.
 * @param {number} wall a clock's reading, as if it were in UTC
 * @param {number} step
 * @param {number} count
 */
function roundWalls(wall, step, count) {
  if (step < MONTH) {
    const first = wall - ((wall - A_MONDAY) % step);
    return Array.from({ length: count }, (_, i) => Math.round(first + i * step));
  }
  const [date, months] = [new Date(wall), Math.round(step / MONTH)];
  const first = Math.floor((12 * date.getUTCFullYear() + date.getUTCMonth()) / months);
  return Array.from({ length: count }, (_, i) => Date.UTC(2000, (first + i) * months - 12 * 2000));
}

/** @param {number} time @param {number} step */
function labelOf(time, step) {
  if (step >= MONTH) return dateText(time).replace(/^\d+ /, "");
  const isDay = step >= DAY || clockText(time) === "00:00";
  return isDay ? dateText(time).replace(/ \d+$/, "") : clockText(time);
}

/** Labelled times, no more than `most` steps apart from first to last. @param {number} from @param {number} to @param {number} most */
export function ticksOf(from, to, most) {
  const step = STEPS.find((each) => each * most >= to - from) ?? STEPS[STEPS.length - 1];
  const offset = offsetAt(from);
  // Short steps run evenly through a change of the clocks, so that a repeated hour comes twice.
  return roundWalls(from + offset, step, Math.ceil(most) + 2)
    .map((wall) => wall - (step > HOUR ? offsetAt(wall - offsetAt(wall - offset)) : offset))
    .filter((time) => time >= from && time <= to)
    .map((time) => ({ time, label: labelOf(time, step) }));
}
