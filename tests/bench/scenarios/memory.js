// The daemon's resident memory after each tenth of a million readings.
import { usageOf } from "../support/machine.js";
import { atMost, figure } from "../support/report.js";
import { Rig } from "../support/rig.js";
import { PATIENTS, scaled } from "../support/sizes.js";

export const title = `Memory, ${figure(PATIENTS)} patients`;

const STEPS = 10;
/** By then SQLite's caches are full. */
const WARM_STEP = 2;

export async function measure(scope, report) {
  const rig = await Rig.start(scope);
  const usages = [usageOf(rig.child)];
  await rig.profiled("memory", async () => {
    for (let step = 0; step < STEPS; step++) {
      await rig.flood({ count: scaled(100_000) });
      await rig.verify();
      usages.push(usageOf(rig.child));
    }
  });
  const last = usages.at(-1);
  report.value("At the start", usages[0].residentMb, "MB");
  report.value(`Peak over ${figure(rig.expected)} readings`, last.peakMb, "MB", {
    target: atMost(25),
    detail: `${figure(last.ownMb)} MB is its own, and the rest mapped files`,
  });
  report.value(
    "Growth after the first fifth",
    last.residentMb - usages[WARM_STEP].residentMb,
    "MB",
    {
      target: atMost(1),
      detail: usages
        .slice(1)
        .map(({ residentMb }) => figure(residentMb))
        .join(" "),
    },
  );
}
