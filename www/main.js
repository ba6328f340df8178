// Starts the page.

import { app } from "./bindings.js";
import * as bridge from "./bridge.js";
import { isSingleFile, moduleOf } from "./download.js";
import { startEarlyWorkers } from "./workers.js";

/** Filling the offline cache downloads the importer, which must not compete with the first schedule. */
const OFFLINE_DELAY_MS = 1000;

/** Where it is refused the page still works, though only online. */
const keepForOffline = async () => navigator.serviceWorker.register("service-worker.js");

async function start() {
  startEarlyWorkers();
  const bindings = app(bridge);
  await bindings({ module_or_path: await moduleOf("app_bg.wasm") });
  bindings.startPage();
  if (!isSingleFile) setTimeout(() => keepForOffline().catch(() => {}), OFFLINE_DELAY_MS);
}

// Otherwise `start.js` has said why not, or is turning to the single file.
if (document.documentElement.hasAttribute("data-can-start")) start();
