// Starts the page.

import { app } from "./bindings.js";
import * as bridge from "./bridge.js";
import { isSingleFile, moduleOf } from "./download.js";
import { startEarlyWorkers } from "./workers.js";

/** Where it is refused the page still works, though only online. */
const keepForOffline = async () => navigator.serviceWorker.register("service-worker.js");

async function start() {
  startEarlyWorkers();
  const bindings = app(bridge);
  await bindings({ module_or_path: await moduleOf("app_bg.wasm") });
  bindings.startPage();
  // Last, so that filling the offline cache competes with nothing.
  if (!isSingleFile) keepForOffline().catch(() => {});
}

// Otherwise `start.js` has said why not, or is turning to the single file.
if (document.documentElement.hasAttribute("data-can-start")) start();
