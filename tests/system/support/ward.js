import { PREFIX } from "./mqtt.js";
import { Station } from "./station.js";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const iso = (ms) => new Date(ms).toISOString();
export const ago = (ms) => iso(Date.now() - ms);
export const cuffTopic = (device, leaf) => `${PREFIX}/cuff/${device}/${leaf}`;

/** The device whose one rejected reading `settle` sends again and again. */
export const BARRIER = "barrier";

/** A station with a client on its broker, and the things that cuffs and nurses do. */
export class Ward extends Station {
  #names = 0;
  #settled = Promise.resolve();

  async start(options) {
    await super.start(options);
    this.mqtt ??= await this.#listen();
  }

  async #listen() {
    const client = await this.broker.connect(this.scope, this.login);
    await client.subscribe([
      `${PREFIX}/alarm`,
      cuffTopic("+", "receipt"),
      cuffTopic("+", "command"),
    ]);
    return client;
  }

  /** A name that this ward has not used yet, so that tests can share it. */
  unique(stem) {
    return `${stem}-${++this.#names}`;
  }

  /**
   * Admits a patient with these fields, wearing a new cuff since `from` (a day ago), or none with
   * `device: null`. Returns the patient, with `device` added.
   */
  async admit({ device = this.unique("cuff"), from = ago(DAY), ...fields } = {}) {
    const patient = await this.api.post("/patients", { name: this.unique("Patient"), ...fields });
    if (device) await this.api.post(`/patients/${patient.id}/cuffs`, { device, from });
    return { ...patient, device };
  }

  /** Publishes as a cuff, and waits only for the broker. Options: `leaf`, `retain`, `qos`. */
  publish(device, message, { leaf = "reading", ...options } = {}) {
    return this.mqtt.publish(cuffTopic(device, leaf), message, options);
  }

  /** Publishes readings, and waits until the station has dealt with them. */
  async send(device, ...messages) {
    await Promise.all(messages.map((message) => this.publish(device, message)));
    await this.settle();
  }

  /**
   * Waits until all that the broker had is stored, and all that the station published has come.
   * It relies on order, and on a duplicate getting its receipt while changing nothing.
   */
  settle() {
    const roundTrip = async () => {
      const seen = this.mqtt.messages.length;
      const isReceipt = ({ topic }) => topic === cuffTopic(BARRIER, "receipt");
      await this.publish(BARRIER, { id: BARRIER, receipt: true });
      await this.child.until(() => this.mqtt.messages.slice(seen).some(isReceipt), "a receipt");
    };
    this.#settled = this.#settled.then(roundTrip, roundTrip);
    return this.#settled;
  }

  /** The ids that this cuff has had receipts for, in order. */
  receipts(device) {
    return this.mqtt.received(cuffTopic(device, "receipt")).flatMap(({ ids }) => ids);
  }

  readings(patient) {
    return this.api.list(`/patients/${patient.id}/readings`);
  }

  async unassigned(device) {
    return (await this.api.list("/readings?unassigned=true")).filter((r) => r.device === device);
  }

  async rejected(device) {
    return (await this.api.list("/readings?verdict=rejected")).filter((r) => r.device === device);
  }

  /** The patient's alarms, open or not, that have all the fields of `filter`. */
  async alarms(patient, filter = { kind: "clinical" }) {
    const alarms = await this.api.list(`/alarms?patient=${patient.id}`);
    return alarms.filter((alarm) => Object.entries(filter).every(([k, v]) => alarm[k] === v));
  }

  /** What the alarm topic has said of this alarm so far, such as ["raised", "cleared"]. */
  async alarmEvents(alarm) {
    await this.settle();
    return this.mqtt
      .received(`${PREFIX}/alarm`)
      .filter(({ data }) => data.id === alarm.id)
      .map(({ type }) => type.replace(/^alarm\./, ""));
  }
}
