import { soundTest } from "../alarms/signals.js";
import { h } from "../lib/dom.js";
import { redraw } from "../lib/redraw.js";
import { clockText, dateText, now, zone } from "../lib/time.js";
import { ward, wardNames, wardSubscribe } from "../live/ward.js";
import { icon } from "../ui/icons.js";
import { toastFailure } from "../ui/toast.js";
import { passwordChange } from "./password.js";
import { current } from "./router.js";
import { routes } from "./routes.js";
import { may, session, sessionEnd } from "./session.js";
import { themeToggle, view, viewIsEmpty, viewSet } from "./view.js";

function navigation() {
  const nav = h("nav", { "aria-label": "Pages" });
  wardSubscribe(() => {
    const links = routes
      .filter((route) => route.listed && may(route.role ?? "viewer"))
      .map((route) => {
        const here = route === current.route && "page";
        return h("a", { href: `#${route.path}`, "aria-current": here }, route.title);
      });
    redraw(nav, links);
  });
  return nav;
}

function wardChooser() {
  const select = h("select", { "aria-label": "Ward shown" });
  select.onchange = () => viewSet({ ward: select.value || null });
  wardSubscribe(() => {
    const names = [...new Set([...wardNames(), view.ward ?? []].flat())];
    const options = names.map((name) => h("option", { value: name }, name));
    redraw(select, [h("option", { value: "" }, "All wards"), ...options]);
    if (select.value !== (view.ward ?? "")) select.value = view.ward ?? "";
  });
  return select;
}

function stateText() {
  if (ward.lost) return "Offline";
  if (!ward.loaded) return "Connecting";
  return viewIsEmpty() ? "No beds" : "Live";
}

function clock() {
  const element = h("div", { class: "clock" });
  wardSubscribe(() => {
    const state = stateText();
    redraw(element, [
      h("span", { class: "link", "data-state": state }, state),
      ward.loaded && h("small", {}, dateText(now()), h("br"), zone()),
      ward.loaded && h("time", {}, clockText(now())),
    ]);
  });
  return element;
}

/** @type {(label: string, name: Parameters<typeof icon>[0], onclick: () => unknown) => HTMLElement} */
const tool = (label, name, onclick) =>
  h("button", { class: "quiet square", "aria-label": label, title: label, onclick }, icon(name));

function tools() {
  const element = h("div", { class: "tools" });
  wardSubscribe(() =>
    redraw(element, [
      tool("Test the alarm sound", "sound", soundTest),
      tool("Switch between light and dark", "theme", themeToggle),
      h("span", { class: "who" }, session.name),
      session.user > 0 && tool("Change your password", "lock", passwordChange),
      tool("Sign out", "leave", () => sessionEnd().catch(toastFailure)),
    ]),
  );
  return element;
}

/** @param {HTMLElement} main */
export function header(main) {
  return h(
    "header",
    { class: "top" },
    h("button", { class: "skip", onclick: () => main.focus() }, "Skip to the page"),
    h("span", { class: "brand" }, h("img", { src: "/web/icon.svg", alt: "" }), h("b", {}, "cuffd")),
    navigation(),
    wardChooser(),
    clock(),
    tools(),
  );
}
