// A loopback proxy between a station and its broker, which can be cut in the middle of a message.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { defer, until } from "../../support/index.js";

export class Wire {
  #cut = null;
  #held = null;

  /** Returns the URL at which the station finds the broker through it. */
  async lay(broker) {
    const sockets = [];
    const server = createServer((station) => {
      const far = connect(broker.stationPort, "127.0.0.1");
      const pair = { dead: false };
      sockets.push(station, far);
      this.#carry(far, station, "station", pair);
      this.#carry(station, far, "broker", pair);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    defer(broker.scope, () => {
      server.close();
      for (const socket of sockets) socket.destroy();
    });
    return `mqtt://127.0.0.1:${server.address().port}`;
  }

  #carry(from, to, towards, pair) {
    from.setNoDelay(true).on("error", () => {});
    from.on("close", () => pair.dead || to.end());
    from.on("data", (bytes) => {
      if (pair.dead) return;
      if (this.#held && towards === "station") return this.#held.push({ to, bytes });
      const cut = this.#cut;
      const at = cut?.towards === towards ? bytes.indexOf(cut.mark) : -1;
      if (at < 0) return to.write(bytes);
      this.#cut = null;
      pair.dead = true;
      to.write(bytes.subarray(0, at + cut.beyond));
      if (!cut.silent) for (const socket of [from, to]) socket.end();
    });
  }

  /** Keeps back all that goes to the station, until `release` hands it over in one piece. */
  hold() {
    const held = [];
    this.#held = held;
    const bytes = () => Buffer.concat(held.map((piece) => piece.bytes));
    return {
      /** The station's markers among it: when each was sent. */
      markers: () => [...`${bytes()}`.matchAll(/"sent":(\d+)/g)].map(([, sent]) => Number(sent)),
      release: () => {
        this.#held = null;
        held[0].to.write(bytes());
      },
    };
  }

  /**
   * Lets the next message `towards` "station" or "broker" that holds `mark` through only to `beyond`
   * bytes from there. Then it closes the connection, or if `silent` just carries no more of it.
   */
  cut(cut) {
    this.#cut = cut;
    return until(() => !this.#cut, `${cut.mark} on its way to the ${cut.towards}`);
  }
}
