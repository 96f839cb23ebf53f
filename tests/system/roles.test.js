// Every route, with no login and with each role. Who may use each is written out here a second time
// on purpose: a new route fails until someone has decided that in both places.
import assert from "node:assert/strict";
import { test } from "node:test";
import { thisFile, Ward } from "./support/index.js";
import { routesInSource } from "./support/routes.js";

const ward = await Ward.start(thisFile);

/** Paths with no leading slash are under /api/v1. */
const LEAST_ROLE = {
  anyone: "GET /, GET /web/{rest}, GET /healthz, POST session",
  viewer: `GET session, DELETE session, POST session/password,
    GET ward, GET events, GET stats, GET profiles, POST displays,
    GET patients, GET patients/{id}, GET patients/{id}/limits, GET patients/{id}/monitoring,
    GET patients/{id}/readings, GET patients/{id}/trend, GET patients/{id}/summary,
    GET patients/{id}/export.csv, GET readings, GET readings/{id}, GET readings/{id}/waveform,
    GET readings/{id}/waveform.csv, GET alarms, GET alarms/{id}, GET alarms/{id}/timeline,
    GET wards/{id}/quiet, GET patients/{id}/limits/suggested,
    GET patients/{id}/observations, GET patients/{id}/limits/history, GET news2/bands,
    GET wards, GET cuffs, GET destinations, GET simulation, GET /metrics, GET /fhir/metadata,
    GET patients/{id}/notes, GET handover,
    GET /fhir/Patient, GET /fhir/Patient/{id}, GET /fhir/Device, GET /fhir/Device/{id},
    GET /fhir/Observation, GET /fhir/Observation/$lastn, GET /fhir/Observation/{name}`,
  nurse: `POST patients, PATCH patients/{id}, POST patients/{id}/discharge, PATCH patients/{id}/limits,
    PATCH patients/{id}/monitoring, POST patients/{id}/cuffs, DELETE patients/{id}/cuffs/{name},
    POST patients/{id}/readings, POST patients/{id}/import, POST patients/{id}/pause,
    DELETE patients/{id}/pause, POST patients/{id}/away, DELETE patients/{id}/away,
    POST observations/{id}/void, POST observations/{id}/told,
    POST swaps, DELETE patients/{id}/limits,
    POST patients/{id}/notes, POST notes/{id}/void,
    POST readings/{id}/void, POST readings/{id}/assign, POST readings/{id}/dismiss,
    DELETE patients/{id}/close-watch, GET alarm-report, GET alarm-report.csv,
    POST alarms/{id}/ack, POST cuffs/{name}/measure, POST cuffs/{name}/stop`,
  admin: `PATCH wards/{id}/quiet,
    GET users, POST users, PATCH users/{id}, DELETE users/{id}, GET tokens, POST tokens,
    POST wards, PATCH wards/{id}, DELETE wards/{id},
    DELETE tokens/{id}, GET audit, DELETE patients/{id}, POST destinations/{name}/test, GET sinks,
    POST sinks/{name}/resend, GET parked, POST parked/{id}/dismiss`,
};
const ROLES = Object.keys(LEAST_ROLE);

const known = Object.entries(LEAST_ROLE).flatMap(([role, routes]) =>
  routes.split(/,\s+/).map((route) => ({ role, route: route.replace(/ (?!\/)/, " /api/v1/") })),
);

test("this test knows every route", () => {
  assert.deepEqual(
    known.map(({ route }) => route).sort(),
    routesInSource()
      .map(({ route }) => route)
      .sort(),
  );
});

for (const role of ROLES)
  test(`${role} gets just what that role may`, async (t) => {
    const login =
      role === "anyone" ? {} : await ward.api.post("/tokens", { name: `a ${role}`, role });
    const api = ward.api.as(login);
    for (const { role: least, route } of known) {
      const [method, path] = route.replace(/\{\w+\}/g, "999").split(" ");
      const allowed = ROLES.indexOf(role) >= ROLES.indexOf(least);
      if (allowed && path.endsWith("/events")) {
        await api.events(t);
        continue;
      }
      const { status, text } = await api.fetch(method, path);
      if (allowed)
        assert.ok(![401, 403, 405].includes(status) && status < 500, `${route}: ${text}`);
      else assert.equal(status, role === "anyone" ? 401 : 403, route);
    }
  });
