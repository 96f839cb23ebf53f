import { setTimeout as sleep } from "node:timers/promises";

/** How long any wait may take. Generous, because it is only ever reached by a failing test. */
export const DEADLINE_MS = Number(process.env.CUFFD_TEST_DEADLINE_MS ?? 30_000);

/**
 * Calls `condition` until it gives something truthy, and returns that. An error ends the wait.
 * `what` names the wait in the failure, and may be a function so as to tell the state at that time.
 */
export async function until(condition, what = String(condition), deadlineMs = DEADLINE_MS) {
  const end = performance.now() + deadlineMs;
  for (let pause = 1; ; pause = Math.min(pause * 2, 50)) {
    const late = performance.now() > end;
    const result = await condition();
    if (result) return result;
    if (late) {
      throw new Error(`waited ${deadlineMs} ms for ${typeof what === "function" ? what() : what}`);
    }
    await sleep(pause);
  }
}
