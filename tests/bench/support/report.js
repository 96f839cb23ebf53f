// Figures and their targets, as a Markdown table.

/** The least sample that has this share of them at or below it. */
export function percentile(samples, share) {
  const sorted = Float64Array.from(samples).sort();
  return sorted[Math.ceil(share * sorted.length) - 1] ?? Number.NaN;
}

export const median = (samples) => percentile(samples, 0.5);

/** Three significant digits, or all that stand before the point. */
export function figure(value) {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en-GB", digits);
}

const target = (words, holds) => (bound) => ({ words, bound, isMet: (v) => holds(v, bound) });
export const atLeast = target("at least", (value, bound) => value >= bound);
export const atMost = target("at most", (value, bound) => value <= bound);
export const under = target("under", (value, bound) => value < bound);

export class Report {
  #rows = [["Measure", "Figure", "Target", "Result", "Detail"]];

  #add(...cells) {
    this.#rows.push(this.#rows[0].map((_, column) => cells[column] ?? ""));
    console.error(cells.filter(Boolean).join("  "));
  }

  section(title) {
    this.#add(`**${title}**`);
  }

  failure(error) {
    this.#add(error.message.split("\n")[0].slice(0, 60), "", "", "FAILED");
  }

  /** Options: `target`, and a `detail` to print beside it. */
  value(name, value, unit, { target, detail } = {}) {
    const wanted = target && `${target.words} ${figure(target.bound)}`;
    const result = target && (target.isMet(value) ? "met" : "MISSED");
    this.#add(name, `${figure(value)} ${unit}`.trim(), wanted, result, detail);
  }

  /** The median of several rounds, with their range. */
  rounds(name, values, unit, { target, detail } = {}) {
    const range = `${figure(Math.min(...values))} to ${figure(Math.max(...values))}`;
    const details = [`${range}, n = ${values.length}`, detail].filter(Boolean);
    this.value(name, median(values), unit, { target, detail: details.join("; ") });
  }

  /** The 99th percentile of delays in milliseconds, with their median, maximum and number. */
  delays(name, samples, target) {
    const [p50, p99, max] = [0.5, 0.99, 1].map((share) => percentile(samples, share));
    const detail = `p50 ${figure(p50)}, max ${figure(max)}, n = ${figure(samples.length)}`;
    this.value(`${name}, p99`, p99, "ms", { target, detail });
  }

  toString() {
    const [head, ...body] = this.#rows;
    const widths = head.map((_, column) => Math.max(...this.#rows.map((r) => r[column].length)));
    const line = (cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
    return [head, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
  }
}
