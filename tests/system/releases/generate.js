// node tests/system/releases/generate.js
// Runs a small simulated ward on this build, and writes its database as SQL, with what the API said
// of it. Run it, and then `make format`, once for each version of the schema; releases.test.js
// opens every sample.
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { ago, HOUR, only, run, until, Ward } from "../support/index.js";

async function wardLive(ward) {
  const { api } = ward;
  const first = await ward.admit({ name: "Simulated Zoë", mrn: "SIM-1", ward: "4B", bed: "1" });
  const second = await ward.admit({ name: "Simulated 2", mrn: "SIM-2", profile: "obstetric" });
  await api.post("/users", { name: "sample", role: "admin", password: "sample password" });
  await api.patch(`/patients/${first.id}/limits`, { sys: { high: 150 } });
  await ward.send(
    first.device,
    { id: "a", time: ago(3 * HOUR), sys: 122, dia: 78, pulse: 70, temp: 36.9, spo2: 97 },
    { id: "b", time: ago(2 * HOUR), sys: 131, dia: 125, flags: ["movement"] },
    { id: "c", time: ago(HOUR), sys: 204, dia: 96, receipt: true },
    "not a reading",
  );
  await ward.send("unworn", { sys: 70, dia: 40 });
  await api.post(`/readings/${(await ward.readings(first))[1].id}/void`, { reason: "Moved" });
  await api.post(`/alarms/${only(await ward.alarms(first)).id}/ack`, { note: "Seen" });
  await api.post(`/patients/${first.id}/readings`, { resp: 18, consciousness: "alert" });
  await api.post(`/patients/${first.id}/import`, "time,sys,dia\n2019-05-01 08:00,135,85\n");

  const samples = Array.from({ length: 200 }, (_, i) => (i * 37) % 500);
  const strip = { id: "d", signal: "ppg", rate: 25, scale: 0.001, index: 0, samples, last: true };
  await ward.send(second.device, { id: "d", sys: 118, dia: 74 });
  await ward.publish(second.device, strip, { leaf: "waveform" });
  const traced = await until(async () => (await ward.readings(second)).find((r) => r.has_waveform));
  await api.post(`/patients/${second.id}/discharge`, {});
  return [
    "/patients",
    "/users",
    "/stats",
    "/audit",
    "/readings?unassigned=true",
    "/readings?verdict=rejected",
    `/patients/${first.id}/limits`,
    `/patients/${first.id}/readings?with_voided=true`,
    `/patients/${second.id}/readings`,
    `/readings/${traced.id}/waveform`,
  ];
}

test("write the sample of this schema", async (t) => {
  const ward = await Ward.start(t);
  const answers = {};
  for (const path of await wardLive(ward)) answers[path] = await ward.api.get(path);
  await ward.stop();
  const sqlite = async (command) => (await run(t, "sqlite3", [ward.database, command])).stdout;
  const version = Number(await sqlite("PRAGMA user_version"));
  const application = Number(await sqlite("PRAGMA application_id"));
  const stamp = `PRAGMA application_id = ${application};\nPRAGMA user_version = ${version};\n`;
  const write = (ending, text) =>
    writeFileSync(new URL(`version-${version}.${ending}`, import.meta.url), text);
  write("sql", (await sqlite(".dump")) + stamp);
  write("json", `${JSON.stringify(answers, null, 2)}\n`);
});
