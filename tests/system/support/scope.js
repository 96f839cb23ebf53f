// Whatever a test starts belongs to a scope, and ends with it. A scope is a test's context `t`, or
// `thisFile` for what a file's tests share.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

export const thisFile = {
  after(cleanUp) {
    after(() =>
      cleanUp().catch((error) => {
        // Some releases of Node overlook a failure in a file's own hook.
        process.exitCode = 1;
        throw error;
      }),
    );
  },
};

const stacks = new WeakMap();

async function unwind(stack) {
  const errors = [];
  while (stack.length > 0) {
    try {
      await stack.pop()();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Runs `cleanUp` when the scope ends: last in, first out, and even if another has failed. */
export function defer(scope, cleanUp) {
  if (!stacks.has(scope)) {
    const stack = [];
    stacks.set(scope, stack);
    scope.after(() => unwind(stack));
  }
  stacks.get(scope).push(cleanUp);
}

/** A new empty folder, removed when the scope ends. */
export function scratchFolder(scope) {
  const folder = mkdtempSync(join(tmpdir(), "cuffd-test-"));
  defer(scope, () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
