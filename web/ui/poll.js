import { redraw } from "../lib/redraw.js";
import { failed, loading } from "./states.js";

const EVERY_MS = 5000;

/**
 * Keeps fresh what the event stream does not carry. `status` says when it is loading or has failed.
 * Returns a function that refreshes at once.
 * @template T
 * @param {{load: () => Promise<T>, show: (data: T) => void, status: Element, signal: AbortSignal, everyMs?: number}} options
 */
export function poll({ load, show, status, signal, everyMs = EVERY_MS }) {
  let turn = 0;
  let timer = 0;

  async function refresh() {
    const mine = ++turn;
    const isCurrent = () => mine === turn && !signal.aborted;
    clearTimeout(timer);
    try {
      const data = await load();
      if (!isCurrent()) return;
      redraw(status, []);
      show(data);
    } catch (error) {
      if (!isCurrent()) return;
      redraw(status, [failed(error, refresh)]);
    }
    timer = setTimeout(refresh, everyMs);
  }

  signal.addEventListener("abort", () => clearTimeout(timer));
  redraw(status, [loading()]);
  refresh();
  return refresh;
}
