// A request may say whose reading or cuff it believes it is acting on.
import assert from "node:assert/strict";
import { test } from "node:test";
import { only, thisFile, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);

/** Posts with each wrong expectation, which must be refused, and then with the right one. */
async function postExpecting(path, body, right, wrongs) {
  for (const expected_patient of wrongs)
    await ward.api.refuses("POST", path, { ...body, expected_patient }, 409, /changed hands/);
  for (const expected_patient of [0, "1"])
    await ward.api.refuses("POST", path, { ...body, expected_patient }, 422, /expected_patient/);
  return ward.api.post(path, { ...body, expected_patient: right });
}

test("a reading is assigned or voided only if it is whose it was expected to be", async () => {
  const [a, b] = [await ward.admit(), await ward.admit()];
  await ward.send("stray", { sys: 131, dia: 84 });
  const path = `/readings/${only(await ward.unassigned("stray")).id}`;
  await postExpecting(`${path}/assign`, { patient: a.id }, null, [b.id]);
  await postExpecting(`${path}/assign`, { patient: b.id }, a.id, [null, b.id]);
  assert.equal(only(await ward.readings(b)).sys, 131);
  await postExpecting(`${path}/void`, { reason: "Wrong arm" }, b.id, [null, a.id]);
  assert.deepEqual(await ward.readings(b), []);
});

test("a cuff is moved only from its expected wearer", async () => {
  const [a, b] = [await ward.admit({ device: null }), await ward.admit({ device: null })];
  const move = { device: "spare", move: true };
  await postExpecting(`/patients/${a.id}/cuffs`, move, null, [b.id]);
  const cuff = await postExpecting(`/patients/${b.id}/cuffs`, move, a.id, [null, b.id]);
  assert.equal(cuff.patient, b.id);
});
