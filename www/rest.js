// The second part of the program, which waits for the first screen. `scripts/lib/split.js` says how the two are made.

import { addressOf, isAllAtHand, moduleOf } from "./download.js";

const REST = "app_rest.wasm";
export const REST_ADDRESS = addressOf(REST);
/** A first schedule that takes longer than this does not hold up the rest. */
const MOST_WAIT_MS = 1000;
const RETRY_MS = 3000;

/** @type {() => void} */
let stopWaiting = () => {};
const isTime = new Promise((resolve) => (stopWaiting = () => resolve(undefined)));

export function pageHasStarted() {
  setTimeout(stopWaiting, MOST_WAIT_MS);
}

export function firstScreenIsDrawn() {
  // The timer runs once the frame has been painted.
  requestAnimationFrame(() => setTimeout(stopWaiting));
}

export const loadRest = () => (isAllAtHand ? moduleOf(REST) : isTime.then(() => moduleOf(REST)));

/** @returns {Promise<WebAssembly.Module>} */
const keepLoading = () => loadRest().catch(() => new Promise((resolve) => setTimeout(() => resolve(keepLoading()), RETRY_MS)));
/** It never fails, but may never come. */
export const eventualRest = isTime.then(keepLoading);

/**
 * Joins the rest to a running first part. Workers run this function's text, so it uses nothing outside itself.
 * @param {WebAssembly.Exports} first
 * @param {string} address
 */
export function linker(first, address) {
  const hasRest = /** @type {WebAssembly.Global} */ (first.hasRest);

  /** @param {WebAssembly.Module} rest */
  function link(rest) {
    if (!hasRest.value) new WebAssembly.Instance(rest, { first });
    hasRest.value = 1;
  }

  /** For a function that is called before it has come. Its caller cannot be paused, so this request blocks. */
  function linkNow() {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    // A blocking request may only ask for text. In this character set, each character's low byte is a byte of the file.
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    if (request.status !== 200) throw new Error("a part of dagwatt could not be loaded; check your connection");
    link(new WebAssembly.Module(Uint8Array.from(request.responseText, (character) => character.charCodeAt(0))));
  }

  /**
   * Older browsers let a page link a large module only this way.
   * @param {WebAssembly.Module} rest
   */
  async function linkSoon(rest) {
    await WebAssembly.instantiate(rest, { first });
    hasRest.value = 1;
  }

  return { link, linkNow, linkSoon };
}
