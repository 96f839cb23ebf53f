// The Cortex-M3 image under QEMU, through its UART and the gateway to the station.
import assert from "node:assert/strict";
import { test } from "node:test";
import { built, Child, ROOT, run, until, Ward } from "./support/index.js";

/** Boots a board, and returns the path of its serial port. */
async function boot(t, { device, sys, dia }) {
  const qemu = new Child(
    t,
    "qemu-system-arm",
    [
      ..."-M mps2-an385 -nic none -display none -monitor none -serial pty -semihosting".split(" "),
      ...["-kernel", "build/firmware/cuff.elf", "-append", `${device} ${sys} ${dia} 25`],
    ],
    { cwd: ROOT },
  );
  return (await qemu.printed(/\/dev\/pts\/\d+(?= )/))[0];
}

test("two emulated boards on one gateway measure when the API asks", async (t) => {
  const ward = await Ward.start(t);
  const patients = [
    { ...(await ward.admit()), sys: 195, dia: 112, alarms: 1 },
    { ...(await ward.admit()), sys: 122, dia: 78, alarms: 0 },
  ];
  const ports = await Promise.all(patients.map((patient) => boot(t, patient)));
  const args = ["gateway", ...ports, "--broker", ward.broker.url];
  const gateway = new Child(t, built("cuff-node"), args);

  for (const { device } of patients) {
    const cuff = async () => (await ward.api.list("/cuffs")).find((c) => c.device === device);
    await gateway.until(async () => (await cuff()).state === "idle", `${device} to be idle`);
    assert.deepEqual(await ward.api.post(`/cuffs/${device}/measure`), {
      taken: true,
      answer: "taken",
    });
  }
  for (const patient of patients) {
    const reading = await until(async () => (await ward.readings(patient))[0]);
    t.diagnostic(`${patient.sys}/${patient.dia} was measured as ${reading.sys}/${reading.dia}`);
    for (const vital of ["sys", "dia"]) assert.ok(Math.abs(reading[vital] - patient[vital]) <= 8);
    await until(async () => (await ward.readings(patient))[0].has_waveform);
    const trace = async () => (await ward.api.get(`/readings/${reading.id}/waveform`)).cuff;
    await until(async () => (await trace()).complete);
    assert.equal((await ward.alarms(patient)).length, patient.alarms);
  }
  await gateway.stop();
});

test("the core fits its limits, and `make firmware` fails beyond them", async (t) => {
  const make = (...limits) =>
    run(t, "make", ["-s", "-C", ROOT, "firmware", ...limits], { env: { MAKEFLAGS: "" } });
  const { code, stdout, stderr } = await make();
  assert.equal(code, 0, stdout + stderr);
  const [, flash, ram] = stdout.match(/flash (\d+) of 32768\s+RAM +(\d+) of 16384/);
  for (const limit of [`FLASH_LIMIT=${flash - 1}`, `RAM_LIMIT=${ram - 1}`]) {
    assert.match((await make(limit)).stderr, /too large/);
  }
});
