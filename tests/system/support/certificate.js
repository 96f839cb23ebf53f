import assert from "node:assert/strict";
import { isIP } from "node:net";
import { join } from "node:path";
import { run } from "./child.js";
import { scratchFolder } from "./scope.js";

/** The paths of a new self-signed certificate for an IP address or a name, and of its key. */
export async function certificate(scope, address = "127.0.0.1") {
  const cwd = scratchFolder(scope);
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test
    -addext subjectAltName=${isIP(address) ? "IP" : "DNS"}:${address} -keyout key.pem -out cert.pem`;
  assert.equal((await run(scope, "openssl", request.split(/\s+/), { cwd })).code, 0);
  return { cert: join(cwd, "cert.pem"), key: join(cwd, "key.pem") };
}
