// An acknowledgement covers only the alarm that was meant, and only as it was seen.
import { api } from "../lib/api.js";
import { ward } from "../live/ward.js";
import { pressRefuse, REACTION_MS } from "../ui/steady.js";
import { toastFailure, toastWithdraw } from "../ui/toast.js";

/**
 * For each alarm in the list, the revisions drawn lately, oldest first.
 * @type {Map<number, {revision: number, at: number}[]>}
 */
let drawn = new Map();

/** The newest revision that there has been time to read, and those since. @param {number} id */
function revisionsOf(id) {
  const all = drawn.get(id) ?? [];
  const unread = all.filter(({ at }) => performance.now() - at < REACTION_MS);
  return all.slice(-unread.length - 1);
}

/** Call it whenever the list is drawn. @param {{id: number, revision: number}[]} rows */
export function revisionsNote(rows) {
  drawn = new Map(
    rows.map(({ id, revision }) => {
      const revisions = revisionsOf(id);
      if (revisions.at(-1)?.revision !== revision)
        revisions.push({ revision, at: performance.now() });
      return [id, revisions];
    }),
  );
}

/** The row that a press was meant for, or null if that is in doubt. @param {MouseEvent} click */
function rowPressed(click) {
  const row = /** @type {HTMLElement} */ (click.currentTarget).closest("[data-steady] > *");
  // The second half of a slow double click could land on the alarm that has moved into this place.
  return !row || click.detail > 1 || pressRefuse(row, click) ? null : row;
}

/**
 * @param {MouseEvent} click on the alarm's button
 * @param {number} id
 * @param {string} name the alarm's, for a failure
 */
export async function acknowledge(click, id, name) {
  const row = rowPressed(click);
  if (!row) return;
  row.parentElement?.focus();
  const [{ revision }] = revisionsOf(id);
  try {
    await api.post(`/alarms/${id}/ack`, { revision });
    toastWithdraw(`alarm ${id}`);
  } catch (error) {
    toastFailure(error, `Not acknowledged: ${name}`, `alarm ${id}`);
  }
}

/**
 * Like `acknowledge`, but asks for a note first. The alarm sounds on until that is sent.
 * @param {MouseEvent} click
 * @param {number} id
 * @param {string} name
 */
export async function acknowledgeWithNote(click, id, name) {
  const alarm = ward.alarms.get(id);
  if (!alarm || !rowPressed(click)) return;
  try {
    const { acknowledgementAsk } = await import("../notes/dialogs.js");
    if (await acknowledgementAsk(alarm)) toastWithdraw(`alarm ${id}`);
  } catch (error) {
    toastFailure(error, `Not acknowledged: ${name}`, `alarm ${id}`);
  }
}
