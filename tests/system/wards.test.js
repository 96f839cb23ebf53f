// Wards and beds as records, swaps, and the cautions that a patient may carry.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import {
  ago,
  assertFields,
  Broker,
  DAY,
  MINUTE,
  only,
  ROOT,
  run,
  Station,
  thisFile,
  Ward,
} from "./support/index.js";

const station = await Ward.start(thisFile);
const { api } = station;
const wardNamed = async (name) => (await api.get("/wards")).wards.find((w) => w.name === name);
const stored = ({ id }) => api.get(`/patients/${id}`);
const cautionsOf = async (patient) => (await stored(patient)).cautions;

describe("wards", () => {
  test("are made by admission, with beds in their natural order that outlast a stay", async () => {
    const first = await station.admit({ ward: "Élm", bed: "10" });
    for (const bed of ["2", "Side", "1"]) await station.admit({ ward: "elm", bed });
    await api.post(`/patients/${first.id}/discharge`);
    assertFields(await wardNamed("Élm"), { beds: ["1", "2", "10", "Side"], profile: "adult" });
    await api.refuses("POST", "/wards", { name: "E L M" }, 409, /already a ward/);
  });

  test("keep their own order and spelling, and give their profile to whoever names none", async () => {
    await api.post("/wards", { name: "Nursery", beds: ["Cot B", "Cot A"], profile: "neonatal" });
    const baby = await station.admit({ ward: "nursery", bed: "cot a" });
    assertFields(baby, { ward: "Nursery", bed: "Cot A", profile: "neonatal" });
    assert.equal((await api.get(`/patients/${baby.id}/limits`)).sys.high, 90);
    assert.equal((await station.admit({ ward: "Nursery", profile: "adult" })).profile, "adult");
    assert.deepEqual((await wardNamed("Nursery")).beds, ["Cot B", "Cot A"]);
  });

  test("cannot be changed from under a patient", async () => {
    const patient = await station.admit({ name: "Simulated Held", ward: "ash", bed: "a" });
    await station.send(patient.device, { sys: 210, dia: 95 });
    const path = `/wards/${(await wardNamed("ash")).id}`;
    await api.refuses("PATCH", path, { beds: [] }, 409, /^Simulated Held \(ash, bed a\) must be/);
    await api.refuses("PATCH", path, { name: "Birch" }, 409, /pagers/);
    await api.refuses("DELETE", path, undefined, 409, /has patients/);
    await api.patch(path, { name: "Ash", beds: ["B", "A"] });
    assertFields(await stored(patient), { ward: "Ash", bed: "A" });
    assertFields(only(await station.alarms(patient)), { ward: "Ash", bed: "A" });

    await api.post(`/patients/${patient.id}/discharge`);
    assertFields(await api.patch(path, { name: "Birch" }), { name: "Birch", beds: ["B", "A"] });
    await api.delete(path);
    assert.equal(await wardNamed("Birch"), undefined);
    await api.refuses("DELETE", path, undefined, 404);
  });

  test("refuse what is not a ward", async () => {
    for (const [body, why] of [
      [{ name: " ' " }, /name is required/],
      [{ beds: "1-9" }, /beds must be a list/],
      [{ beds: Array.from({ length: 1001 }, (_, i) => `${i}`) }, /at most 1000/],
      [{ beds: [1] }, /Each bed/],
      [{ beds: [" "] }, /Each bed must have a name/],
      [{ beds: ["x".repeat(33)] }, /Each bed.*32/],
      [{ beds: ["a", "A"] }, /listed twice/],
      [{ profile: "feline" }, /profile/],
    ])
      await api.refuses("POST", "/wards", { name: "Bad", ...body }, 422, why);
  });

  test("are migrated from the names in use, with both patients of one bed kept", async (t) => {
    const old = new Station(t, await Broker.start(t));
    mkdirSync(old.state);
    writeFileSync(join(old.state, "admin.token"), "");
    const row = (id, name, ward, bed) =>
      `(${id},'${name}','','','${ward}','${bed}',0,-1,1797769358873,1797769358874,NULL,0,0)`;
    const rows = [
      row(3, "Simulated Smith", "4 b", "1"),
      row(4, "Simulated Smyth", "4B", "10"),
      row(5, "Simulated Other", "4B", "9"),
      row(6, "Simulated Nowhere", "``", "1"),
    ];
    const sample = join(ROOT, "tests/system/releases/version-1.sql");
    const script = [`.read '${sample}'`, `INSERT INTO patients VALUES ${rows}`];
    assert.equal((await run(t, "sqlite3", [old.database, ...script])).code, 0);
    await old.start();
    const login = { name: "sample", password: "sample password" };
    const [cookie] = (await old.api.request("POST", "/session", login)).headers["set-cookie"];
    const user = old.api.as({ headers: { Cookie: cookie.split(";")[0] } });
    const census = async () =>
      (await user.list("/patients?admitted=true")).map((p) => `${p.ward}/${p.bed} ${p.cautions}`);

    assertFields(only((await user.get("/wards")).wards), { name: "4B", beds: ["1", "9", "10"] });
    const flagged = [
      "4B/1 shared_bed",
      "4B/1 like_name,shared_bed",
      "4B/10 like_name",
      "4B/9 ",
      "``/1 ",
    ];
    assert.deepEqual(await census(), flagged);
    await user.patch("/patients/3", { bed: "2" });
    assert.deepEqual(await census(), [
      "4B/1 ",
      "4B/2 like_name",
      "4B/10 like_name",
      "4B/9 ",
      "``/1 ",
    ]);
  });
});

