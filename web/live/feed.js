// A tab's supply of events: from the shared worker, or from a stream of its own where there is no
// such worker or it has stopped ticking.
import { streamStart } from "./stream.js";

const CHECK_MS = 1000;
const MISSED_CHECKS_MOST = 4;

/**
 * Returns a function that asks for the whole state again.
 * @param {(message: import("./types.js").Message) => void} deliver
 */
export function feedStart(deliver) {
  if (!("SharedWorker" in globalThis)) return streamStart(deliver);
  const { port } = new SharedWorker(new URL("worker.js", import.meta.url), { type: "module" });
  let open = () => port.postMessage("open");
  let missed = 0;
  port.onmessage = ({ data }) => {
    missed = 0;
    deliver(data);
  };
  const check = setInterval(() => {
    if (++missed <= MISSED_CHECKS_MOST) return;
    clearInterval(check);
    port.postMessage("leave");
    port.close();
    open = streamStart(deliver);
  }, CHECK_MS);
  addEventListener("pagehide", () => port.postMessage("leave"));
  addEventListener("pageshow", ({ persisted }) => persisted && open());
  return () => open();
}
