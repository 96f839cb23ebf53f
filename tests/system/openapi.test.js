// proto/openapi.yaml against the daemon's route tables, and against what each route answers.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import SwaggerParser from "@apidevtools/swagger-parser";
import { cuffTopic, defer, only, until, Ward } from "./support/index.js";
import { routesInSource } from "./support/routes.js";
import { assertDescribed, source } from "./support/schemas.js";

const spec = await SwaggerParser.validate(source("proto/openapi.yaml"));
const operations = Object.entries(spec.paths).flatMap(([path, { parameters, ...methods }]) =>
  Object.entries(methods).map(([method, rest]) => ({
    ...rest,
    method: method.toUpperCase(),
    path,
  })),
);

test("the specification has every route and no other, each with its role", () => {
  const specified = operations.map((each) => `${each.method} ${each.path} ${each["x-role"]}`);
  const real = routesInSource().map(({ route, role }) => `${route} ${role}`);
  const unspecified = real.filter((route) => !specified.includes(route));
  const invented = specified.filter((route) => !real.includes(route));
  assert.deepEqual({ unspecified, invented }, { unspecified: [], invented: [] });
});

/** Calls operations by their ids, and holds each request and answer against the specification. */
class Client {
  succeeded = new Set();

  constructor(api) {
    this.api = api;
  }

  /** `values` fill the path, and the rest of them make the query. */
  async ask(id, values = {}, body = undefined, headers = {}) {
    const operation = only(operations.filter(({ operationId }) => operationId === id));
    const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => values[name]);
    const query = Object.entries(values).filter(([name]) => !operation.path.includes(`{${name}}`));
    for (const [name, value] of query) {
      const parameter = only(operation.parameters.filter((each) => each.name === name));
      assertDescribed(parameter.schema, value, `${name} of ${id}`);
    }
    if (body !== undefined) {
      const { schema } = only(Object.values(operation.requestBody.content));
      assertDescribed(schema, body, `the body of ${id}`);
    }
    const target = `${path}?${new URLSearchParams(query)}`;
    const answer = await this.api.fetch(operation.method, target, { body, headers });
    const { content } = operation.responses[answer.status] ?? operation.responses.default;
    const type = answer.headers["content-type"]?.split(";")[0];
    const schema = (content?.[type] ?? content?.["*/*"])?.schema;
    assert.equal(Boolean(schema), answer.text !== "", `${id} answered ${answer.status} ${type}`);
    if (schema) assertDescribed(schema, type.endsWith("json") ? answer.json : answer.text, id);
    return answer;
  }

  /** Like `ask`, where it must succeed. Returns the JSON. */
  async call(id, ...rest) {
    const { status, text, json } = await this.ask(id, ...rest);
    assert.ok(status < 300, `${id} answered ${status}: ${text}`);
    this.succeeded.add(id);
    return json;
  }

  async callEach(ids, values) {
    for (const id of ids.split(" ")) await this.call(id, values);
  }
}

async function arrange(client) {
  const { id } = await client.call("addWard", {}, { name: "Spare", beds: ["1"] });
  await client.call("editWard", { id }, { profile: "obstetric" });
  await client.call("editQuiet", { id }, { confirm: true });
  await client.callEach("listWards", {});
  await client.call("getQuiet", { id });
  await client.call("removeWard", { id });
  const patients = [];
  for (const bed of ["1", "2"])
    patients.push({ id: (await client.call("admitPatient", {}, { name: "Twin", bed })).id, bed });
  await client.call("swap", {}, { patients, beds: true });
  for (const { id } of patients) await client.callEach("resetLimits dischargePatient", { id });
}

async function admit(client) {
  const particulars = { name: "Simulated", mrn: "H-1", born: "1950-04-02", ward: "4B", bed: "1" };
  const { id } = await client.call("admitPatient", {}, particulars);
  await client.call("editPatient", { id }, { interval_min: 15 });
  await client.call("editLimits", { id }, { sys: { low: 100, critical_low: null } });
  await client.call("editMonitoring", { id }, { repeat: false });
  await client.call("assignCuff", { id }, { device: "c1" });
  await client.callEach("getPatient getLimits", { id });
  await client.call("listPatients", { ward: "4B", admitted: true, limit: 1, order: "newest" });
  return id;
}

