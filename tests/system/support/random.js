/** Repeatable random choices: Marsaglia's 32-bit xorshift. */
export class Random {
  #state;

  constructor(seed) {
    // Spreads small seeds over all the bits; the state must never be zero.
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** From 0 up to, but not including, 1. */
  fraction() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  /** A whole number, ends included. */
  between(low, high) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }
}

/** The seeds 1 to `count`, or those in CUFFD_TEST_SEEDS: one ("7") or a range ("1-500"). */
export function seeds(count) {
  const [first, last = first] = (process.env.CUFFD_TEST_SEEDS ?? `1-${count}`)
    .split("-")
    .map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
