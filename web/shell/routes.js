// The dashboard's pages. Each is fetched when it is first opened.

/**
 * @typedef {object} PageContext
 * @property {HTMLElement} root the page's own element, to fill
 * @property {AbortSignal} signal aborted when the page is left
 * @property {number} id the number at `:id` in the path
 * @property {URLSearchParams} query what follows a `?` in the fragment
 * @property {Record<string, any>} [paper] in the window that prints: what the page sent there. `show`
 *   then ends only when all is drawn
 */

/**
 * @typedef {object} Route
 * @property {string} path
 * @property {string} title
 * @property {() => Promise<{show: (context: PageContext) => unknown}>} load
 * @property {boolean} [listed] whether the navigation has it
 * @property {"nurse" | "admin"} [role] the least that may open it
 */

/** @type {Route[]} */
export const routes = [
  { path: "/", title: "Board", listed: true, load: () => import("../pages/board/page.js") },
  {
    path: "/handover",
    title: "Handover",
    listed: true,
    load: () => import("../pages/handover/page.js"),
  },
  {
    path: "/patients",
    title: "Patients",
    listed: true,
    load: () => import("../pages/patients/page.js"),
  },
  { path: "/cuffs", title: "Cuffs", listed: true, load: () => import("../pages/cuffs/page.js") },
  { path: "/review", title: "Review", listed: true, load: () => import("../pages/review/page.js") },
  {
    path: "/report",
    title: "Report",
    listed: true,
    role: "nurse",
    load: () => import("../pages/report/page.js"),
  },
  {
    path: "/admin",
    title: "Administration",
    listed: true,
    role: "admin",
    load: () => import("../pages/admin/page.js"),
  },
  {
    path: "/simulator",
    title: "Simulator",
    listed: true,
    load: () => import("../pages/simulator/page.js"),
  },
  { path: "/patients/:id", title: "Patient", load: () => import("../pages/patient/page.js") },
  { path: "/readings/:id", title: "Reading", load: () => import("../pages/reading/page.js") },
];
