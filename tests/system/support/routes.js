import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./child.js";

/** Every entry of the daemon's route tables, as `{ route: "GET /api/v1/ward", role: "viewer" }`. */
export function routesInSource() {
  const prefixes = { API: "/api/v1", FHIR: "/fhir", "": "" };
  const folder = join(ROOT, "daemon/http/routes");
  const source = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const entries = source.join().matchAll(/\{"([A-Z]+)",\s+(\w*) ?"([^"]+)"([^}]*)/g);
  return [...entries].map(([, method, prefix, path, rest]) => ({
    route: `${method} ${prefixes[prefix]}${path}`,
    role: rest.match(/ACCESS_(\w+)/)?.[1].toLowerCase() ?? "admin",
  }));
}
