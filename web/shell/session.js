// Who is signed in. The station enforces roles; pages use them to leave out what would be refused.
import { ApiError, api } from "../lib/api.js";
import { wardOn, wardReconnect } from "../live/ward.js";

const ROLES = ["viewer", "nurse", "admin"];

/** `ended` is set when the station no longer knows this browser. `user` is 0 for a token. */
export const session = { name: "", role: "", user: 0, ended: false };

/** @param {"viewer" | "nurse" | "admin"} role */
export const may = (role) => ROLES.indexOf(session.role) >= ROLES.indexOf(role);

/** @param {object} credentials the body of POST /session */
export async function sessionStart(credentials) {
  Object.assign(session, { user: 0, ended: false, ...(await api.post("/session", credentials)) });
}

/** @param {unknown} error @returns {error is ApiError} */
const isRefusal = (error) => error instanceof ApiError && error.status >= 400 && error.status < 500;

/** A sign-in link's token, which is taken out of the address bar and the history at once. */
let linkToken = new URLSearchParams(location.hash.slice(1)).get("token");
if (linkToken !== null) history.replaceState(null, "", location.pathname + location.search);

/** Signs in by the link or the cookie, if it can. Returns why a link was refused. */
export async function sessionResume() {
  try {
    if (linkToken) await sessionStart({ token: linkToken });
    else Object.assign(session, await api.get("/session"));
    linkToken = null;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (linkToken) return error.message;
  }
  return "";
}

export async function sessionEnd() {
  if (!session.ended) await api.delete("/session");
  wardReconnect();
  location.reload();
}

async function sessionCheck() {
  try {
    Object.assign(session, { user: 0, ended: false }, await api.get("/session"));
  } catch (error) {
    session.ended = error instanceof ApiError && error.status === 401;
  }
}

let asking = false;

// A stream that fails does not say why.
wardOn("broken", async () => {
  if (asking) return;
  asking = true;
  await sessionCheck();
  asking = false;
});
// Someone else may have signed in, in another tab.
wardOn("opened", sessionCheck);
