// Where notifications go: an HTTP server that can fail and hang, and a real mail server.
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { join } from "node:path";
import { certificate } from "./certificate.js";
import { Child, ROOT } from "./child.js";
import { listening, onFreePort } from "./port.js";
import { defer, scratchFolder } from "./scope.js";
import { until } from "./until.js";

const KEY = Buffer.from(Array.from({ length: 32 }, (_, i) => i));

export class Receiver {
  /** Each call: `{ to, status, at, headers, text }`, and a webhook's fields and `signed`. */
  calls = [];
  /** By destination: a function of the call that gives or promises `[status, headers]`; null hangs. */
  answers = {};

  /** With a `certificate()`, it speaks HTTPS. */
  static async start(scope, tls) {
    const receiver = new Receiver();
    const server = tls
      ? createSecureServer({ cert: readFileSync(tls.cert), key: readFileSync(tls.key) })
      : createServer();
    server.on("request", (request, response) => receiver.#take(request, response));
    await once(server.listen(0, "127.0.0.1"), "listening");
    defer(scope, () => server.close().closeAllConnections());
    receiver.url = `http${tls ? "s" : ""}://127.0.0.1:${server.address().port}`;
    return receiver;
  }

  async #take(request, response) {
    const { headers } = request;
    const text = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const call = { to: request.url.slice(1), at: performance.now(), headers, text };
    if (text && headers["webhook-id"]) {
      const covered = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${text}`;
      const digest = createHmac("sha256", KEY).update(covered).digest("base64");
      Object.assign(call, JSON.parse(text), {
        signed: headers["webhook-signature"] === `v1,${digest}`,
      });
    }
    const answer = this.answers[call.to] ? await this.answers[call.to](call) : [200];
    this.calls.push({ ...call, status: answer?.[0] });
    if (answer) response.writeHead(...answer).end();
  }

  /** The settings of a webhook that leads here. */
  webhook(name, more = "") {
    const lines = ["kind = webhook", `url = ${this.url}/${name}`, more];
    return `[notify.${name}]\nsecret = whsec_${KEY.toString("base64")}\n${lines.join("\n")}\n`;
  }

  /** A webhook's calls about a patient, delivered or not. */
  about(name, patient) {
    return this.calls.filter(({ to, data }) => to === name && data?.patient === patient.id);
  }

  /** What has been delivered, such as ["raised", "closed"]. */
  told(name, patient) {
    const delivered = this.about(name, patient).filter(({ status }) => status === 200);
    return delivered.map(({ type }) => type.replace(/^alarm\./, ""));
  }

  /** Waits for a call that passes `test`, and returns it. */
  waitFor(test) {
    return until(
      () => this.calls.find(test),
      () => `${test} among ${JSON.stringify(this.calls)}`,
    );
  }
}

/** aiosmtpd, with a certificate of its own. See smtp_server.py for `security` and `login`. */
export async function mailServer(scope, security, login = "") {
  const { cert: ca, key } = await certificate(scope);
  const box = join(scratchFolder(scope), "box");
  const script = join(ROOT, "tests/system/support/smtp_server.py");
  let url;
  await onFreePort(async (port) => {
    const args = [script, String(port), box, security, ca, key, login];
    await listening(new Child(scope, "/usr/bin/python3", args), port);
    url = `${security === "smtps" ? "smtps" : "smtp"}://127.0.0.1:${port}`;
  });
  const mails = () =>
    readdirSync(join(box, "new")).map((name) => readFileSync(join(box, "new", name), "utf8"));
  const refuse = (address, answer) => writeFileSync(join(box, address), answer);
  const accept = (address) => rmSync(join(box, address));
  return { url, ca, mails, refuse, accept };
}
