// The one live state that every page draws from. It holds only admitted patients and open alarms,
// so its size does not grow with time.
import { clockSet, now, zoneSet } from "../lib/time.js";
import { feedStart } from "./feed.js";

/** @import { Alarm, Message, Tile, Ward } from "./types.js" */

const LOST_AFTER_MS = 5000;
const DRAW_EVERY_MS = 100;

export const ward = {
  /** @type {Map<number, Tile>} */
  patients: new Map(),
  /** @type {Map<number, Alarm>} */
  alarms: new Map(),
  /** @type {Ward[]} */
  wards: [],
  /** Whether the whole state has come, and with it the station's time and zone. */
  loaded: false,
  /** Whether the station has been silent for too long. */
  lost: false,
  /** The station's time when it was last heard. */
  heard: 0,
  /** @type {{broker_fault?: string | null, storage_fault?: string | null}} */
  faults: {},
};

const changes = new EventTarget();
let heardAt = 0;
let drawnAt = 0;
let drawPending = false;
/** Where each bed comes in its ward. @type {Map<string | null, Map<string | null, number>>} */
let places = new Map();
let open = () => {};

/** @type {Record<string, (data: any) => void>} */
const handlers = {
  /** @param {{now: string, timezone: string, wards: Ward[], patients: Tile[], alarms: Alarm[]}} state */
  ward(state) {
    clockSet(state.now);
    zoneSet(state.timezone);
    ward.patients = new Map(state.patients.map((tile) => [tile.id, tile]));
    ward.alarms = new Map(state.alarms.map((alarm) => [alarm.id, alarm]));
    handlers.wards(state);
    ward.loaded = true;
    changes.dispatchEvent(new Event("opened"));
  },
  /** @param {{wards?: Ward[]}} state */
  wards({ wards = [] }) {
    ward.wards = wards;
    places = new Map(wards.map(({ name, beds }) => [name, new Map(beds.map((b, at) => [b, at]))]));
  },
  /** @param {Tile} tile */
  patient(tile) {
    if (tile.discharged) ward.patients.delete(tile.id);
    else ward.patients.set(tile.id, tile);
  },
  /** @param {{data: Alarm}} event */
  alarm({ data: alarm }) {
    if (alarm.revision < (ward.alarms.get(alarm.id)?.revision ?? 0)) return;
    if (alarm.open) ward.alarms.set(alarm.id, alarm);
    else ward.alarms.delete(alarm.id);
  },
  heartbeat({ now: stationNow, ...faults }) {
    clockSet(stationNow);
    ward.faults = faults;
  },
};

/** @param {Message} message */
export function wardTake({ event, data }) {
  if (event === "broken") changes.dispatchEvent(new Event("broken"));
  // Heartbeats must not vouch for a state that has not come.
  if (data && (ward.loaded || event === "ward")) {
    handlers[event](JSON.parse(data));
    heardAt = performance.now();
    ward.heard = now();
  }
  ward.lost = performance.now() - heardAt > LOST_AFTER_MS;
  wardChanged();
}

/** Tells the subscribers. Also for a change in how the ward is viewed. */
export function wardChanged() {
  changes.dispatchEvent(new Event("change"));
  if (drawPending) return;
  drawPending = true;
  setTimeout(() => requestAnimationFrame(draw), drawnAt + DRAW_EVERY_MS - performance.now());
}

function draw() {
  drawPending = false;
  drawnAt = performance.now();
  changes.dispatchEvent(new Event("draw"));
}

/**
 * `change` comes at once, even in a hidden tab; `opened` when a stream has brought the whole state;
 * `broken` when it fails.
 * @param {"change" | "draw" | "opened" | "broken"} event
 * @param {() => unknown} listener
 * @param {AbortSignal} [signal]
 */
export function wardOn(event, listener, signal) {
  changes.addEventListener(event, listener, { signal });
}

/**
 * Calls `listener` now, after changes (up to ten times a second), and each second so that ages advance.
 * @param {() => void} listener
 * @param {AbortSignal} [signal] ends the subscription
 */
export function wardSubscribe(listener, signal) {
  wardOn("draw", listener, signal);
  listener();
}

export function wardConnect() {
  heardAt = performance.now();
  open = feedStart(wardTake);
  open();
}

/** Starts the stream afresh in every tab, as after signing in or out. */
export const wardReconnect = () => open();

const natural = new Intl.Collator("en", { numeric: true }).compare;

/** @type {(a: string | null, b: string | null) => number} */
const blankLast = (a, b) => (a && b ? natural(a, b) : Number(!a) - Number(!b));

/** @typedef {{id: number | string, ward: string | null, bed: string | null}} Placed */

/** Where the bed comes in its ward's list; last, if it is not in it. @param {Placed} placed */
export const bedPlace = (placed) =>
  places.get(placed.ward)?.get(placed.bed) ?? Number.MAX_SAFE_INTEGER;

/** @type {(a: Placed, b: Placed) => number} */
export const byBed = (a, b) =>
  blankLast(a.ward, b.ward) ||
  bedPlace(a) - bedPlace(b) ||
  blankLast(a.bed, b.bed) ||
  natural(`${a.id}`, `${b.id}`);

/** The admitted patients by ward, and then in the ward's order of beds. */
export const patientsInOrder = () => [...ward.patients.values()].sort(byBed);

export function wardNames() {
  const names = new Set([...ward.patients.values()].flatMap((tile) => tile.ward ?? []));
  return [...names].sort(natural);
}
