// Other programs. Each leads a process group that is killed when its scope ends, and the kernel
// kills it if the test itself dies, so that nothing is left behind.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { defer } from "./scope.js";
import { until } from "./until.js";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** The path of something built, such as "cuffd": in CUFFD_BUILD, or else in build/asan. */
export function built(name) {
  return resolve(ROOT, process.env.CUFFD_BUILD ?? "build/asan", name);
}

const SANITIZER_REPORT = /(Address|Leak|Thread|UndefinedBehavior)Sanitizer|: runtime error: /;
const running = new Set();

process.on("exit", () => {
  for (const child of running) child.killGroup();
});
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

export class Child {
  stdout = "";
  stderr = "";
  /** Null while it runs, and then `{ code, signal }`. */
  exit = null;
  #closed = false;

  /** Options: `env` is added to ours, `cwd`, and `input` for its standard input (else a pipe). */
  constructor(scope, command, args = [], { env = {}, cwd, input } = {}) {
    this.name = [command, ...args].join(" ");
    // Through env(1), so that a variable such as LD_PRELOAD reaches the command alone.
    const variables = Object.entries({ UBSAN_OPTIONS: "print_stacktrace=1", ...env });
    const line = ["env", ...variables.map((pair) => pair.join("=")), command, ...args];
    this.process = spawn("setpriv", ["--pdeathsig", "KILL", ...line], { cwd, detached: true });
    this.pid = this.process.pid;
    for (const stream of ["stdout", "stderr"]) {
      this.process[stream].setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
      });
    }
    this.process.stdin.on("error", () => {}); // It need not read its input.
    if (input !== undefined) this.process.stdin.end(input);
    this.process.on("exit", (code, signal) => {
      this.exit = { code, signal };
    });
    this.process.on("close", () => {
      this.#closed = true;
    });
    running.add(this);
    defer(scope, () => this.kill());
  }

  get output() {
    return this.stdout + this.stderr;
  }

  signal(name) {
    this.process.kill(name);
  }

  killGroup() {
    if (!running.delete(this)) return;
    try {
      process.kill(-this.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  /** Waits for its end, and returns `{ code, signal, stdout, stderr }`. Fails on a sanitizer report. */
  async ended(deadlineMs) {
    await until(
      () => this.#closed,
      () => `the end of ${this.name}:\n${this.output}`,
      deadlineMs,
    );
    this.killGroup();
    assert.ok(!SANITIZER_REPORT.test(this.stderr), `${this.name}:\n${this.stderr}`);
    return { ...this.exit, stdout: this.stdout, stderr: this.stderr };
  }

  /** Asks it to end, and fails unless it does so with status 0. */
  async stop(signal = "SIGTERM") {
    // In this order: a late SIGCONT cancels the stop that LeakSanitizer waits for, and it hangs.
    this.signal("SIGCONT");
    this.signal(signal);
    const { code } = await this.ended();
    assert.equal(code, 0, `${this.name} ended with ${JSON.stringify(this.exit)}:\n${this.output}`);
  }

  async kill() {
    this.killGroup();
    await this.ended();
  }

  /** Like `until`, but fails at once if the program ends first. */
  until(condition, what) {
    return until(
      async () => {
        const closed = this.#closed;
        const result = await condition();
        assert.ok(result || !closed, `${this.name} ended before ${what}:\n${this.output}`);
        return result;
      },
      () => `${what} from ${this.name}:\n${this.output}`,
    );
  }

  /** Waits until it has printed something that matches, and returns the match. */
  printed(pattern) {
    return this.until(() => this.output.match(pattern), String(pattern));
  }
}

/** Runs a command to its end, and returns `{ code, signal, stdout, stderr }`. */
export function run(scope, command, args, { deadlineMs, ...options } = {}) {
  return new Child(scope, command, args, { input: "", ...options }).ended(deadlineMs);
}

/** Waits for what `run` or `ended` gives, and returns it. Fails unless the status is 0. */
export async function succeeds(ending) {
  const result = await ending;
  assert.equal(result.code, 0, result.stdout + result.stderr);
  return result;
}

/** Runs the built cuffd with these arguments, as `run` does. */
export function cuffd(scope, args, options) {
  return run(scope, built("cuffd"), args, options);
}
