import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Api } from "./api.js";
import { Broker } from "./broker.js";
import { built, Child } from "./child.js";
import { listening, onFreePort } from "./port.js";
import { defer, scratchFolder } from "./scope.js";

/**
 * `cuffd serve` with its own state folder and port, which it keeps across restarts. It fails its
 * test if a sanitizer reports, if it ends unasked, or if SIGTERM does not end it cleanly.
 */
export class Station {
  /**
   * Each option is also a property, which may be changed before the next start. `settings` is the
   * text of the settings file, to which the broker's logins are added unless it has a `username`
   * under [broker]. `command` may put a wrapper that keeps the process id (such as
   * `strace -D`) before the program. `brokerUrl` is for a proxy or TLS; `ca` turns to https.
   */
  constructor(scope, broker, options = {}) {
    this.scope = scope;
    this.broker = broker;
    this.folder = scratchFolder(scope);
    this.state = join(this.folder, "state");
    this.settingsFile = join(this.folder, "cuffd.conf");
    const defaults = {
      settings: "",
      timezone: "UTC",
      env: {},
      args: [],
      command: [built("cuffd")],
    };
    Object.assign(this, defaults, options);
  }

  /** Starts a station and waits until it is healthy; and first a broker, unless `broker` is one. */
  static async start(scope, { broker, ...options } = {}) {
    const station = new this(scope, broker ?? (await Broker.start(scope)), options);
    await station.start();
    return station;
  }

  get url() {
    return `${this.ca ? "https" : "http"}://127.0.0.1:${this.port}`;
  }

  get database() {
    return join(this.state, "cuffd.db");
  }

  /** All that the latest process has printed. */
  get log() {
    return this.child.output;
  }

  /** The arguments of `cuffd` that serve this station on `port`. */
  serveArguments(port) {
    const flags = {
      "--config": this.settingsFile,
      "--state": this.state,
      "--broker": this.brokerUrl ?? this.broker.stationUrl,
      "--listen": `127.0.0.1:${port}`,
      "--timezone": this.timezone,
    };
    const given = Object.entries(flags).filter(([, value]) => value);
    return ["serve", ...given.flat(), ...this.args];
  }

  /** With `healthy: false`, waits only until it answers. */
  async start({ healthy = true } = {}) {
    await this.#configure();
    await (this.port ? this.#startOn(this.port) : onFreePort((port) => this.#startOn(port)));
    const child = this.child;
    defer(this.scope, () => this.running && this.child === child && this.stop());
    this.running = true;
    await this.health();
    this.token = readFileSync(join(this.state, "admin.token"), "utf8").trim();
    this.api = new Api(this.url, { token: this.token, ca: this.ca });
    if (healthy) await this.healthy();
  }

  async #configure() {
    const { broker, settings } = this;
    const hasLogin = /^\[broker\][^[]*^username/m.test(settings);
    writeFileSync(this.settingsFile, settings + (hasLogin ? "" : broker.logins));
    const sections = settings.split(/^(?=\[)/m);
    const values = (section, key) =>
      sections.filter((text) => text.startsWith(section)).flatMap((text) => text.match(key) ?? []);
    await broker.grant([
      ...values("[source.", /(?<=^topic *= *)\S.*/m),
      ...values("[broker]", /(?<=^prefix *= *)\S.*/m).map((prefix) => `${prefix}/#`),
    ]);
  }

  async #startOn(port) {
    const [program, ...first] = this.command;
    const args = [...first, ...this.serveArguments(port)];
    this.child = new Child(this.scope, program, args, { env: this.env });
    await listening(this.child, port);
    this.port = port;
  }

  /** The answer of /healthz. */
  health() {
    return new Api(this.url, { ca: this.ca }).fetch("GET", "/healthz");
  }

  healthy() {
    return this.child.until(async () => (await this.health()).status === 200, "good health");
  }

  stop(signal) {
    this.running = false;
    return this.child.stop(signal);
  }

  kill() {
    this.running = false;
    return this.child.kill();
  }

  async restart(options) {
    await this.stop();
    await this.start(options);
  }

  freeze() {
    this.child.signal("SIGSTOP");
  }

  thaw() {
    this.child.signal("SIGCONT");
  }
}
