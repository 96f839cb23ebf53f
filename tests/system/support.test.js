// The harness must itself be trusted to fail a test, and to leave nothing behind.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Broker, Child, run, until } from "./support/index.js";

function alive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test("a sanitizer report fails the test, whatever the exit status", async () => {
  const scope = { after() {} };
  const script = "echo 'x.c:1:2: runtime error: signed integer overflow' >&2";
  await assert.rejects(run(scope, "sh", ["-c", script]), /signed integer overflow/);
});

test("a program that SIGTERM does not end cleanly fails the test", async (t) => {
  await assert.rejects(new Child(t, "sleep", ["600"]).stop(), /SIGTERM/);
});

test("a program and its children end with their test", async (t) => {
  let pids;
  await t.test("start them", async (inner) => {
    const child = new Child(inner, "sh", ["-c", "sleep 600 & echo $!; wait"]);
    pids = [child.pid, Number((await child.printed(/^(\d+)\n/))[1])];
    assert.ok(pids.every(alive));
  });
  await until(() => !pids.some(alive));
});

test("the broker comes back on its port, and clients find it again", async (t) => {
  const broker = await Broker.start(t);
  const client = await broker.connect();
  await client.subscribe("greeting");
  await broker.kill();
  await broker.start();
  await (await broker.connect()).publish("greeting", { text: "hello" }, { retain: true });
  assert.deepEqual(await client.waitFor("greeting"), { text: "hello" });
});
