// Starts and stops the workers, and carries their messages.

import { app, importer } from "./bindings.js";
import { isAllAtHand, moduleOf } from "./download.js";
import { REST_ADDRESS, eventualRest, linker, loadRest } from "./rest.js";

/** @typedef {"app" | "importer"} Program */
/** @typedef {{ first?: WebAssembly.Module, rest?: WebAssembly.Module }} Parts */

/** One makes the first schedule, and another opens a link. They start while the program downloads, and run without its rest. */
const EARLY_WORKERS = location.hash ? 2 : 1;

/**
 * A worker's own script, which runs this function's text. The Rust takes every message that is bytes.
 * @param {import("./bindings.js").Bind} bind
 * @param {typeof linker} linkerOf
 * @param {string} restAddress
 */
function runWorker(bind, linkerOf, restAddress) {
  /** @type {ReturnType<typeof linker>} */
  let linking;
  const bindings = bind({ linkRestNow: () => linking.linkNow() });
  addEventListener("message", (/** @type {MessageEvent<Parts | Uint8Array>} */ event) => {
    if (event.data instanceof Uint8Array) return;
    event.stopImmediatePropagation();
    const { first, rest } = event.data;
    if (first) linking = linkerOf(bindings.initSync({ module: first }), restAddress);
    if (rest) linking.link(rest);
    if (first) bindings.startWorker();
  });
}

/** @param {import("./bindings.js").Bind} bind */
function scriptFor(bind) {
  const script = `(${runWorker})(${bind}, ${linker}, ${JSON.stringify(REST_ADDRESS)});`;
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

const SCRIPTS = { app: scriptFor(app), importer: scriptFor(importer) };

/** @param {Program} program */
async function startWhole(program) {
  const [first, rest] = await Promise.all([moduleOf(`${program}_bg.wasm`), program === "app" ? loadRest() : undefined]);
  const worker = new Worker(SCRIPTS[program]);
  worker.postMessage({ first, rest });
  return worker;
}

async function startEarly() {
  const worker = new Worker(SCRIPTS.app);
  worker.postMessage({ first: await moduleOf("app_bg.wasm"), rest: isAllAtHand ? await loadRest() : undefined });
  if (!isAllAtHand) eventualRest.then((rest) => worker.postMessage({ rest }));
  return worker;
}

/** @type {Promise<Worker>[]} */
const spares = [];

export function startEarlyWorkers() {
  spares.push(...Array.from({ length: EARLY_WORKERS }, startEarly));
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
  const spawning = (spare ?? startWhole(program)).then((worker) => {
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
