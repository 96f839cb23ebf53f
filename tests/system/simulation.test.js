// The simulated arm, measured through the API.
import assert from "node:assert/strict";
import { test } from "node:test";
import { thisFile, Ward } from "./support/index.js";

const { api } = await Ward.start(thisFile);

test("each sweep is measured near the truth, and nothing is stored", async () => {
  const before = await api.get("/stats");
  for (const sweep of ["steady", "stepped", "inflation"]) {
    const { cuff, truth, methods } = await api.get(`/simulation?sys=150&dia=95&sweep=${sweep}`);
    assert.deepEqual([truth.sys, truth.dia], [150, 95]);
    assert.ok(Math.abs(cuff.result.sys - 150) <= 10 && Math.abs(cuff.result.dia - 95) <= 10);
    assert.deepEqual(Object.keys(methods), ["ratio", "slope", "count", "threshold"]);
    assert.deepEqual(methods.ratio.result, cuff.result);
    assert.equal(cuff.ramp.length, cuff.pulses.length);
    assert.ok(cuff.ramp.length <= 6000 && Math.max(...cuff.ramp) > 150);
    assert.ok(cuff.beats.length > 10 && cuff.envelope.length > 5);
  }
  assert.deepEqual(await api.get("/stats"), before);
});

test("the seed decides the trace, and the method the result", async () => {
  const first = await api.get("/simulation?seed=1&method=slope");
  assert.deepEqual(first.cuff.result, first.methods.slope.result);
  assert.deepEqual(await api.get("/simulation?seed=1&method=slope"), first);
  assert.notDeepEqual((await api.get("/simulation?seed=2")).cuff.pulses, first.cuff.pulses);
});

test("a bad argument is named", async () => {
  for (const query of ["sys=85", "pulse=0", "rhythm=waltz", "method=guess", "movement=x"]) {
    const { status, json } = await api.request("GET", `/simulation?${query}`);
    assert.equal(status, 422);
    assert.match(json.detail, new RegExp(query.split("=")[0]));
  }
});