async function command(client, ward) {
  const status = (fields) => ward.publish("c1", { state: "idle", ...fields }, { leaf: "status" });
  await status({ battery: 80, category: "adult" });
  await ward.settle();
  for (const verb of ["measure", "stop"]) {
    const outcome = client.call(verb, { name: "c1" });
    const sent = await ward.mqtt.waitFor(cuffTopic("c1", "command"), (each) => each.do === verb);
    await status({ command: sent.id, answer: "taken" });
    await outcome;
  }
}

async function measure(client, ward, id) {
  const { cuff } = await client.call("simulate", { sys: 210, dia: 110, rhythm: "regular" });
  const samples = cuff.ramp.map((ramp, i) => Math.round(10 * (ramp + cuff.pulses[i])));
  const rate = Math.round(1 / cuff.step);
  await ward.send("c1", { id: "a1", sys: 210, dia: 110, pulse: 70, temp: 37.1, mrn: "H-1" });
  for (const signal of ["cuff", "ppg"]) {
    const snippet = { id: "a1", signal, rate, scale: 0.1, index: 0, samples, last: true };
    await ward.publish("c1", snippet, { leaf: "waveform" });
  }
  const reading = { id: only(await ward.readings({ id })).id };
  await until(async () => (await client.ask("getWaveform", reading)).json.ppg, "the waveforms");
  await client.callEach("getReading getWaveform getSamples", reading);
  await client.call("fhirObservation", { name: `${reading.id}-bp` });
  await client.call("enterReading", { id }, { resp: 16, oxygen: false, flags: ["irregular"] });
  await client.call("enterReading", { id }, { consciousness: "alert" });
}

async function review(client, ward, id) {
  await ward.send("stray", { sys: 220, dia: 80 }, "nonsense");
  const stray = { id: only((await client.call("listReview", { unassigned: true })).readings).id };
  const { readings } = await client.call("listReview", { verdict: "rejected" });
  await client.call("dismissReading", { id: readings.at(-1).id }, { reason: "Noise" });
  await client.call("assignReading", stray, { patient: id });
  await client.call("voidReading", stray, { reason: "Wrong arm" });
  await client.call("listReadings", { id, with_voided: true, with_rejected: true });
}

async function observe(client, id) {
  const entry = { resp: 16, spo2: 98, oxygen_flow: 2, consciousness: "alert", temp: 37 };
  const set = { id: (await client.call("enterReading", { id }, entry)).observation.id };
  await client.call("recordTold", set, { whom: "Registrar" });
  await client.call("voidObservations", set, { reason: "Wrong bed" });
  await client.callEach("listObservations getLimitsHistory", { id });
  await client.call("getNews2Bands");
}

async function lookBack(client, id) {
  const log = "date,sys,dia\n2024-03-13 02:00,110,70\n2024-03-13 12:00,130,80\n2024-03-14,x,y\n";
  await client.call("importReadings", { id, dates: "ymd" }, log, { "Content-Type": "text/csv" });
  await client.call("exportReadings", { id });
  await client.call("getTrend", { id, bucket: "1d" });
  await client.call("getSummary", { id, night: "01:00-06:00" });
  await client.callEach("fhirSearchObservations fhirLatest", { patient: String(id) });
  await client.callEach("fhirMetadata fhirSearchPatients fhirSearchDevices");
  await client.call("fhirPatient", { id });
  await client.call("fhirDevice", { id: 1 });
}

async function answerAlarm(client, id) {
  const { alarms } = await client.call("listAlarms", { patient: id, open: true });
  const alarm = { id: alarms.find(({ condition }) => condition === "pressure_high").id };
  await client.call("acknowledgeAlarm", alarm, { note: "Seen" });
  await client.callEach("getAlarm getTimeline", alarm);
  await client.call("testDestination", { name: "desk" });
  await client.call("startPause", { id }, { minutes: 5, reason: "Washing" });
  await client.call("startAway", { id }, { minutes: 30, reason: "X-ray" });
  await client.call("getWard", { ward: "4B" });
  await client.callEach("getMonitoring endPause endAway", { id });
}

async function handOver(client, id) {
  const note = await client.call("addNote", { id }, { text: "Slept well" });
  await client.call("voidNote", { id: note.id }, { reason: "Wrong patient" });
  await client.call("listNotes", { id, order: "newest" });
  await client.call("getHandover", { ward: "4B", hours: 8 });
}

