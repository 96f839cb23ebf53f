// The recent pressures as clinicians chart them: a bar from systolic to diastolic for each, in
// order, with the systolic limits dashed.
import { svg } from "../../lib/dom.js";

const SLOTS = 24;
const MARGIN_MMHG = 4;

/**
 * @param {import("../../live/types.js").Tile["recent"]} recent
 * @param {import("../../live/types.js").Limits} limits of the systolic
 */
export function sparkline(recent, { low, high }) {
  const lines = recent.length ? [low ?? [], high ?? []].flat() : [];
  const values = [...recent.flatMap(([, sys, dia]) => [sys, dia]), ...lines];
  const top = Math.max(...values, 0) + MARGIN_MMHG;
  const bottom = Math.min(...values, top) - MARGIN_MMHG;
  const paths = { limit: "", bar: "", beyond: "" };
  for (const limit of lines) paths.limit += `M0 ${top - limit}H${SLOTS}`;
  for (const [index, [, sys, dia]] of recent.entries()) {
    const kind = (high && sys > high) || (low && sys < low) ? "beyond" : "bar";
    paths[kind] += `M${SLOTS - recent.length + index + 0.5} ${top - sys}V${top - dia}`;
  }
  return svg(
    "svg",
    {
      class: "sparkline",
      viewBox: `0 0 ${SLOTS} ${top - bottom}`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    },
    Object.entries(paths).map(([kind, d]) => svg("path", { class: kind, d })),
  );
}
