// All that system and browser tests build on. docs/contributing.md shows a test that uses it.
export * from "./api.js";
export * from "./broker.js";
export * from "./certificate.js";
export * from "./child.js";
export * from "./expect.js";
export * from "./mqtt.js";
export * from "./port.js";
export * from "./random.js";
export * from "./scope.js";
export * from "./station.js";
export * from "./until.js";
export * from "./ward.js";
