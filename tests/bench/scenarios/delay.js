// From publishing a breach to hearing its alarm, beside what the broker and the disk alone take.
import { setTimeout as sleep } from "node:timers/promises";
import { syncDelays, usageOf } from "../support/machine.js";
import { figure, under } from "../support/report.js";
import { Rig } from "../support/rig.js";
import { HISTORY, LIVE_RATE, SCREENS, scaled } from "../support/sizes.js";

export const title = `Publish to alarm event, at ${figure(LIVE_RATE)} readings/s`;

async function processorPercent(child, durationMs) {
  const before = usageOf(child).processorUs;
  await sleep(durationMs);
  return (100 * (usageOf(child).processorUs - before)) / (1000 * durationMs);
}

export async function measure(scope, report) {
  report.delays("A program that only syncs", syncDelays(scope, scaled(20_000)));
  const rig = await Rig.start(scope, { each: HISTORY });
  await rig.warmUp();

  async function watch(name, layout, wards, duration) {
    const heard = await rig.probe({ screens: SCREENS, wards }, () =>
      rig.profiled(name, () => processorPercent(rig.child, duration)),
    );
    await rig.verify();
    const sent = figure(heard.screenBytes / (heard.readings / LIVE_RATE) / 1e6);
    const detail = `${sent} MB/s to screens; ${figure(usageOf(rig.child).peakMb)} MB`;
    report.value(`cuffd, with ${SCREENS} screens of ${layout}`, heard.outcome, "% of a core", {
      detail,
    });
    report.delays("The broker's own round trip", heard.broker);
    report.delays("Alarm on MQTT", heard.mqtt, under(10));
    report.delays("Alarm on a screen", heard.screens, under(10));
  }
  await watch("delay", "a ward each", rig.wards, scaled(50_000));
  await watch("delay-all", "every patient", 0, scaled(25_000));
}
