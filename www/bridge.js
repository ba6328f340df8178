// What the page's Rust asks of the browser; `src/ui/browser.rs` declares the other side.

export * from "./address.js";
export * from "./cells.js";
export * from "./charts.js";
export * from "./saving.js";
export * from "./workers.js";
export { release } from "./download.js";

/** @typedef {(project: string, options: string, toCheck: string | undefined, resolve: (answer: {report: object, warnings: string[]}) => void, reject: (message: string) => void) => void} Scheduler */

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
 * @param {object} project
 * @param {object | undefined} options
 * @param {string} [toCheck] A schedule to judge, instead of making one.
 * @returns {Promise<object>}
 */
async function ask(project, options, toCheck) {
  const [projectJson, optionsJson] = [toJson(project), toJson(options ?? {})];
  const run = await scheduler;
  return new Promise((resolve, reject) => {
    /** @type {Parameters<Scheduler>[3]} */
    const finish = ({ report, warnings }) => {
      if (warnings.length > 0) console.warn(`dagwatt: ${warnings.join("\n")}`);
      resolve(report);
    };
    run(projectJson, optionsJson, toCheck, finish, (message) => reject(new Error(message)));
  });
}

/**
 * `window.dagwatt.schedule`.
 * @param {object} project A project file's contents.
 * @param {object} [options] The command line's flags, in snake case.
 * @returns {Promise<object>}
 */
async function schedule(project, options) {
  return ask(project, options);
}

/**
 * `window.dagwatt.check`.
 * @param {object} project A project file's contents.
 * @param {object | string} given A result or any object with `slots`; or a link, or the text of a schedule's file.
 * @param {object} [options] The target and the limits, in snake case.
 * @returns {Promise<object>}
 */
async function check(project, given, options) {
  return ask(project, options, typeof given === "string" ? given : toJson(given));
}

Object.assign(window, { dagwatt: Object.freeze({ schedule, check }) });

/** @param {string} text */
export async function copyText(text) {
  await navigator.clipboard.writeText(text);
}

/** @returns {boolean} */
export function hasSelectedText() {
  return getSelection()?.isCollapsed === false;
}

let hasAskedToKeep = false;

/** Asks the browser not to delete the saved projects. It may refuse, or ask the user. */
export function askToKeepStorage() {
  if (hasAskedToKeep) return;
  hasAskedToKeep = true;
  navigator.storage?.persist?.().catch(() => {});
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
