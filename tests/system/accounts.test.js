// Users, tokens, roles and the audit trail.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { cuffd, only, thisFile, until, Ward } from "./support/index.js";

const ward = await Ward.start(thisFile);
const password = " correct horse ";

const userAdd = (role) => ward.api.post("/users", { name: ward.unique(role), role, password });
const signIn = (name, given = password) =>
  ward.api.as().request("POST", "/session", { name, password: given });

async function browserOf({ name }) {
  const answer = await signIn(name);
  assert.equal(answer.status, 200, answer.text);
  return ward.api.asSessionOf(answer);
}

test("a user signs in by password, which is kept only as an Argon2id hash", async () => {
  const user = await userAdd("nurse");
  const browser = await browserOf({ name: user.name.toUpperCase() });
  assert.deepEqual(await browser.get("/session"), {
    name: user.name,
    role: "nurse",
    user: user.id,
  });
  assert.equal((await signIn(user.name, password.trim())).status, 401);
  const stored = ["", "-wal"].map((end) => readFileSync(ward.database + end, "latin1")).join();
  assert.ok(stored.includes("$argon2id$") && !stored.includes(password));
  assert.ok(!ward.log.includes(user.name));
});

test("a wall screen stays signed in for a year, and a nurse for a day", async () => {
  for (const [role, days] of Object.entries({ viewer: 365, nurse: 1 })) {
    const { headers } = await signIn((await userAdd(role)).name);
    assert.match(headers["set-cookie"][0], new RegExp(`Max-Age=${days * 86400};`));
  }
});

test("guessing is slowed, whether or not the name exists", async () => {
  for (const name of [(await userAdd("nurse")).name, "nobody"]) {
    const answers = await Promise.all(Array.from({ length: 12 }, () => signIn(name, "a guess")));
    const refused = answers.filter(({ status }) => status === 429);
    assert.ok(refused.length >= 4 && refused.every(({ headers }) => headers["retry-after"] >= 1));
    assert.ok(answers.filter(({ status }) => status === 401).length >= 5);
  }
});

test("changing or removing a user, or revoking a token, ends their open streams", async (t) => {
  const [demoted, removed] = [await userAdd("admin"), await userAdd("nurse")];
  const token = await ward.api.post("/tokens", { name: "screen", role: "viewer" });
  const clients = [await browserOf(demoted), await browserOf(removed), ward.api.as(token)];
  const streams = await Promise.all(clients.map((client) => client.events(t)));
  await ward.api.patch(`/users/${demoted.id}`, { role: "viewer" });
  await ward.api.delete(`/users/${removed.id}`);
  await ward.api.delete(`/tokens/${token.id}`);
  await until(() => streams.every(({ closed }) => closed));
  for (const client of clients) await client.refuses("GET", "/ward", undefined, 401);
  assert.equal((await (await browserOf(demoted)).get("/session")).role, "viewer");
});

test("a user changes their own password, which signs out their other browsers", async () => {
  const user = await userAdd("viewer");
  const [here, elsewhere] = [await browserOf(user), await browserOf(user)];
  const [path, change] = ["/session/password", { current: password, password: "a new phrase" }];
  await here.refuses("POST", path, { ...change, current: "a guess" }, 422, /current password/);
  await here.refuses("POST", path, { ...change, password: "short" }, 422, /at least 10/);
  await here.refuses("POST", path, { password: "a new phrase" }, 422, /current/);
  await ward.api.refuses("POST", path, change, 409, /token/);

  const { headers } = await here.request("POST", path, change);
  const renewed = ward.api.asSessionOf({ headers });
  assert.equal((await renewed.get("/session")).role, "viewer");
  await elsewhere.refuses("GET", "/session", undefined, 401);
  assert.equal((await signIn(user.name)).status, 401);
  assert.equal((await signIn(user.name, change.password)).status, 200);
  const audit = await ward.api.list("/audit");
  assert.ok(audit.some(({ by, detail }) => by === user.name && /new password/.test(detail)));

  const guesses = Array.from({ length: 12 }, () => renewed.request("POST", path, change));
  assert.ok((await Promise.all(guesses)).some(({ status }) => status === 429));
});

