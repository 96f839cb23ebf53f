// Half of the cuffs catch up in full arrays, while the other half send live readings.
import { atLeast, figure, under } from "../support/report.js";
import { Rig, scoped } from "../support/rig.js";
import { PATIENTS, SCREENS, scaled, WARD_BEDS } from "../support/sizes.js";

export const title = "Backlog sent in arrays";

async function catchUp(scope, name, { count, ahead }) {
  const rig = await Rig.start(scope);
  const live = Math.ceil(PATIENTS / 2);
  const backlog = { cuff: live, cuffs: PATIENTS - live, array: 500, receipts: true, count, ahead };
  const probe = { cuffs: live, screens: SCREENS, wards: Math.ceil(live / WARD_BEDS) };
  const result = await rig.probe(probe, () => rig.profiled(name, () => rig.flood(backlog)));
  await rig.verify();
  return result;
}

export async function measure(_scope, report) {
  const show = (name, { outcome, mqtt, screens }, rateTarget, delayTarget) => {
    const detail = `${figure(outcome.readings)} readings; ${figure(outcome.peakMb)} MB`;
    report.value(name, outcome.rate, "readings/s", { target: rateTarget, detail });
    report.delays("Live alarms meanwhile, on MQTT", mqtt, delayTarget);
    report.delays("Live alarms meanwhile, on screens", screens, delayTarget);
  };
  const paced = await scoped((scope) =>
    catchUp(scope, "backlog", { count: scaled(2000), ahead: 2 }),
  );
  show("Two arrays at a time awaiting receipts", paced, atLeast(50_000), under(100));
  const dumped = await scoped((scope) => catchUp(scope, "dump", { count: scaled(500), ahead: 0 }));
  show("All arrays queued in the broker at once", dumped);
}
