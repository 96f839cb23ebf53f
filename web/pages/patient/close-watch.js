// That a patient is being watched closely, and a nurse's way to stop it.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { may } from "../../shell/session.js";
import { formDialog } from "../../ui/dialog.js";
import { identity } from "../../ui/identity.js";

/** @import { Tile } from "../../live/types.js" */

/** @param {Tile} patient */
const closeWatchStop = (patient) =>
  formDialog({
    title: "Stop watching closely?",
    body: [
      identity(patient),
      h(
        "p",
        {},
        "The cuff goes back to its usual interval, until the pressure has recovered and become critical again. Alarms and their reminders go on.",
      ),
    ],
    action: "Stop",
    submit: () => api.delete(`/patients/${patient.id}/close-watch`),
  });

/** @param {Tile} tile */
export function closeWatchNotice(tile) {
  if (!tile.close_watch) return null;
  const onclick = () => closeWatchStop(tile);
  const words = `After a critical pressure, the cuff measures every ${tile.close_watch} minutes.`;
  return h(
    "p",
    { class: "callout page-head" },
    h("span", {}, h("strong", {}, "Watching closely. "), words),
    may("nurse") && h("button", { class: "small", onclick }, "Stop watching closely"),
  );
}