describe("a swap", () => {
  const pair = async (second = {}) => {
    const ward = station.unique("Swap");
    return [
      await station.admit({ ward, bed: "1" }),
      await station.admit({ ward, bed: "2", ...second }),
    ];
  };
  const seen = (patients) =>
    patients.map(({ id, ward, bed, device }) => ({ id, ward, bed, devices: [device] }));
  const pressures = async (patient) => (await station.readings(patient)).map(({ sys }) => sys);

  test("of beds takes alarms along and leaves cuffs, and is not undone by a repeat", async () => {
    const [a, b] = await pair({ ward: "Far" });
    await station.send(a.device, { sys: 210, dia: 95 });
    const swap = { patients: seen([a, b]), beds: true };
    await api.post("/swaps", swap);
    await api.refuses("POST", "/swaps", swap, 409, /another bed or cuff than was shown/);
    assertFields(await stored(a), { ward: "Far", bed: "2", devices: [a.device], cautions: [] });
    assertFields(await stored(b), { ward: a.ward, bed: "1", devices: [b.device], cautions: [] });
    assertFields(only(await station.alarms(a)), { ward: "Far", bed: "2" });
  });

  test("of cuffs files each reading under whoever wore the cuff then", async () => {
    const [a, b] = await pair();
    for (const [i, { device }] of [a, b].entries())
      await station.send(
        device,
        { time: ago(0), sys: 130 + i, dia: 80 },
        { time: ago(20 * MINUTE), sys: 110 + i, dia: 80 },
      );
    const swap = { patients: seen([a, b]), cuffs: true, from: ago(10 * MINUTE) };
    await api.post("/swaps", swap);
    await api.refuses("POST", "/swaps", swap, 409, /another bed or cuff/);
    await station.send(a.device, { time: ago(0), sys: 140, dia: 80 });
    assert.deepEqual(await pressures(a), [110, 131]);
    assert.deepEqual(await pressures(b), [111, 130, 140]);
    assert.equal((await stored(a)).bed, "1");
  });

  test("does nothing at all if its last part is refused", async () => {
    const [a, b] = await pair({ profile: "neonatal" });
    await station.publish(b.device, { state: "idle", category: "neonatal" }, { leaf: "status" });
    await station.publish(a.device, { state: "idle", category: "adult" }, { leaf: "status" });
    await station.settle();
    const swap = { patients: seen([b, a]), beds: true, cuffs: true };
    await api.refuses("POST", "/swaps", swap, 409, /cannot wear cuff/);
    for (const p of [a, b]) assertFields(await stored(p), { bed: p.bed, devices: [p.device] });
  });

  test("must name two patients, all their cuffs, and what to swap", async () => {
    const [a, b] = seen(await pair());
    const refuses = (body, ...how) => api.refuses("POST", "/swaps", body, ...how);
    await refuses({ beds: true }, 422, /patients must be two/);
    await refuses({ patients: [a, a], beds: true }, 422, /two different/);
    await refuses({ patients: [a, b] }, 422, /beds or cuffs/);
    await refuses({ patients: [a, { ...b, devices: [] }], cuffs: true }, 409, /was shown/);
  });
});

