// One event stream, opened again whenever it fails or falls silent. EventSource's own retry is not
// enough: it gives up on any HTTP error, and never notices a hang.

const EVENTS = ["ward", "wards", "patient", "alarm", "heartbeat"];
const TICK_MS = 1000;
const SILENT_TICKS_MOST = 8;

/**
 * Returns a function that starts the stream afresh, which brings the whole state.
 * @param {(message: import("./types.js").Message) => void} deliver
 */
export function streamStart(deliver) {
  /** @type {EventSource | undefined} */
  let source;
  let ticksLeft = 0;

  function open() {
    source?.close();
    source = new EventSource("/api/v1/events");
    ticksLeft = SILENT_TICKS_MOST;
    source.onerror = () => {
      source?.close();
      ticksLeft = 1;
      deliver({ event: "broken" });
    };
    for (const event of EVENTS) {
      source.addEventListener(event, ({ data }) => {
        ticksLeft = SILENT_TICKS_MOST;
        deliver({ event, data });
      });
    }
  }

  setInterval(() => {
    if (--ticksLeft <= 0) open();
    deliver({ event: "tick" });
  }, TICK_MS);
  return open;
}
