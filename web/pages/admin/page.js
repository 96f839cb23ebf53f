// Who has access and is told of alarms, the wards, where readings are copied, and what was done.
import { api } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { dateText } from "../../lib/time.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { accountRemove, tokenAdd, userAdd, userEdit } from "./accounts.js";
import { auditTrail } from "./audit.js";
import { destinationTable, rowOf } from "./destinations.js";
import { quietSections } from "./quiet.js";
import { sinkSections } from "./sinks.js";
import { wardSections } from "./wards.js";

/** @import { Account } from "./accounts.js" */
/** @import { Column } from "../../ui/table.js" */

await stylesheet(new URL("admin.css", import.meta.url));

const load = () =>
  Promise.all([
    api.list("/users", "users"),
    api.list("/tokens", "tokens"),
    api.get("/destinations"),
  ]);

/** Users, tokens and destinations. @param {AbortSignal} signal */
function accessSections(signal) {
  /** @param {"users" | "tokens"} kind @returns {Column<Account>[]} */
  const columns = (kind) => [
    ["Name", ({ name }) => h("b", {}, name)],
    ["Role", ({ role }) => role],
    ["Added", ({ created }) => dateText(created)],
    [
      "",
      (account) => [
        kind === "users" &&
          rowButton("Change", account.name, () => userEdit(account).then(refresh)),
        rowButton("Remove", account.name, () => accountRemove(kind, account).then(refresh)),
      ],
    ],
  ];
  /** @param {string} title @param {string} [label] @param {() => Promise<unknown>} [add] */
  const heading = (title, label, add) =>
    h(
      "div",
      { class: "page-head spread" },
      h("h2", {}, title),
      add && h("button", { class: "primary", onclick: () => add().then(refresh) }, label),
    );
  const users = table(
    "Users",
    columns("users"),
    empty("No users yet", "Add one for each person, so that the audit trail names them."),
  );
  const tokens = table(
    "Tokens",
    columns("tokens"),
    empty("No tokens", "Add one for each program that uses the API."),
  );
  const destinations = destinationTable(() => refresh());
  const status = h("div", { class: "status" });

  /** @param {Awaited<ReturnType<typeof load>>} lists */
  function listsShow([allUsers, allTokens, notified]) {
    users.show(allUsers);
    tokens.show(allTokens);
    destinations.show(notified.destinations.map(rowOf));
  }

  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show: listsShow, status, signal });
  return [
    status,
    heading("Users", "Add a user", userAdd),
    users.element,
    heading("Tokens", "Add a token", tokenAdd),
    tokens.element,
    heading("Destinations"),
    destinations.element,
  ];
}

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal, query }) {
  const patient = Number(query.get("patient")) || null;
  const tabs = [
    { key: "", label: "Access and paging", make: () => accessSections(signal) },
    { key: "wards", label: "Wards", make: () => wardSections(signal) },
    { key: "quiet", label: "Fewer alarms", make: () => quietSections(signal) },
    { key: "sinks", label: "Sinks", make: () => sinkSections(signal) },
    { key: "audit", label: "Audit trail", make: () => auditTrail(patient, signal) },
  ];
  const current = tabs.find(({ key }) => query.has(key)) ?? tabs[0];
  const links = tabs.map(({ key, label }) =>
    h(
      "a",
      { href: `#/admin${key && `?${key}`}`, "aria-current": key === current.key && "true" },
      label,
    ),
  );
  fill(
    root,
    h("h1", {}, "Administration"),
    h("div", { class: "tabs admin-tabs" }, links),
    current.make(),
  );
}
