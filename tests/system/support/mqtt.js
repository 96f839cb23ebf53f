import mqtt from "mqtt";
import { defer } from "./scope.js";
import { until } from "./until.js";

export const PREFIX = "cuffd/v1";

/** The value in a JSON text, or undefined if it is not JSON. */
export function jsonIn(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Text and bytes are sent as they are, and anything else as JSON. */
export function encode(value) {
  return typeof value === "string" || value instanceof Uint8Array ? value : JSON.stringify(value);
}

/** A client that records all it receives. It reconnects and subscribes again by itself. */
export class MqttClient {
  /** `{ topic, payload, json, retain }`, in order of arrival. */
  messages = [];

  static async connect(scope, url, options = {}) {
    const client = await mqtt.connectAsync(url, { reconnectPeriod: 100, ...options }, false);
    defer(scope, () => client.endAsync(true));
    return new MqttClient(client);
  }

  constructor(client) {
    this.client = client;
    client.stream.setNoDelay(true);
    client.on("connect", () => client.stream.setNoDelay(true));
    client.on("error", () => {}); // Tests stop the broker on purpose.
    client.on("message", (topic, payload, { retain }) => {
      this.messages.push({ topic, payload, json: jsonIn(payload), retain });
    });
  }

  subscribe(filter) {
    return this.client.subscribeAsync(filter, { qos: 1 });
  }

  /** Resolves once the broker has the message. */
  publish(topic, message, options = {}) {
    return this.client.publishAsync(topic, encode(message), { qos: 1, ...options });
  }

  /** The JSON of each message so far on that topic. */
  received(topic) {
    return this.messages.filter((message) => message.topic === topic).map(({ json }) => json);
  }

  /** Waits for a message, past or future, whose JSON passes `test`, and returns that JSON. */
  waitFor(topic, test = () => true) {
    return until(
      () => this.received(topic).find(test),
      () =>
        `${test} on ${topic}, whose last were ${JSON.stringify(this.received(topic).slice(-5))}`,
    );
  }
}