async function unpark(client) {
  const first = async () => (await client.call("listParked", { sink: "past" })).parked[0];
  const { id } = await until(first, "a parked reading");
  await client.call("resendParked", { name: "past" });
  await client.call("dismissParked", { id }, { reason: "Too old", whole_patient: true });
}

async function administer(client, token) {
  const account = { name: "night-nurse", role: "nurse" };
  const user = await client.call("addUser", {}, { ...account, password: "a long enough phrase" });
  const made = await client.call("addToken", {}, { name: "screen", role: "viewer" });
  await client.call("editUser", { id: user.id }, { role: "viewer" });
  await client.callEach("listUsers listTokens listAudit getSession");
  const login = { name: user.name, password: "a long enough phrase" };
  const [cookie] = (await client.ask("signIn", {}, login)).headers["set-cookie"];
  const change = { current: login.password, password: "another long phrase" };
  await client.call("changePassword", {}, change, {
    Cookie: cookie.split(";")[0],
    Authorization: "",
  });
  await client.call("removeUser", { id: user.id });
  await client.call("removeToken", { id: made.id });
  await client.call("signIn", {}, { token });
}

function checkEvents(client, { events }) {
  const { Board, Tile, AlarmEvent, Heartbeat } = spec.components.schemas;
  const wards = {
    type: "object",
    required: ["wards"],
    properties: { wards: Board.properties.wards },
  };
  const schemas = { ward: Board, wards, patient: Tile, alarm: AlarmEvent, heartbeat: Heartbeat };
  for (const { event, data } of events) assertDescribed(schemas[event], data, `the event ${event}`);
  client.succeeded.add("watchEvents");
}

/** Settings with a destination and a sink, both at a server that refuses only the sink. */
async function outlets(t) {
  const server = createServer((request, response) => {
    const status = request.headers["webhook-id"] ? 204 : 400;
    request.resume().on("end", () => response.writeHead(status).end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(t, () => server.close().closeAllConnections());
  const url = `url = http://127.0.0.1:${server.address().port}/write`;
  const secret = `secret = whsec_${Buffer.alloc(32, "test").toString("base64")}`;
  return `[notify.desk]\nkind = webhook\n${url}\n${secret}\n[sink.past]\nkind = influx\n${url}\n`;
}

test("every operation takes and answers what the specification says", async (t) => {
  const ward = await Ward.start(t, { settings: await outlets(t) });
  const client = new Client(ward.api);
  const stream = await ward.api.events(t);
  await arrange(client);
  const id = await admit(client);
  await command(client, ward);
  await measure(client, ward, id);
  await review(client, ward, id);
  await observe(client, id);
  await lookBack(client, id);
  await answerAlarm(client, id);
  await handOver(client, id);
  await unpark(client);
  await client.callEach("suggestLimits stopCloseWatch", { id });
  await client.callEach("getAlarmReport exportAlarmReport");
  await client.call("noteDisplay", {}, { ward: "4B" });
  await client.callEach("getProfiles listCuffs listDestinations listSinks getStats");
  await client.callEach("getHealth getMetrics getDashboard");
  await client.call("getDashboardFile", { rest: "index.html" });
  await client.call("takeCuffOff", { id, name: "c1" });
  await client.callEach("dischargePatient erasePatient", { id });
  assert.equal((await client.ask("getPatient", { id })).status, 404);
  await until(() => new Set(stream.events.map(({ event }) => event)).size >= 5, "every event");
  checkEvents(client, stream);
  await administer(client, ward.token);
  await client.call("signOut");
  const untried = operations.filter(({ operationId }) => !client.succeeded.has(operationId));
  assert.deepEqual(
    untried.map(({ operationId }) => operationId),
    [],
  );
});

test("every operation that is not open asks for credentials", async (t) => {
  const client = new Client((await Ward.start(t)).api.as());
  for (const { operationId, path } of operations.filter((each) => each["x-role"] !== "open")) {
    const values = Object.fromEntries([...path.matchAll(/\{(\w+)\}/g)].map(([, key]) => [key, 1]));
    assert.equal((await client.ask(operationId, values)).status, 401, operationId);
  }
});
