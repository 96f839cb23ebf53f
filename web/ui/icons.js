import { svg } from "../lib/dom.js";

/** Strokes on a grid of 24. */
const PATHS = {
  check: "M5 13l4.5 4.5L19 7",
  leave: "M10 4H5v16h5M15 8l4 4-4 4M19 12H9",
  lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
  mute: "M4 9v6h4l5 4V5L8 9zM17 9.5l5 5M22 9.5l-5 5",
  pen: "M4 20l1-4.5L16 4.5 19.5 8l-11 11zM13.5 7l3.5 3.5",
  plus: "M12 5v14M5 12h14",
  screen: "M3 5h18v12H3zM8 21h8",
  sound: "M4 9v6h4l5 4V5L8 9zM16.5 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12",
  theme: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
  warning: "M12 3L2 20.5h20zM12 10v4.5M12 17.5v.1",
};

/**
 * @param {keyof typeof PATHS} name
 * @param {string} [label] for an icon that says what no text beside it does
 */
export function icon(name, label) {
  const meaning = label ? { role: "img", "aria-label": label } : { "aria-hidden": "true" };
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", ...meaning },
    svg("path", { d: PATHS[name] }),
  );
}
