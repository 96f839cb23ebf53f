// What the station does by itself between readings.
import { statSync } from "node:fs";
import { test } from "node:test";
import { until, Ward } from "./support/index.js";

test("in light traffic the log is folded into the database long before it must be", async (t) => {
  const ward = await Ward.start(t);
  const patient = await ward.admit();
  const folded = () => statSync(ward.database).mtimeMs;
  const before = folded();
  for (let sys = 101; sys <= 160; sys++) await ward.send(patient.device, { sys, dia: 70 });
  await until(() => folded() > before, "a checkpoint");
});