describe("guards", () => {
  test("like names are flagged on both patients, for as long as they share a ward", async () => {
    for (const [one, other, alike] of [
      ["Sim Okafor", "Test Okafor", true],
      ["Popa, Ștefan", "stefan popa", true],
      ["Sim Thomson", "Sam Thompson", true],
      ["Sim Hall", "Test Ball", false],
      ["Sim Hall", "Sim Okafor", false],
      ["Simulated 11", "Simulated 12", false],
    ]) {
      const ward = station.unique("Names");
      const first = await station.admit({ ward, name: one, device: null });
      const second = await station.admit({ ward, name: other, device: null });
      const wanted = alike ? ["like_name"] : [];
      assert.deepEqual([await cautionsOf(first), second.cautions], [wanted, wanted], other);
      await api.patch(`/patients/${second.id}`, { ward: station.unique("Names") });
      assert.deepEqual([await cautionsOf(first), await cautionsOf(second)], [[], []]);
      await api.patch(`/patients/${second.id}`, { ward });
      assert.deepEqual(await cautionsOf(first), wanted);
      await api.post(`/patients/${second.id}/discharge`);
      assert.deepEqual([await cautionsOf(first), await cautionsOf(second)], [[], []]);
    }
  });

  test("an age that does not suit the profile is flagged", async () => {
    const suited = { 3: "neonatal", 2000: "paediatric", 11000: "adult obstetric", 30000: "adult" };
    for (const [days, profiles] of Object.entries(suited))
      for (const profile of ["adult", "obstetric", "paediatric", "neonatal"]) {
        const born = ago(days * DAY).slice(0, 10);
        const { cautions } = await station.admit({ born, profile, device: null });
        assert.equal(cautions.includes("age_profile"), !profiles.includes(profile), born + profile);
      }
  });

  test("limits that are put back judge the newest values again", async () => {
    const patient = await station.admit();
    const path = `/patients/${patient.id}/limits`;
    const off = { low: null, critical_low: null };
    await api.patch(path, { sys: off, dia: off, map: off });
    await station.send(patient.device, { sys: 62, dia: 35 });
    assert.deepEqual(await station.alarms(patient), []);
    assert.deepEqual(await api.delete(path), (await api.get("/profiles")).profiles.adult);
    assert.equal(only(await station.alarms(patient)).priority, "high");
  });

  test("errors name the person and the bed, and the log does not", async () => {
    const place = { ward: "Yew", bed: "3" };
    const held = await station.admit({ name: "Simulated %s Named", mrn: "Y-1", ...place });
    const other = await station.admit();
    const named = /^Simulated %s Named \(Yew, bed 3\) /;
    await api.refuses("POST", "/patients", { name: "B", ...place }, 409, named);
    await api.refuses("POST", "/patients", { name: "B", mrn: "Y-1" }, 409, named);
    await api.refuses("POST", `/patients/${other.id}/cuffs`, { device: held.device }, 409, named);
    await api.refuses("DELETE", `/patients/${held.id}/cuffs/none`, undefined, 404, named);
    await api.refuses("DELETE", `/patients/${held.id}`, undefined, 409, named);
    const stranger = await api.as({ headers: {} }).request("DELETE", `/patients/${held.id}`);
    assert.equal(stranger.status, 401);
    assert.doesNotMatch(JSON.stringify(stranger), /Named/);
    await api.post(`/patients/${held.id}/discharge`);
    await api.refuses("POST", "/patients", { name: "B", mrn: "Y-1" }, 409, /Named had that record/);
    assert.doesNotMatch(station.child.stderr, /Named/);
  });
});
