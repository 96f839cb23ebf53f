// Who is told of alarms. The settings file makes them; here they are watched and tried.
import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { spanText, timeText } from "../../lib/time.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { toastFailure } from "../../ui/toast.js";

/**
 * @typedef {object} Destination
 * @property {string} name
 * @property {string} kind
 * @property {string} priority
 * @property {number} after_s
 * @property {string[]} wards
 * @property {number} waiting
 * @property {string | null} failing_since
 * @property {string | null} error
 * @property {{time: string, outcome: string, error: string | null} | null} last_test
 */

/** @param {Destination} destination */
export const rowOf = (destination) => ({ ...destination, id: destination.name });

/** @param {Destination} destination */
const audienceText = ({ priority, after_s, wards }) =>
  `${priority} and up, ${after_s ? `after ${spanText(after_s * 1000)}` : "at once"}; ${wards.join(", ") || "all wards"}`;

/** @param {Destination} destination */
const stateCell = ({ failing_since, error, waiting }) =>
  failing_since
    ? [
        h(
          "span",
          { class: "tag", "data-priority": "medium" },
          `failing since ${timeText(failing_since)}`,
        ),
        h("p", { class: "hint" }, `${waiting} waiting. ${error}`),
      ]
    : `${waiting} waiting`;

/** @param {Destination} destination */
const testText = ({ last_test: test }) =>
  test ? `${test.outcome}, ${timeText(test.time)}${test.error ? `: ${test.error}` : ""}` : "Never";

/** @param {() => unknown} changed */
export function destinationTable(changed) {
  /** @param {string} name */
  const testSend = (name) =>
    api.post(`/destinations/${encodeURIComponent(name)}/test`).then(changed, toastFailure);
  /** @type {import("../../ui/table.js").Column<ReturnType<typeof rowOf>>[]} */
  const columns = [
    ["Name", ({ name, kind }) => [h("b", {}, name), h("p", { class: "hint" }, kind)]],
    ["Hears of", audienceText],
    ["State", stateCell],
    ["Last test", testText],
    ["", ({ name }) => rowButton("Send a test", name, () => testSend(name))],
  ];
  const none = empty("Nobody is paged", "Add a [notify.NAME] section to the station's settings.");
  return table("Destinations", columns, none);
}
