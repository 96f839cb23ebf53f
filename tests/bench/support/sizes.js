// How large a run is. The targets are set for the defaults.

function variable(name, usual) {
  const value = Number(process.env[name] || usual);
  if (!(value > 0)) throw new Error(`${name} must be a number above 0`);
  return value;
}

export const SCALE = variable("SCALE", 1);
export const PATIENTS = Math.ceil(variable("PATIENTS", 1000));
export const ROUNDS = Math.ceil(variable("ROUNDS", 5));
export const SCREENS = Math.ceil(variable("SCREENS", 50));

/** As in load/traffic.h. */
export const WARD_BEDS = 40;
export const LIVE_RATE = 1000;

/** A number of readings or seconds, at this run's scale. */
export const scaled = (size) => Math.ceil(size * SCALE);

/** How many readings each patient has in a database that has long been in use. */
export const HISTORY = scaled(1000);
