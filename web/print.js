// The window that prints one page. It takes the ward's state once: it has no stream, sounds nothing,
// and never tells the station that a screen is watching.
import { api } from "./lib/api.js";
import { fill, h } from "./lib/dom.js";
import { wardTake } from "./live/ward.js";
import { routes } from "./shell/routes.js";
import { sessionResume } from "./shell/session.js";
import { printJobTake } from "./ui/printing.js";
import { failed, loading } from "./ui/states.js";

/** Where print() does not wait for its dialog, as on a phone, closing would cancel it. */
function printAndClose() {
  let isOver = false;
  addEventListener("afterprint", () => (isOver = true), { once: true });
  print();
  if (isOver) close();
}

/** @param {HTMLElement} root */
async function pageDraw(root) {
  const { path, id, paper } = await printJobTake();
  const [page, state] = await Promise.all([
    routes.find((route) => route.path === path)?.load(),
    api.get("/ward"),
    sessionResume(),
  ]);
  wardTake({ event: "ward", data: JSON.stringify(state) });
  const { signal } = new AbortController();
  await page?.show({ root, signal, id, query: new URLSearchParams(), paper });
}

const root = h("div", { class: "page copy", inert: true }, loading());
const main = h("main", {}, root);
const again = h("button", { hidden: true, onclick: printAndClose }, "Print");
const banner = h(
  "div",
  { class: "banner sound" },
  h("p", {}, h("strong", {}, "A copy for printing"), " It neither shows nor sounds alarms."),
  again,
  h("button", { onclick: () => close() }, "Close"),
);
fill(document.body, h("section", { class: "banners" }, banner), main);
pageDraw(root).then(
  () => {
    again.hidden = false;
    // Charts are painted after the script that makes them.
    setTimeout(printAndClose);
  },
  (error) => fill(main, failed(error)),
);
