// What the tests of each kind of sink share.
import { until } from "./until.js";

/** Waits until the station's one sink passes `test`, and returns it. */
export async function sinkOnce(ward, test) {
  let sink;
  await until(
    async () => {
      [sink] = await ward.api.list("/sinks");
      return test(sink);
    },
    () => `${test}; the sink is ${JSON.stringify(sink)}`,
  );
  return sink;
}

export const caughtUp = (ward) =>
  sinkOnce(ward, ({ lag, failing }) => lag.readings + lag.corrections === 0 && !failing);