test("bad accounts are refused by name, and the last administrator stays", async (t) => {
  const { api } = await Ward.start(t);
  await api.refuses("POST", "/users", { name: "a", role: "nurse", password: "short" }, 422, /10/);
  await api.refuses("POST", "/users", { name: "a", role: "king", password }, 422, /role/);
  await api.refuses("POST", "/users", { name: "Admin", role: "nurse", password }, 409, /name/);
  await api.refuses("POST", "/tokens", { name: "Station", role: "nurse" }, 409, /its own acts/);
  const { id } = only(await api.list("/tokens"));
  await api.refuses("DELETE", `/tokens/${id}`, undefined, 409, /no administrator/);
});

test("the audit trail says who did what to a patient", async () => {
  const user = await userAdd("nurse");
  const [browser, patient] = [await browserOf(user), await ward.admit()];
  for (let look = 0; look < 2; look++) await browser.get(`/patients/${patient.id}`);
  await browser.patch(`/patients/${patient.id}/limits`, { sys: { high: 150 } });
  await browser.refuses("PATCH", `/patients/${patient.id}/limits`, { sys: { high: 50 } }, 422);
  const entries = await ward.api.list(`/audit?patient=${patient.id}`);
  assert.deepEqual(
    entries.filter(({ by }) => by === user.name).map(({ action, detail }) => [action, detail]),
    [
      ["patient.opened", "their record"],
      ["limit.changed", "sys.high from 160 to 150"],
    ],
  );
});

test("every way of reading one patient's record is audited", async () => {
  const { id, device } = await ward.admit();
  await ward.send(device, { id: "a1", sys: 120, dia: 80 });
  const trace = { id: "a1", signal: "cuff", rate: 100, scale: 1, index: 0, samples: [1, 2] };
  await ward.publish(device, { ...trace, last: true }, { leaf: "waveform" });
  await ward.settle();
  const reading = only(await ward.readings({ id })).id;
  await until(async () => (await ward.api.get(`/readings/${reading}`)).has_waveform);
  for (const path of [
    ...["", "/readings", "/trend", "/summary"].map((leaf) => `/api/v1/patients/${id}${leaf}`),
    ...["", "/waveform", "/waveform.csv"].map((leaf) => `/api/v1/readings/${reading}${leaf}`),
    `/fhir/Patient/${id}`,
    `/fhir/Observation?patient=${id}`,
    `/fhir/Observation/$lastn?patient=${id}`,
    `/fhir/Observation/${reading}-bp`,
  ]) {
    const token = await ward.api.post("/tokens", { name: ward.unique("reader"), role: "viewer" });
    assert.equal((await ward.api.as(token).fetch("GET", path)).status, 200, path);
    const entries = await ward.api.list(`/audit?patient=${id}`);
    const actions = entries.filter(({ by }) => by === token.name).map(({ action }) => action);
    assert.deepEqual({ path, actions }, { path, actions: ["patient.opened"] });
  }
});

test("the commands add, list, change and remove users and tokens", async (t) => {
  const command = (line, input) =>
    cuffd(t, [...line.split(" "), "--state", ward.state, "--url", ward.url], { input });
  assert.equal((await command("user add charge --role admin", `${password}\n`)).code, 0);
  assert.match((await command("user list")).stdout, /^admin +charge$/m);
  assert.equal((await command("user password charge", "another password\n")).code, 0);
  assert.equal((await signIn("charge", "another password")).status, 200);
  assert.match((await command("user add brief --role nurse", "short\n")).stderr, /at least 10/);

  const api = ward.api.as({ token: (await command("token add lab --role viewer")).stdout.trim() });
  assert.deepEqual(await api.get("/session"), { name: "lab", role: "viewer" });
  assert.equal((await command("token remove lab")).code, 0);
  await api.refuses("GET", "/session", undefined, 401);
  assert.match((await command("token remove lab")).stderr, /none of the tokens/);
});
