// The disk and the clock under a station: the other side of shim.c.
import fs from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { built, scratchFolder } from "../../support/index.js";

/** The members of `struct switches`. */
const SWITCHES = ["write.grace", "write.outcome", "sync.grace", "sync.outcome", "clock"];
const OUTCOMES = { ...constants.errno, success: 0, death: -1, pretence: -2 };
const WORD = 8;

function withFile(path, work) {
  const file = fs.openSync(path, "r+");
  work(file);
  fs.closeSync(file);
}

/** The last entry may be cut short, and then its write was never made. */
function entriesOf(undo) {
  const entries = [];
  for (let at = 0; at + 3 * WORD <= undo.length; ) {
    const [size, offset, count] = [0, 1, 2].map((i) => Number(undo.readBigInt64LE(at + i * WORD)));
    at += 3 * WORD + count;
    if (at <= undo.length) entries.push({ size, offset, bytes: undo.subarray(at - count, at) });
  }
  return entries;
}

export class Machine {
  constructor(scope) {
    this.folder = scratchFolder(scope);
    fs.writeFileSync(join(this.folder, "switches"), Buffer.alloc(SWITCHES.length * WORD));
    /** What puts a station on this machine. */
    this.env = {
      CUFFD_FAULTS: this.folder,
      LD_PRELOAD: built("fault-shim.so"),
      ASAN_OPTIONS: "verify_asan_link_order=0",
    };
  }

  #set(name, value) {
    const word = BigInt64Array.of(BigInt(value));
    withFile(join(this.folder, "switches"), (file) =>
      fs.writeSync(file, word, 0, WORD, SWITCHES.indexOf(name) * WORD),
    );
  }

  /** After `grace` more, each `call` ("write" or "sync") has that outcome, such as "EIO". */
  fail(call, outcome, grace = 0) {
    this.#set(`${call}.grace`, grace);
    this.#set(`${call}.outcome`, OUTCOMES[outcome]);
  }

  mend() {
    for (const call of ["write", "sync"]) this.fail(call, "success");
  }

  /** Puts the wall clock so far ahead of the true time. */
  setClock(aheadMs) {
    this.#set("clock", aheadMs / 1000);
  }

  /** Takes back what a dead station had not synced, but for the first `kept` part of it (0 to 1). */
  loseUnsynced({ state }, kept = 0) {
    fs.rmSync(join(state, "cuffd.db-shm"));
    for (const name of ["cuffd.db", "cuffd.db-wal"]) {
      const undo = join(this.folder, `${name}.undo`);
      const entries = entriesOf(fs.readFileSync(undo));
      const lost = entries.slice(Math.floor(entries.length * kept)).reverse();
      withFile(join(state, name), (file) => {
        for (const { size, offset, bytes } of lost) {
          fs.writeSync(file, bytes, 0, bytes.length, offset);
          fs.ftruncateSync(file, size);
        }
      });
      fs.truncateSync(undo);
    }
  }
}
