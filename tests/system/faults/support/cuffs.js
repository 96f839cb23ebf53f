// Cuffs that keep each reading until its receipt, and the ledger of all that they have measured.
import { cuffTopic, defer, jsonIn } from "../../support/index.js";

const RESEND_MS = 1000;
const ARRAY_MOST = 200;

export class Cuffs {
  /** By id: `{ device, message, receipted }`, and whatever else `send` was given. */
  ledger = new Map();
  #kept = new Set();
  #count = 0;

  /** The ward's client carries all the cuffs' messages. */
  constructor(ward) {
    this.ward = ward;
    ward.mqtt.client.on("message", (topic, payload) => this.#hear(topic, payload));
    const timer = setInterval(() => this.#resend(), RESEND_MS);
    defer(ward.scope, () => clearInterval(timer));
  }

  /** How many readings still lack a receipt. */
  get waiting() {
    return this.#kept.size;
  }

  /** Publishes `values` as a new reading, and returns its entry in the ledger. */
  send(device, values, expectations) {
    const message = { id: `r${++this.#count}`, ...values, receipt: true };
    const entry = { device, message, sent: performance.now(), receipted: false, ...expectations };
    this.ledger.set(message.id, entry);
    this.#kept.add(entry);
    this.#publish(device, message);
    return entry;
  }

  #publish(device, message) {
    if (!this.ward.mqtt.client.connected) return;
    this.ward.publish(device, message).catch(() => {}); // Only a receipt counts.
  }

  #hear(topic, payload) {
    for (const id of jsonIn(payload)?.ids ?? []) {
      const entry = this.ledger.get(id);
      if (!entry || topic !== cuffTopic(entry.device, "receipt")) continue;
      entry.receipted = true;
      this.#kept.delete(entry);
    }
  }

  #resend() {
    const due = [...this.#kept].filter(({ sent }) => performance.now() - sent >= RESEND_MS);
    for (const device of new Set(due.map((entry) => entry.device))) {
      const messages = due.filter((entry) => entry.device === device).map((e) => e.message);
      while (messages.length > 0) this.#publish(device, messages.splice(0, ARRAY_MOST));
    }
  }
}
