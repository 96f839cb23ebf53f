// The station's time. The browser's clock and zone are never read: "now" is the station's last word
// plus the monotonic time since.

/** @typedef {string | number} Time RFC 3339, or milliseconds since 1970 */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** @param {string} timeZone */
function formatsFor(timeZone) {
  /** @param {Intl.DateTimeFormatOptions} options */
  const format = (options) => new Intl.DateTimeFormat("en-GB", { timeZone, ...options });
  return {
    timeZone,
    clock: format({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" }),
    day: format({ day: "numeric", month: "short" }),
    date: format({ day: "numeric", month: "short", year: "numeric" }),
    offset: format({ timeZoneName: "longOffset" }),
  };
}

const UTC = formatsFor("UTC");
let formats = UTC;
let offset = 0;

/** @param {Time} time */
export const instant = (time) => (typeof time === "string" ? Date.parse(time) : time);

/** @param {Time} stationNow */
export function clockSet(stationNow) {
  offset = instant(stationNow) - performance.now();
}

/**
 * A zone that this browser does not know leaves UTC, which the header then names.
 * @param {string} name
 */
export function zoneSet(name) {
  try {
    formats = formatsFor(name);
  } catch {
    formats = UTC;
  }
}

export const now = () => offset + performance.now();
export const zone = () => formats.timeZone;

/** How far the station's clocks are ahead of UTC at that time, in milliseconds. @param {number} time */
export function offsetAt(time) {
  const [, sign, hours = 0, minutes = 0] =
    formats.offset.format(time).match(/GMT(.)(\d+):(\d+)/) ?? [];
  return (sign === "+" ? 1 : -1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/** "08:15" @param {Time} time */
export const clockText = (time) => formats.clock.format(instant(time));

/** "1 Mar 2026" @param {Time} time */
export const dateText = (time) => formats.date.format(instant(time));

/** "1 Mar 2026 08:15", for records and paper, which have no "today". @param {Time} time */
export const momentText = (time) => `${dateText(time)} ${clockText(time)}`;

/** A date of birth, which no zone may shift. @param {string} date */
export const birthText = (date) => UTC.date.format(instant(date));

/** "08:15" today, and with as much of the date as is needed otherwise. @param {Time} time */
export function timeText(time) {
  if (dateText(time) === dateText(now())) return clockText(time);
  const format = Math.abs(now() - instant(time)) < 180 * DAY ? formats.day : formats.date;
  return `${format.format(instant(time))} ${clockText(time)}`;
}

/** "5 min", "3 h" or "2 d", rounded down. @param {number} span in milliseconds */
export function spanText(span) {
  if (span < 2 * HOUR) return `${Math.max(0, Math.floor(span / MINUTE))} min`;
  return span < 2 * DAY ? `${Math.floor(span / HOUR)} h` : `${Math.floor(span / DAY)} d`;
}

/** "just now" or "5 min ago". @param {Time} time */
export function ageText(time) {
  const age = now() - instant(time);
  return age < MINUTE ? "just now" : `${spanText(age)} ago`;
}

const UNSCHEDULED_MIN = 240;

/** How long until the next value is overdue, in milliseconds. @param {number | null} interval_min */
export function freshFor(interval_min) {
  const interval = interval_min ?? UNSCHEDULED_MIN;
  return (interval + Math.max(5, interval / 5)) * MINUTE;
}

/**
 * A value is stale once its successor would be overdue.
 * @param {{interval_min: number | null}} tile
 * @param {{time: string} | undefined} latest
 */
export function isStale(tile, latest) {
  return !latest || now() - instant(latest.time) > freshFor(tile.interval_min);
}
