// Node-RED with no editor, no HTTP server and no telemetry. The code of the flow's function nodes is
// in steps.cjs, where it can be read and linted.
const steps = require("./steps.cjs");

module.exports = {
  flowFile: "flows.json",
  credentialSecret: false,
  uiHost: "127.0.0.1",
  httpAdminRoot: false,
  httpNodeRoot: false,
  disableEditor: true,
  telemetry: { enabled: false, updateNotification: false },
  diagnostics: { enabled: false },
  externalModules: { autoInstall: false, palette: { allowInstall: false } },
  functionGlobalContext: { steps },
};
