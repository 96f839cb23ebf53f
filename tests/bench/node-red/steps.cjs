// What the flow does to a reading. Each step takes a Node-RED message and returns the next.
const Database = require("better-sqlite3");

const POSSIBLE = { sys: [20, 300], dia: [10, 250], pulse: [15, 350] };
const LIMITS = { sys: [90, 160], dia: [40, 100], pulse: [50, 120] };
const wearers = new Map(
  Array.from({ length: Number(process.env.PATIENTS) }, (_, cuff) => [`c${cuff}`, cuff + 1]),
);

const database = new Database(process.env.DATABASE);
database.exec(`
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  CREATE TABLE readings (id INTEGER PRIMARY KEY, patient, device, sent_id, time, sys, dia, pulse);
  CREATE INDEX readings_by_patient ON readings (patient, time);
  CREATE TABLE alarms (id INTEGER PRIMARY KEY, reading, vital)`);
const readingAdd = database.prepare("INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)");
const alarmAdd = database.prepare("INSERT INTO alarms VALUES (NULL, ?, ?)");

const vitalOutside = (ranges, reading) =>
  Object.keys(ranges).find((vital) => {
    const [low, high] = ranges[vital];
    return !(typeof reading[vital] === "number" && reading[vital] >= low && reading[vital] <= high);
  });

const commit = database.transaction((messages) => {
  for (const { valid, patient, device, breach, payload } of messages) {
    if (!valid) continue;
    const { id, time, sys, dia, pulse } = payload;
    const { lastInsertRowid } = readingAdd.run(patient, device, id, time, sys, dia, pulse);
    if (breach) alarmAdd.run(lastInsertRowid, breach);
  }
});

let waiting = [];

function waitingStore(send) {
  const messages = waiting;
  waiting = [];
  commit(messages);
  for (const { patient, device, breach, payload } of messages) {
    if (breach) send({ topic: "cuffd/v1/alarm", qos: 1, payload: { patient, breach } });
    if (payload.receipt)
      send({ topic: `cuffd/v1/cuff/${device}/receipt`, qos: 0, payload: { ids: [payload.id] } });
  }
}

exports.validate = (message) => {
  const { topic, payload } = message;
  message.device = topic.split("/")[3];
  message.patient = wearers.get(message.device);
  message.valid = message.patient && !vitalOutside(POSSIBLE, payload) && payload.sys > payload.dia;
  return message;
};

exports.check = (message) => {
  message.breach = message.valid && vitalOutside(LIMITS, message.payload);
  return message;
};

const grouped = process.env.COMMIT === "grouped";

/** Commits the reading by itself; or, grouped, with all others of this turn of the event loop. */
exports.store = (message, send) => {
  waiting.push(message);
  if (!grouped) waitingStore(send);
  else if (waiting.length === 1) setImmediate(waitingStore, send);
};
