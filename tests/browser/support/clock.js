import { DEADLINE_MS, until } from "../../system/support/index.js";
import { live } from "./screen.js";

/**
 * Stops the clock of a page whose context has had `clock.install()`, and leaves it live and drawn.
 * The clock can only stop ahead of now, so the page first has to hear from the station again.
 */
export async function clockPause(page) {
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + DEADLINE_MS);
  const isHeard = async () => {
    const [{ ward }, { now }] = [
      await import("/web/live/ward.js"),
      await import("/web/lib/time.js"),
    ];
    return Math.abs(now() - ward.heard) < 1;
  };
  await until(() => page.evaluate(isHeard), "a heartbeat");
  await page.clock.runFor(200);
  await live(page);
}
