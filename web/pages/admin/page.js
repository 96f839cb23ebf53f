// Who has access, who is told of alarms, and what has been done.
import { api } from "../../lib/api.js";
import { fill, h } from "../../lib/dom.js";
import { dateText, timeText } from "../../lib/time.js";
import { poll } from "../../ui/poll.js";
import { empty } from "../../ui/states.js";
import { rowButton, table } from "../../ui/table.js";
import { accountRemove, tokenAdd, userAdd, userEdit } from "./accounts.js";
import { destinationTable, rowOf } from "./destinations.js";

/** @import { Account } from "./accounts.js" */
/** @import { Column } from "../../ui/table.js" */
/** @typedef {{id: number, time: string, by: string, action: string, patient: number | null, detail: string}} Entry */

/** @type {Column<Entry>[]} */
const AUDIT_COLUMNS = [
  ["When", ({ time }) => timeText(time)],
  ["Who", ({ by }) => h("b", {}, by)],
  ["What", ({ action }) => action.replace(/[._]/g, " ")],
  ["Patient", ({ patient }) => `${patient ?? "–"}`],
  ["Detail", ({ detail }) => detail],
];

const load = () =>
  Promise.all([
    api.list("/users", "users"),
    api.list("/tokens", "tokens"),
    api.get("/destinations"),
    api.get("/audit?order=newest&limit=100"),
  ]);

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root, signal }) {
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
      { class: "page-head" },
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
  const audit = table(
    "Audit trail",
    AUDIT_COLUMNS,
    empty("Nothing yet", "Changes and sign-ins appear here."),
  );
  const destinations = destinationTable(() => refresh());
  const status = h("div", { class: "status" });
  fill(
    root,
    h("div", { class: "page-head" }, h("h1", {}, "Administration")),
    status,
    heading("Users", "Add a user", userAdd),
    users.element,
    heading("Tokens", "Add a token", tokenAdd),
    tokens.element,
    heading("Destinations"),
    destinations.element,
    heading("Audit trail: the latest 100"),
    audit.element,
  );

  /** @param {Awaited<ReturnType<typeof load>>} lists */
  function listsShow([allUsers, allTokens, notified, latest]) {
    users.show(allUsers);
    tokens.show(allTokens);
    destinations.show(notified.destinations.map(rowOf));
    audit.show(latest.audit);
  }

  /** @type {() => Promise<void>} */
  const refresh = poll({ load, show: listsShow, status, signal });
}
