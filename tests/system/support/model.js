// The clinical rules for adults, worked out the slow and obvious way: from the whole history each
// time. It shares nothing with the daemon, so that the two can be held against each other.

/** Critical low, low, high, critical high. */
const LIMITS = {
  sys: [80, 90, 160, 200],
  dia: [-Infinity, 40, 100, 120],
  map: [55, 65, Infinity, Infinity],
  pulse: [40, 50, 120, 140],
};
const MARGIN = 5;
const CLOCK_TOLERANCE_MS = 120_000;

export const CONDITIONS = ["pressure_low", "pressure_high", "pulse_low", "pulse_high"];

const vitalsOf = (condition) => (condition.startsWith("pulse") ? ["pulse"] : ["sys", "dia", "map"]);

/** How far a value is beyond its limit, and its critical limit, on the condition's side. */
function excess(condition, vital, value) {
  const [criticalLow, low, high, criticalHigh] = LIMITS[vital];
  return condition.endsWith("low")
    ? { limit: low - value, critical: criticalLow - value }
    : { limit: value - high, critical: value - criticalHigh };
}

/** "high", "medium", or undefined if none of the values breaches. */
export function severity(condition, values) {
  const all = vitalsOf(condition).map((vital) => excess(condition, vital, values[vital]));
  if (all.some(({ critical }) => critical > 0)) return "high";
  return all.some(({ limit }) => limit > 0) ? "medium" : undefined;
}

export class Model {
  /** `{ device, time, values, suspect, patient, voided }`, in order of arrival. */
  readings = [];
  #cuffs = new Map();

  wear(device, patient, from) {
    const wearers = [...(this.#cuffs.get(device)?.wearers ?? []), { patient, from }];
    this.#cuffs.set(device, { wearers, clockShown: false });
  }

  showClock(device) {
    this.#cuffs.get(device).clockShown = true;
  }

  wearer(device) {
    return this.#cuffs.get(device).wearers.at(-1).patient;
  }

  /** Files a new reading that arrives at `now`, and returns it. */
  receive(device, { time, sys, dia, pulse, flags }, now) {
    const cuff = this.#cuffs.get(device);
    cuff.clockShown ||= now - time <= CLOCK_TOLERANCE_MS;
    const wearer = cuff.wearers.findLast(({ from }) => from <= time);
    const certain = wearer === cuff.wearers.at(-1) || cuff.clockShown;
    const pressures = sys && { sys, dia, map: Math.round(dia + (sys - dia) / 3) };
    const reading = {
      device,
      time,
      values: { ...pressures, ...(pulse && { pulse }) },
      suspect: flags.length > 0 || sys - dia < 10,
      patient: certain ? wearer.patient : null,
      voided: false,
    };
    this.readings.push(reading);
    return reading;
  }

  /** A patient's readings, or with null the unassigned: by time, then arrival. */
  history(patient) {
    const own = this.readings.filter((reading) => reading.patient === patient && !reading.voided);
    return own.sort((a, b) => a.time - b.time);
  }

  /** Each vital that has a breach with no later safe value, with its latest breach. */
  causes(patient, condition) {
    const causes = {};
    for (const { values, suspect } of this.history(patient)) {
      for (const vital of vitalsOf(condition)) {
        const { limit } = excess(condition, vital, values[vital]);
        if (limit > 0) causes[vital] = values[vital];
        else if (limit <= -MARGIN && !suspect) delete causes[vital];
      }
    }
    return causes;
  }

  /** The newest value of each vital. */
  newest(patient) {
    return Object.assign({}, ...this.history(patient).map(({ values }) => values));
  }
}
