// Starts the page.

import { app } from "./bindings.js";
import * as bridge from "./bridge.js";
import { isAllAtHand, isSingleFile, moduleOf } from "./download.js";
import { REST_ADDRESS, eventualRest, linker, loadRest, pageHasStarted } from "./rest.js";
import { startEarlyWorkers } from "./workers.js";

/** The page cannot go on from the middle of a function that it lacks. */
function offerReload() {
  const reload = Object.assign(document.createElement("button"), { textContent: "Reload", onclick: () => location.reload() });
  const notice = Object.assign(document.createElement("p"), { id: "halted", role: "alert" });
  notice.append("A part of dagwatt could not be loaded. Check your connection; your project is in this page's address. ", reload);
  document.getElementById("app")?.replaceWith(notice);
}

/** Where it is refused the page still works, though only online. */
const keepForOffline = async () => navigator.serviceWorker.register("service-worker.js");

async function start() {
  startEarlyWorkers();
  const [first, rest] = await Promise.all([moduleOf("app_bg.wasm"), isAllAtHand ? loadRest() : undefined]);
  const linkRestNow = () => {
    try {
      linkNow();
    } catch (error) {
      offerReload();
      throw error;
    }
  };
  const bindings = app({ ...bridge, linkRestNow });
  const { linkNow, linkSoon } = linker(await bindings({ module_or_path: first }), REST_ADDRESS);
  if (rest) await linkSoon(rest);
  else eventualRest.then(linkSoon);
  bindings.startPage();
  pageHasStarted();
  // Last, so that filling the offline cache competes with nothing.
  if (!isSingleFile) eventualRest.then(keepForOffline).catch(() => {});
}

// Otherwise `start.js` has said why not, or is turning to the single file.
if (document.documentElement.hasAttribute("data-can-start")) start();
