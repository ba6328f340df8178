// Starts and stops the workers, and carries their messages.

import { app, importer } from "./bindings.js";
import { moduleOf } from "./download.js";

/** @typedef {"app" | "importer"} Program */

/** One makes the first schedule, and another opens a link. They start while the program downloads. */
const EARLY_WORKERS = location.hash ? 2 : 1;

/**
 * A worker's own script, which runs this function's text. The first message is the program, which takes all the others.
 * @param {import("./bindings.js").Bind} bind
 */
function runWorker(bind) {
  const bindings = bind({});
  /** @param {MessageEvent<WebAssembly.Module>} event */
  const start = (event) => {
    bindings.initSync({ module: event.data });
    bindings.startWorker();
  };
  addEventListener("message", start, { once: true });
}

/** @param {import("./bindings.js").Bind} bind */
const scriptFor = (bind) => URL.createObjectURL(new Blob([`(${runWorker})(${bind});`], { type: "text/javascript" }));

const SCRIPTS = { app: scriptFor(app), importer: scriptFor(importer) };

/** @param {Program} program */
async function startWorker(program) {
  const worker = new Worker(SCRIPTS[program]);
  try {
    worker.postMessage(await moduleOf(`${program}_bg.wasm`));
  } catch (error) {
    worker.terminate();
    throw error;
  }
  return worker;
}

/** @type {Promise<Worker>[]} */
const spares = [];

export function startEarlyWorkers() {
  spares.push(...Array.from({ length: EARLY_WORKERS }, () => startWorker("app")));
}

/** @type {Map<number, Promise<Worker>>} */
const workers = new Map();
/** @type {WeakMap<Promise<Worker>, Worker>} */
const running = new WeakMap();
/** @type {{ onMessage: (slot: number, message: Uint8Array) => void, onCrash: (slot: number, cause: string) => void }} */
let listeners;

/**
 * @param {typeof listeners.onMessage} onMessage
 * @param {typeof listeners.onCrash} onCrash
 */
export function listenToWorkers(onMessage, onCrash) {
  listeners = { onMessage, onCrash };
}

/**
 * @param {number} slot
 * @param {Program} program
 */
function spawn(slot, program) {
  const isCurrent = () => workers.get(slot) === spawning;
  const spare = program === "app" ? spares.shift() : undefined;
  /** @type {Promise<Worker>} */
  const spawning = (spare ?? startWorker(program)).then((worker) => {
    worker.onmessage = (event) => isCurrent() && listeners.onMessage(slot, event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (isCurrent()) listeners.onCrash(slot, event.message ?? "it could not start");
    };
    running.set(spawning, worker);
    return worker;
  });
  workers.set(slot, spawning);
  return spawning;
}

/**
 * @param {number} slot
 * @param {Program} program
 * @param {Uint8Array} message A view of wasm memory, valid only during the call.
 */
export function postToWorker(slot, program, message) {
  const copy = message.slice();
  const post = (/** @type {Worker} */ worker) => worker.postMessage(copy, [copy.buffer]);
  const spawning = workers.get(slot) ?? spawn(slot, program);
  // A promise would wait until the page has rendered, during which the worker could be working.
  const worker = running.get(spawning);
  if (worker) post(worker);
  else spawning.then(post, (error) => listeners.onCrash(slot, String(error)));
}

/** @param {number} slot */
export function stopWorker(slot) {
  workers.get(slot)?.then(
    (worker) => worker.terminate(),
    () => {},
  );
  workers.delete(slot);
}
