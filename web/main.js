// Puts the shell together: what is on every page, around the page that the address names.
import { wristbandsListen } from "./actions/wristbands.js";
import { alarmList } from "./alarms/list.js";
import { signalsStart } from "./alarms/signals.js";
import { fill, h } from "./lib/dom.js";
import { wardConnect } from "./live/ward.js";
import { banners } from "./shell/banners.js";
import { header } from "./shell/header.js";
import { routerStart } from "./shell/router.js";
import { session, sessionResume } from "./shell/session.js";
import { signIn } from "./shell/sign-in.js";
import { failed } from "./ui/states.js";

const RETRY_MS = 3000;

const main = h("main", { tabindex: -1 });

/** A wall screen may start before its station does, so this never gives up. */
async function enter() {
  fill(document.body, main);
  try {
    const refusal = await sessionResume();
    if (!session.role) await signIn(main, refusal);
  } catch (error) {
    fill(main, failed(error));
    setTimeout(enter, RETRY_MS);
    return;
  }
  fill(document.body, header(main), banners(), alarmList(), main);
  signalsStart();
  wristbandsListen();
  routerStart(main);
  wardConnect();
}

// Following a sign-in link from an open page changes only the fragment.
addEventListener("hashchange", () => location.hash.startsWith("#token=") && location.reload());
enter();
