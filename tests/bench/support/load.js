// The load tool; load/load.h explains its options.
import assert from "node:assert/strict";
import { built, Child } from "../../system/support/index.js";
import { usageOf } from "./machine.js";
import { scaled } from "./sizes.js";

export const INTAKE_READINGS = scaled(60_000);

export class Load extends Child {
  constructor(broker, command, options, env) {
    const all = Object.entries({ broker: broker.port, ...options });
    const args = [command, ...all.map(([name, value]) => `${name}=${Number(value)}`)];
    super(broker.scope, built("bench/load"), args, { env });
  }

  /** For a command that says when it is ready. */
  static async start(...args) {
    const load = new Load(...args);
    await load.printed(/^ready/);
    return load;
  }

  /** Closes its input, waits for its end, and returns what it found. */
  async result() {
    this.process.stdin.end();
    const { code, stdout, stderr } = await this.ended();
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout.trim().split("\n").at(-1));
  }
}

/** Floods the broker. Returns the tool's result, the rate, and what a reading cost `subscriber`. */
export async function flood(broker, subscriber, options) {
  const usages = () => [subscriber, broker.child].map(usageOf);
  const before = usages();
  const result = await new Load(broker, "flood", { window: 100, ...options }).result();
  const after = usages();
  const cost = (i) => (after[i].processorUs - before[i].processorUs) / result.readings;
  const rate = result.readings / result.seconds;
  return { ...result, rate, processorUs: cost(0), brokerUs: cost(1), peakMb: after[0].peakMb };
}
