// Reaching the broker: by a name with several addresses, and over TLS. The station, its commands
// and cuff-node must all get it right.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { test } from "node:test";
import {
  Broker,
  built,
  Child,
  certificate,
  cuffd,
  defer,
  freePort,
  Station,
} from "../support/index.js";

const withAddresses = (addresses) => ({
  CUFFD_ADDRESSES: addresses,
  LD_PRELOAD: built("names-shim.so"),
  ASAN_OPTIONS: "verify_asan_link_order=0",
});

/** A broker that also listens with TLS, at `tlsPort`. */
async function brokerWithTls(t, { cert, key }) {
  const tlsPort = await freePort();
  const settings = `listener ${tlsPort} 127.0.0.1\ncertfile ${cert}\nkeyfile ${key}`;
  return Object.assign(await Broker.start(t, { settings }), { tlsPort });
}

/** Starts each of the three programs towards `url`. `enrolled` is the promise of the command. */
async function dial(t, broker, url, { env = {}, ca } = {}) {
  const settings = ca ? `[broker]\nca_file = ${ca}\n` : "";
  const station = new Station(t, broker, { brokerUrl: url, settings, env });
  await station.start({ healthy: false });
  const file = join(station.folder, "command.conf");
  writeFileSync(file, `${readFileSync(station.settingsFile)}url = ${url}\n`);
  const flags = ["--broker", url, "--device", "c1", ...(ca ? ["--ca-file", ca] : [])];
  const node = new Child(t, built("cuff-node"), ["simulate", ...flags], { env });
  const command = await cuffd(t, ["device", "add", "c2", "--config", file], { env });
  return { station, node, command };
}

async function allArrive({ station, node, command }) {
  assert.equal(command.code, 0, command.stderr);
  await station.healthy();
  await node.printed(/is online/);
  await station.stop();
}

async function allFail({ station, node, command }, cause, nodeCause = cause) {
  assert.match(command.stderr, cause);
  await station.child.printed(/no link to the broker.*\n/);
  assert.match(station.log.match(/no link to the broker.*/)[0], cause);
  await node.printed(nodeCause);
  await station.stop();
}

test("a name's second address is tried when the first refuses, with TLS too", async (t) => {
  const own = await certificate(t, "localhost");
  const broker = await brokerWithTls(t, own);
  const env = withAddresses("127.0.0.2 127.0.0.1");
  await allArrive(await dial(t, broker, `mqtt://localhost:${broker.port}`, { env }));
  await broker.control({ command: "deleteClient", username: "c2" });
  const url = `mqtts://localhost:${broker.tlsPort}`;
  await allArrive(await dial(t, broker, url, { env, ca: own.cert }));
});

/** Listens with a full queue, so that the kernel lets further callers wait. */
const DEAF = `
import socket, sys
server = socket.create_server(("127.0.0.2", int(sys.argv[1])), backlog=0)
callers = [socket.socket() for _ in range(4)]
for caller in callers:
    caller.setblocking(False)
    caller.connect_ex(server.getsockname())
print("deaf", flush=True)
sys.stdin.read()`;

test("a name's second address is tried when the first never answers", async (t) => {
  const broker = await Broker.start(t);
  await new Child(t, "python3", ["-c", DEAF, broker.port]).printed(/^deaf/);
  const env = withAddresses("127.0.0.2 127.0.0.1");
  await allArrive(await dial(t, broker, `mqtt://localhost:${broker.port}`, { env }));
});

test("over TLS, a refused connection is reported as one", async (t) => {
  const url = `mqtts://127.0.0.1:${await freePort()}`;
  await allFail(await dial(t, await Broker.start(t), url), /Connection refused/);
});

test("a connection that is reset in the TLS handshake is not waited for", async (t) => {
  const server = createServer((socket) => {
    socket.on("error", () => {}).once("data", () => socket.resetAndDestroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(t, () => server.close());
  const url = `mqtts://127.0.0.1:${server.address().port}`;
  await allFail(await dial(t, await Broker.start(t), url), /TLS|SSL|reset|handshake/);
});

test("with ca_file, the machine's own authorities are not trusted", async (t) => {
  const [own, other] = [await certificate(t), await certificate(t)];
  const broker = await brokerWithTls(t, own);
  const url = `mqtts://127.0.0.1:${broker.tlsPort}`;
  const env = { SSL_CERT_FILE: own.cert, SSL_CERT_DIR: dirname(own.cert) };
  await allFail(await dial(t, broker, url, { env, ca: other.cert }), /TLS/, /verify failed/);
  await allArrive(await dial(t, broker, url, { env }));
});
