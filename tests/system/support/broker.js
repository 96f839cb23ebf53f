import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { Child, cuffd, ROOT } from "./child.js";
import { MqttClient } from "./mqtt.js";
import { freePort, listening, onFreePort } from "./port.js";
import { scratchFolder } from "./scope.js";

const CONTROL = "$CONTROL/dynamic-security/v1";
const ACL_TYPES = ["publishClientSend", "publishClientReceive", "subscribePattern"];

/** The files that `cuffd device setup` writes, by name. It is run once for all of a file's tests. */
let setUpFiles;

async function setUp(scope) {
  const folder = scratchFolder(scope);
  const { code, stderr } = await cuffd(scope, ["device", "setup", folder]);
  assert.equal(code, 0, stderr);
  const read = (name) => [name, readFileSync(join(folder, name), "utf8")];
  const files = Object.fromEntries(readdirSync(folder).map(read));
  const access = JSON.parse(files["access.json"]);
  const acls = ACL_TYPES.map((acltype) => ({ acltype, topic: "#", allow: true }));
  access.roles.push({ rolename: "tests", acls });
  access.groups = [{ groupname: "tests", roles: [{ rolename: "tests" }] }];
  access.anonymousGroup = "tests";
  return { ...files, "access.json": JSON.stringify(access) };
}

/**
 * A private Mosquitto on loopback, with the settings and logins that are shipped. The station has
 * the shipped listener, at `stationUrl`, which takes nobody without a login. One more listener, at
 * `url`, lets a test be any cuff without one. It keeps its ports across restarts.
 */
export class Broker {
  /**
   * `settings` are more lines for its file, which follow the listener at `url`. `plain: true` makes
   * it somebody else's broker: one listener, no logins, and nothing kept on disk. So does
   * `anonymous: false`, which also makes it demand a login.
   */
  constructor(scope, { settings = "", anonymous = true, plain = !anonymous } = {}) {
    Object.assign(this, { scope, settings, anonymous, plain, folder: scratchFolder(scope) });
  }

  static async start(scope, options) {
    const broker = new Broker(scope, options);
    await broker.start();
    return broker;
  }

  get url() {
    return `mqtt://127.0.0.1:${this.port}`;
  }

  get stationUrl() {
    return `mqtt://127.0.0.1:${this.stationPort}`;
  }

  /** The text of a shipped settings file, with this broker's folder. */
  shipped(name) {
    const text = readFileSync(join(ROOT, "daemon/packaging/settings", name), "utf8");
    return text.replaceAll("/var/lib/cuffd-mosquitto", this.folder);
  }

  /** The lines of the shipped cuffd.conf that give a station its logins here. */
  get logins() {
    if (this.plain) return "";
    const lines = this.shipped("cuffd.conf").match(/^\w*(username|password)\w* = .*/gm);
    return `\n[broker]\n${lines.join("\n")}\n`;
  }

  /** Writes the files that it has at its first start, unless they are there. */
  async setUp() {
    if (this.plain || existsSync(join(this.folder, "access.json"))) return;
    setUpFiles ??= setUp(this.scope);
    for (const [name, text] of Object.entries(await setUpFiles)) {
      writeFileSync(join(this.folder, name), text);
    }
  }

  async start() {
    await this.setUp();
    if (this.port) return this.#startOn(this.port, this.stationPort);
    return onFreePort(async (port) => this.#startOn(port, this.plain ? port : await freePort()));
  }

  #baseSettings(stationPort) {
    if (!this.plain) return this.shipped("mosquitto.conf").replace(" 1884 ", ` ${stationPort} `);
    return `persistence_location ${this.folder}/\nmax_queued_messages 100000\nset_tcp_nodelay true`;
  }

  async #startOn(port, stationPort) {
    const file = join(this.folder, "mosquitto.conf");
    const lines = [
      `user ${userInfo().username}`,
      this.#baseSettings(stationPort),
      `allow_anonymous ${this.anonymous}`,
      `listener ${port} 127.0.0.1`,
      this.settings,
    ];
    writeFileSync(file, `${lines.join("\n")}\n`);
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    this.child = new Child(this.scope, "mosquitto", ["-c", file], { env });
    await listening(this.child, port);
    Object.assign(this, { port, stationPort });
  }

  /** Sends commands to its dynamic-security plugin, as an operator would; returns the responses. */
  async control(...commands) {
    const password = readFileSync(join(this.folder, "enrolment.password"), "utf8");
    const operator = await this.connect(this.scope, { username: "@enrolment", password });
    await operator.subscribe(`${CONTROL}/response`);
    await operator.publish(CONTROL, { commands });
    const { responses } = await operator.waitFor(`${CONTROL}/response`);
    await operator.client.endAsync();
    return responses;
  }

  /** Gives the station the topics of its mapped sources, or of a prefix of its own. */
  async grant(topics) {
    if (this.plain || topics.length === 0 || this.child.exit) return;
    const rule = { command: "addRoleACL", rolename: "@station", allow: true };
    await this.control(
      ...topics.flatMap((topic) => ACL_TYPES.map((acltype) => ({ ...rule, acltype, topic }))),
    );
  }

  stop() {
    return this.child.stop();
  }

  kill() {
    return this.child.kill();
  }

  /** Its connections stay open, and nothing answers. */
  freeze() {
    this.child.signal("SIGSTOP");
  }

  thaw() {
    this.child.signal("SIGCONT");
  }

  /** A new client; `options` are those of the mqtt package. */
  connect(scope = this.scope, options = {}) {
    return MqttClient.connect(scope, this.url, options);
  }
}
