// A print preview stops its window's script, and so its alarms. A page is therefore printed by a
// window with no opener, which the browser can give a process of its own. What to print is handed
// over on a channel, which keeps remarks out of the address and off the disk.

/**
 * @typedef {object} PrintJob
 * @property {string} path the page's route
 * @property {number} id
 * @property {Record<string, any>} paper what the page needs to look as it does here
 */

const HANDOVER_MS = 10_000;

/** Call it straight from a click, or the browser will block the window. @param {PrintJob} job */
export function printJobSend(job) {
  const channel = new BroadcastChannel(crypto.getRandomValues(new Uint32Array(2)).join("-"));
  channel.onmessage = () => {
    channel.postMessage(job);
    channel.close();
  };
  open(`/web/print.html#${channel.name}`, "_blank", "noopener");
}

/** For the window that prints. A job is handed over once. @returns {Promise<PrintJob>} */
export function printJobTake() {
  return new Promise((resolve, reject) => {
    const channel = new BroadcastChannel(location.hash.slice(1));
    channel.onmessage = ({ data }) => resolve(data);
    channel.postMessage("ready");
    const advice = "There is nothing to print. Close this, and press Print again.";
    setTimeout(() => reject(new Error(advice)), HANDOVER_MS);
  });
}
