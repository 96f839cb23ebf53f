import assert from "node:assert/strict";
import http from "node:http";
import https from "node:https";
import { encode, jsonIn } from "./mqtt.js";
import { defer } from "./scope.js";
import { DEADLINE_MS, until } from "./until.js";

const BASE = "/api/v1";

/** An HTTP client of one station. */
export class Api {
  /** `headers` go with every request; `ca` is the certificate to trust for https. */
  constructor(url, { token, headers = {}, ca } = {}) {
    this.url = url;
    this.ca = ca;
    this.headers = { ...(token && { Authorization: `Bearer ${token}` }), ...headers };
  }

  /** A client of the same station with other credentials, or none. */
  as(credentials = {}) {
    return new Api(this.url, { ca: this.ca, ...credentials });
  }

  /** A client with the session cookie that this answer sets. */
  asSessionOf({ headers }) {
    return this.as({ headers: { Cookie: headers["set-cookie"][0].split(";")[0] } });
  }

  #open(method, path, { body, headers }) {
    const content = body === undefined ? undefined : encode(body);
    const contentHeaders = content !== undefined && {
      "Content-Type": "application/json",
      ...(!headers?.["Transfer-Encoding"] && { "Content-Length": Buffer.byteLength(content) }),
    };
    const all = { ...contentHeaders, ...this.headers, ...headers };
    const options = { method, path, headers: all, ca: this.ca, agent: false, timeout: DEADLINE_MS };
    return new Promise((resolve, reject) => {
      // Given a URL, the https client of Node 18 drops the path of the options.
      const { protocol, hostname, port } = new URL(this.url);
      const request = (protocol === "https:" ? https : http).request({
        hostname,
        port,
        ...options,
      });
      request.on("response", resolve).on("error", reject);
      request.on("timeout", () => request.destroy(new Error(`${method} ${path} timed out`)));
      request.end(content);
    });
  }

  /** Any request, to a whole path. Options: `body`, `headers`. Returns the answer, whatever it is. */
  async fetch(method, path, options = {}) {
    const response = await this.#open(method, path, options);
    const chunks = [];
    for await (const chunk of response) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    const { statusCode: status, headers } = response;
    return { status, headers, bytes, text: bytes.toString(), json: jsonIn(bytes) };
  }

  /** Like `fetch`, for a path under /api/v1. */
  request(method, path, body, headers) {
    return this.fetch(method, BASE + path, { body, headers });
  }

  /** A request that must succeed. Returns its JSON. */
  async call(method, path, body, headers) {
    const { status, text, json } = await this.request(method, path, body, headers);
    assert.ok(status >= 200 && status < 300, `${method} ${path} answered ${status}: ${text}`);
    return json;
  }

  get(path) {
    return this.call("GET", path);
  }

  post(path, body) {
    return this.call("POST", path, body);
  }

  patch(path, body) {
    return this.call("PATCH", path, body);
  }

  delete(path) {
    return this.call("DELETE", path);
  }

  /** A request that must get that status, and a problem document whose detail matches. */
  async refuses(method, path, body, status, detail = /./) {
    const answer = await this.request(method, path, body);
    const sent = body === undefined ? "" : String(encode(body)).slice(0, 200);
    const story = `${method} ${path} ${sent} answered ${answer.status}: ${answer.text}`;
    assert.equal(answer.status, status, story);
    assert.match(answer.headers["content-type"], /^application\/problem\+json/, story);
    assert.match(answer.json.detail, detail, story);
  }

  /** Every item of a list, through all its pages. */
  async list(path, limit = 1000) {
    const first = `${path}${path.includes("?") ? "&" : "?"}limit=${limit}`;
    const items = [];
    for (let page = await this.get(first); ; ) {
      items.push(...Object.values(page).find(Array.isArray));
      if (page.next === null) return items;
      assert.notEqual(page.next, undefined, `${path} has no "next"`);
      page = await this.get(`${first}&after=${encodeURIComponent(page.next)}`);
    }
  }

  /** Opens a stream of Server-Sent Events, until the scope ends. */
  async events(scope, path = "/events") {
    const response = await this.#open("GET", BASE + path, {});
    defer(scope, () => response.destroy());
    assert.equal(response.statusCode, 200);
    return new EventStream(response);
  }
}

class EventStream {
  /** `{ event, data }`, with `data` parsed, in order of arrival. */
  events = [];
  closed = false;

  constructor(response) {
    this.response = response;
    let pending = "";
    response.setEncoding("utf8").on("data", (text) => {
      const blocks = (pending + text).split("\n\n");
      pending = blocks.pop();
      for (const block of blocks) this.#add(block);
    });
    response.on("error", () => {}); // A cut stream shows as `closed`.
    response.on("close", () => {
      this.closed = true;
    });
  }

  #add(block) {
    const field = (name) =>
      block
        .split("\n")
        .filter((line) => line.startsWith(`${name}:`))
        .map((line) => line.slice(name.length + 1).replace(/^ /, ""));
    const data = field("data");
    if (data.length === 0) return;
    this.events.push({ event: field("event")[0] ?? "message", data: jsonIn(data.join("\n")) });
  }

  /** Waits for an event, past or future, whose data passes `test`, and returns that data. */
  async waitFor(name, test = () => true) {
    const found = await until(
      () => this.events.find(({ event, data }) => event === name && test(data)),
      () => `event ${name} with ${test}; the last were ${JSON.stringify(this.events.slice(-5))}`,
    );
    return found.data;
  }
}
