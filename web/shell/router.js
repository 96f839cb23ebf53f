// Shows the page that the address's fragment names.
import { fill, h } from "../lib/dom.js";
import { ward, wardChanged, wardOn } from "../live/ward.js";
import { empty, failed, loading } from "../ui/states.js";
import { routes } from "./routes.js";
import { may, session } from "./session.js";

/** @type {{route?: import("./routes.js").Route}} */
export const current = {};

/** Pages wait for this, so that each has the patients and the station's time from the start. */
const wardLoaded = new Promise((resolve) => wardOn("change", () => ward.loaded && resolve(null)));

/**
 * @param {HTMLElement} main
 * @param {AbortSignal} signal
 */
async function pageShow(main, signal) {
  const [path, search] = (location.hash.slice(1) || "/").split("?");
  const route = routes.find((each) => each.path === path.replace(/\/\d+(?=\/|$)/, "/:id"));
  const root = h("div", { class: "page" }, loading());
  const back = h("a", { href: "#/" }, "Go to the board");
  current.route = route;
  fill(main, root);
  wardChanged();
  if (!route) return fill(root, empty("There is no such page", "Check the address.", back));
  if (!may(route.role ?? "viewer"))
    return fill(root, empty("This page is not open to you", "Ask your administrator.", back));
  try {
    const [page] = await Promise.all([route.load(), wardLoaded]);
    const id = Number(path.match(/\/(\d+)/)?.[1]);
    if (!signal.aborted) await page.show({ root, signal, id, query: new URLSearchParams(search) });
  } catch (error) {
    // Browsers remember a module that failed to load, until the page is reloaded.
    fill(
      root,
      failed(error, () => location.reload()),
    );
  }
}

/** @param {HTMLElement} main */
export function routerStart(main) {
  let visit = new AbortController();
  let visitor = "";
  const visitorNow = () => `${session.role} ${session.name}`;
  function visitStart() {
    visit.abort();
    visit = new AbortController();
    visitor = visitorNow();
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    pageShow(main, visit.signal);
  }
  addEventListener("hashchange", () => {
    visitStart();
    main.focus();
  });
  // A page is drawn for one person's role, and what was typed in it is theirs.
  wardOn("change", () => visitor !== visitorNow() && visitStart());
  visitStart();
}
