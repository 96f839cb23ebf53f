// Two independent FHIR validators, and the rules that neither of them checks.
import assert from "node:assert/strict";
import { indexStructureDefinitionBundle, validateResource } from "@medplum/core";
import { readJson } from "@medplum/definitions";
import fhirPackage from "fhir";

const definitions = (name) => readJson(`fhir/r4/profiles-${name}.json`);
indexStructureDefinitionBundle(definitions("types"));
indexStructureDefinitionBundle(definitions("resources"));
const profiles = new Map(definitions("others").entry.map(({ resource: r }) => [r.url, r]));
const base = new fhirPackage.Fhir();

// Medplum cannot follow slices within slices, and so refuses HL7's own example of `bp`. The same
// rule is put to it as a pattern on each component's code.
const { snapshot } = profiles.get("http://hl7.org/fhir/StructureDefinition/bp");
snapshot.element = snapshot.element.filter(({ id }) => !/component:\w+\.code\./.test(id));
const element = (id) => snapshot.element.find((each) => each.id === `Observation.${id}`);
element("component").slicing.discriminator = [{ type: "pattern", path: "code" }];
for (const [slice, code] of Object.entries({ SystolicBP: "8480-6", DiastolicBP: "8462-4" })) {
  element(`component:${slice}.code`).patternCodeableConcept = {
    coding: [{ system: "http://loinc.org", code }],
  };
}

const UNITS = {
  bp: "mm[Hg]",
  heartrate: "/min",
  oxygensat: "%",
  bodytemp: "Cel",
  resprate: "/min",
};

function assertVitalSign(observation) {
  const [url] = observation.meta.profile;
  assert.ok(profiles.has(url), url);
  validateResource(observation, { profile: profiles.get(url) });
  assert.match(observation.effectiveDateTime, /T.*(Z|[+-]\d\d:\d\d)$/);
  for (const { valueQuantity } of observation.component ?? [observation]) {
    if (!valueQuantity) continue;
    assert.equal(valueQuantity.system, "http://unitsofmeasure.org");
    assert.equal(valueQuantity.code, UNITS[url.split("/").pop()]);
  }
}

/** Throws unless the resource, and each one in it, is valid R4 and keeps to its profile. */
export function assertFhir(resource) {
  JSON.stringify(resource, (key, value) => {
    assert.ok(value !== null && value.length !== 0, `${key} is empty`);
    return value;
  });
  validateResource(resource);
  const { valid, messages } = base.validate(resource, { errorOnUnexpected: true });
  assert.ok(valid, JSON.stringify(messages));
  const isSurvey = resource.category?.[0].coding[0].code === "survey";
  if (resource.resourceType === "Observation" && !isSurvey) assertVitalSign(resource);
  for (const entry of resource.entry ?? []) assertFhir(entry.resource);
}
