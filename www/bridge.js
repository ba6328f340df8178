// What the page's Rust asks of the browser; `src/ui/browser.rs` declares the other side.

/** @param {string} file */
async function download(file) {
  const response = await fetch(new URL(file, import.meta.url)).catch(() => null);
  if (!response?.ok) throw new Error(`${file} could not be loaded; check your connection, or reload the page`);
  return response;
}

/** @typedef {{ url: string, module: WebAssembly.Module }} WorkerCode */

/**
 * @param {string} program
 * @returns {Promise<WorkerCode>}
 */
async function loadWorkerCode(program) {
  const [script, module] = await Promise.all([
    download(`${program}.js`).then((response) => response.text()),
    download(`${program}_bg.wasm`).then(async (response) => WebAssembly.compile(await response.arrayBuffer())),
  ]);
  const starter = "\nonmessage = (event) => wasm_bindgen.initSync({ module: event.data });";
  return { url: URL.createObjectURL(new Blob([script, starter], { type: "text/javascript" })), module };
}

// Each program is fetched and compiled once. A replacement then starts at once, needs no network, and is
// of this page's release even if the host has moved on. The importer waits until a file needs it.
const workerCodes = new Map([["worker", loadWorkerCode("worker")]]);

/**
 * A download that failed is tried again.
 * @param {string} program
 */
function codeOf(program) {
  const code = workerCodes.get(program)?.catch(() => loadWorkerCode(program)) ?? loadWorkerCode(program);
  workerCodes.set(program, code);
  return code;
}

/** @type {Map<number, Promise<Worker>>} */
const workers = new Map();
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
 * @param {string} program
 */
function spawn(slot, program) {
  const isCurrent = () => workers.get(slot) === spawning;
  /** @type {Promise<Worker>} */
  const spawning = codeOf(program).then(({ url, module }) => {
    const worker = new Worker(url);
    worker.onmessage = (event) => isCurrent() && listeners.onMessage(slot, event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (isCurrent()) listeners.onCrash(slot, event.message ?? "it could not start");
    };
    worker.postMessage(module);
    return worker;
  });
  workers.set(slot, spawning);
  return spawning;
}

/**
 * @param {number} slot
 * @param {string} program
 * @param {Uint8Array} message A view of wasm memory, valid only during the call.
 */
export function postToWorker(slot, program, message) {
  const copy = message.slice();
  (workers.get(slot) ?? spawn(slot, program)).then(
    (worker) => worker.postMessage(copy, [copy.buffer]),
    (error) => listeners.onCrash(slot, String(error)),
  );
}

/** @param {number} slot */
export function stopWorker(slot) {
  workers.get(slot)?.then(
    (worker) => worker.terminate(),
    () => {},
  );
  workers.delete(slot);
}

/** @typedef {(project: string, options: string, resolve: (answer: {report: object, warnings: string[]}) => void, reject: (message: string) => void) => void} Scheduler */

/** @type {(scheduler: Scheduler) => void} */
let schedulerIsReady;
/** @type {Promise<Scheduler>} */
const scheduler = new Promise((resolve) => (schedulerIsReady = resolve));

/** @param {Scheduler} schedule */
export function provideApi(schedule) {
  schedulerIsReady(schedule);
}

/**
 * JSON would turn NaN into null, which in a list of times means "cannot run here".
 * @param {unknown} value
 */
function toJson(value) {
  return JSON.stringify(value, (_, item) => (typeof item === "number" && !Number.isFinite(item) ? String(item) : item)) ?? "null";
}

/**
 * `window.dagwatt.schedule`.
 * @param {object} project A project file's contents.
 * @param {object} [options] The command line's flags, in snake case.
 * @returns {Promise<object>}
 */
async function schedule(project, options) {
  const [projectJson, optionsJson] = [toJson(project), toJson(options ?? {})];
  const run = await scheduler;
  return new Promise((resolve, reject) => {
    /** @type {Parameters<Scheduler>[2]} */
    const finish = ({ report, warnings }) => {
      if (warnings.length > 0) console.warn(`dagwatt: ${warnings.join("\n")}`);
      resolve(report);
    };
    run(projectJson, optionsJson, finish, (message) => reject(new Error(message)));
  });
}

Object.assign(window, { dagwatt: Object.freeze({ schedule }) });

/**
 * @param {string} name
 * @param {Blob} contents
 */
function save(name, contents) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(contents) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
export function saveText(name, type, text) {
  save(name, new Blob([text], { type: `${type};charset=utf-8` }));
}

/**
 * @param {string} name
 * @param {string} svg
 */
export async function savePng(name, svg) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  // Three times the size suits print, within what phones allow a canvas.
  const scale = Math.min(3, 4096 / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.round(image.width * scale), Math.round(image.height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  save(name, await canvas.convertToBlob());
}

/** @param {string} text */
export async function copyText(text) {
  await navigator.clipboard.writeText(text);
}

let scrollAtTooltip = 0;

/**
 * Beside the point, on whichever side has room.
 * @param {number} x
 * @param {number} y
 * @param {string} text
 */
export function showTooltip(x, y, text) {
  const tooltip = document.getElementById("tooltip");
  if (!tooltip) return;
  tooltip.textContent = text;
  tooltip.hidden = false;
  scrollAtTooltip = scrollY;
  /** @type {(at: number, size: number, room: number) => string} */
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  tooltip.style.translate = `${beside(x, tooltip.offsetWidth, innerWidth)} ${beside(y, tooltip.offsetHeight, innerHeight)}`;
}

export function hideTooltip() {
  document.getElementById("tooltip")?.toggleAttribute("hidden", true);
}

// The event comes a frame late, so it may be about a scroll from before the tooltip.
addEventListener("scroll", () => scrollY !== scrollAtTooltip && hideTooltip(), { passive: true });

/**
 * @param {number} milliseconds
 * @returns {string}
 */
export function formatTime(milliseconds) {
  return new Date(milliseconds).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
