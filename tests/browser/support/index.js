// All that browser tests build on, with the system tests' support.
export * from "../../system/support/index.js";
export * from "./checks.js";
export * from "./clock.js";
export * from "./controls.js";
export * from "./records.js";
export * from "./screen.js";
