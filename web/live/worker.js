// The shared worker that holds one stream for all of a browser's tabs, since a browser allows only
// six connections to a station. Its ticks also reach hidden tabs, whose own timers are slowed.
import { streamStart } from "./stream.js";

/** @type {Set<MessagePort>} */
const tabs = new Set();

const open = streamStart((message) => {
  for (const tab of tabs) tab.postMessage(message);
});

addEventListener("connect", (event) => {
  const [tab] = /** @type {MessageEvent} */ (event).ports;
  tab.onmessage = ({ data }) => {
    if (data === "leave") return tabs.delete(tab);
    tabs.add(tab);
    open();
  };
});
