import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

/** The path of a file or folder of the repository. */
export const source = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/**
 * A copy that refuses members which it does not name. Published schemas allow them, so that clients
 * survive additions; a test must notice those. A `part` describes only some of its object.
 */
function closed(schema, part = false) {
  const copy = { ...schema };
  if (schema.properties) copy.properties = mapValues(schema.properties, (each) => closed(each));
  for (const key of ["items", "additionalProperties"]) copy[key] &&= closed(schema[key]);
  const isObject = schema.properties || schema.allOf;
  for (const key of ["allOf", "anyOf", "oneOf"]) {
    copy[key] &&= schema[key].map((each) => closed(each, Boolean(isObject)));
  }
  if (isObject && !part) copy.unevaluatedProperties = false;
  return copy;
}

const validators = new Map();

/** Fails unless `schema`, whose references are resolved, describes every member of `value`. */
export function assertDescribed(schema, value, what) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(closed(schema)));
  const validate = validators.get(schema);
  if (validate(value)) return;
  const faults = validate.errors.map(
    ({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`,
  );
  assert.fail(`${what}:\n${faults.slice(0, 8).join("\n")}`);
}
