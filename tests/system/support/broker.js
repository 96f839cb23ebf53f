import { writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { Child } from "./child.js";
import { MqttClient } from "./mqtt.js";
import { listening, onFreePort } from "./port.js";
import { scratchFolder } from "./scope.js";

/** A private Mosquitto on loopback. It keeps its port across restarts. */
export class Broker {
  /** `settings` are more lines for its file; `anonymous: false` makes it demand a login. */
  constructor(scope, { settings = "", anonymous = true } = {}) {
    Object.assign(this, { scope, settings, anonymous, folder: scratchFolder(scope) });
  }

  static async start(scope, options) {
    const broker = new Broker(scope, options);
    await broker.start();
    return broker;
  }

  get url() {
    return `mqtt://127.0.0.1:${this.port}`;
  }

  start() {
    return this.port ? this.#startOn(this.port) : onFreePort((port) => this.#startOn(port));
  }

  async #startOn(port) {
    const file = join(this.folder, "mosquitto.conf");
    const lines = [
      `user ${userInfo().username}`,
      `persistence_location ${this.folder}/`,
      "max_queued_messages 100000",
      "set_tcp_nodelay true",
      `allow_anonymous ${this.anonymous}`,
      `listener ${port} 127.0.0.1`,
      this.settings,
    ];
    writeFileSync(file, `${lines.join("\n")}\n`);
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    this.child = new Child(this.scope, "mosquitto", ["-c", file], { env });
    await listening(this.child, port);
    this.port = port;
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
