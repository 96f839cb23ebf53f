// How vital signs are named and written.

/**
 * The same vitals as in proto/vital.h, in the same order.
 * @type {Record<string, {label: string, unit: string, decimals?: number}>}
 */
export const VITALS = {
  sys: { label: "Sys", unit: "mmHg" },
  dia: { label: "Dia", unit: "mmHg" },
  map: { label: "MAP", unit: "mmHg" },
  pulse: { label: "Pulse", unit: "/min" },
  spo2: { label: "SpO₂", unit: "%" },
  temp: { label: "Temp", unit: "°C", decimals: 1 },
  resp: { label: "Resp", unit: "/min" },
};

export const PRESSURES = ["sys", "dia", "map"];
export const OTHER_VITALS = Object.keys(VITALS).filter((vital) => !PRESSURES.includes(vital));

/**
 * @param {string} vital
 * @param {number | null | undefined} value
 */
export const valueText = (vital, value) => value?.toFixed(VITALS[vital]?.decimals ?? 0) ?? "–";

/**
 * Which side of its limits a value is beyond, and how urgently; null if neither.
 * @param {number | undefined} value
 * @param {import("../live/types.js").Limits} limits
 */
export function breachOf(value, { critical_low, low, high, critical_high }) {
  if (value === undefined) return null;
  if (value > (critical_high ?? Infinity)) return { side: "above", priority: "high" };
  if (value < (critical_low ?? 0)) return { side: "below", priority: "high" };
  if (value > (high ?? Infinity)) return { side: "above", priority: "medium" };
  return value < (low ?? 0) ? { side: "below", priority: "medium" } : null;
}

/** @param {boolean | undefined} irregular */
export const rhythmText = (irregular) =>
  irregular !== undefined && (irregular ? "Irregular" : "Regular");

/** "142/91 (108)", or nothing if there is no pressure. @param {Record<string, any>} reading */
export function pressureText(reading) {
  const [sys, dia, map] = PRESSURES.map((vital) => valueText(vital, reading[vital]));
  return reading.sys || reading.dia || reading.map ? `${sys}/${dia} (${map})` : "";
}

/** "142/91 (108), Pulse 77" @param {Record<string, any>} reading */
export function valuesText(reading) {
  const others = OTHER_VITALS.filter((vital) => reading[vital]).map(
    (vital) => `${VITALS[vital].label} ${valueText(vital, reading[vital])}`,
  );
  return [pressureText(reading), ...others].filter(Boolean).join(", ");
}
