// The Debian package, unpacked away from the checkout, and the units and examples in it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  Api,
  Child,
  certificate,
  listening,
  onFreePort,
  only,
  ROOT,
  run,
  scratchFolder,
  thisFile,
  Ward,
} from "./support/index.js";

async function output(scope, program, ...args) {
  const { code, stdout, stderr } = await run(scope, program, args, { deadlineMs: 300_000 });
  assert.equal(code, 0, stdout + stderr);
  return stdout + stderr;
}

const root = scratchFolder(thisFile);
const built = await output(
  thisFile,
  "env",
  "MAKEFLAGS=",
  "make",
  "-C",
  ROOT,
  "-j2",
  "VARIANT=",
  "deb",
);
const deb = join(ROOT, built.match(/build\/cuffd_\S+\.deb/)[0]);
await output(thisFile, "dpkg-deb", "--extract", deb, root);
const program = join(root, "usr/bin/cuffd");
const units = join(root, "lib/systemd/system");

test("lintian finds no error", async (t) => {
  assert.doesNotMatch(await output(t, "lintian", "--allow-root", "--fail-on=error", deb), /^E:/m);
});

test("the units are valid, and exposed by 2.0 at most", async (t) => {
  const folder = scratchFolder(t);
  const files = readdirSync(units).map((name) => {
    const unit = readFileSync(join(units, name), "utf8").replaceAll("/usr/bin/cuffd", program);
    writeFileSync(join(folder, name), unit);
    return join(folder, name);
  });
  assert.doesNotMatch(await output(t, "systemd-analyze", "verify", "--man=no", ...files), /cuffd/);
  for (const file of files.filter((name) => name.endsWith(".service")))
    await output(t, "systemd-analyze", "security", "--offline=true", "--threshold=20", file);
});

async function callsOf(t, group) {
  const lines = (await output(t, "systemd-analyze", "syscall-filter", group)).split("\n").slice(1);
  const names = lines.map((line) => line.trim()).filter((line) => /^[@\w]/.test(line));
  const calls = [];
  for (const name of names) calls.push(...(name[0] === "@" ? await callsOf(t, name) : [name]));
  return calls;
}

test("unpacked, it does the main job, with calls and paths that fit its sandbox", async (t) => {
  const trace = join(scratchFolder(t), "trace");
  const ward = await Ward.start(t, { command: ["strace", "-D", "-f", "-o", trace, program] });
  const patient = await ward.admit();
  await ward.send(patient.device, "210/100");
  await ward.api.post(`/alarms/${only(await ward.alarms(patient)).id}/ack`, {});
  await ward.api.post("/users", { name: "nurse", role: "nurse", password: "long enough" });
  assert.match((await ward.api.fetch("GET", "/")).text, /<title>/);
  await ward.stop();

  const calls = [...readFileSync(trace, "utf8").matchAll(/^\d+ +(\w+)\((.*)/gm)];
  const allowed = new Set(await callsOf(t, "@system-service"));
  assert.deepEqual(
    calls.map(([, name]) => name).filter((name) => !allowed.has(name)),
    [],
  );
  const unit = readFileSync(join(units, "cuffd.service"), "utf8");
  const families = unit.match(/^RestrictAddressFamilies=(.*)/m)[1].split(" ");
  for (const [call, name, rest] of calls) {
    if (name === "socket") assert.ok(families.includes(rest.split(",")[0]), call);
    assert.doesNotMatch(call, /PROT_WRITE\|PROT_EXEC|mprotect.*PROT_EXEC/);
  }
  const written = calls.filter(
    ([, name, rest]) => name === "openat" && /O_(RDWR|WRONLY)/.test(rest),
  );
  assert.ok(written.length > 0);
  assert.deepEqual(
    written.filter(([call]) => !call.includes(ward.state)),
    [],
  );
});

test("behind the example nginx, a browser signs in, makes changes and hears alarms", async (t) => {
  const [ward, { cert, key }, folder] = [
    await Ward.start(t),
    await certificate(t),
    scratchFolder(t),
  ];
  const url = await onFreePort(async (port) => {
    const server = readFileSync(join(root, "usr/share/doc/cuffd/nginx.conf"), "utf8")
      .replace("443", `127.0.0.1:${port}`)
      .replace("http://127.0.0.1:8080", ward.url)
      .replace("/etc/cuffd/station.crt", cert)
      .replace("/etc/cuffd/station.key", key);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (n) => `${n}_temp_path ${n};`,
    );
    const settings = `daemon off; master_process off; pid pid; events {}
      http { access_log off; ${scratch.join(" ")} ${server} }`;
    writeFileSync(join(folder, "nginx.conf"), settings);
    await listening(
      new Child(t, "/usr/sbin/nginx", ["-e", "stderr", "-p", folder, "-c", "nginx.conf"]),
      port,
    );
    return `https://127.0.0.1:${port}`;
  });
  const guest = new Api(url, { ca: readFileSync(cert), headers: { Origin: url } });
  const [cookie] = (await guest.request("POST", "/session", { token: ward.token })).headers[
    "set-cookie"
  ];
  assert.match(cookie, /; Secure/);
  const browser = guest.as({ headers: { Origin: url, Cookie: cookie.split(";")[0] } });
  const { json } = await browser.fetch("GET", "/fhir/metadata");
  assert.equal(json.implementation.url, `${url}/fhir`);
  const events = await browser.events(t);
  await ward.send((await ward.admit()).device, "210/100");
  const { data } = await events.waitFor("alarm");
  assert.equal((await browser.post(`/alarms/${data.id}/ack`, {})).acknowledged.by, "admin");
});
