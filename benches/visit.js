// Opens the site in Chromium, with instruments in the page.

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("@playwright/test").Page} Page */

/** @param {Page} page */
export const idle = (page) => page.waitForSelector("main[aria-busy=false]", { timeout: 120_000 });

/** @param {Page} page */
export async function settled(page) {
  await idle(page);
  await page.waitForSelector(".progress.running", { state: "detached", timeout: 120_000 });
  await page.waitForTimeout(200);
}

/**
 * The durations of the page's `performance` entries of one name since the last call.
 * @param {Page} page
 * @param {string} name
 */
export function takeMeasures(page, name) {
  return page.evaluate((name) => {
    const durations = performance.getEntriesByName(name).map((entry) => entry.duration);
    performance.clearMeasures(name);
    return durations;
  }, name);
}

/**
 * Runs in the page. Records "job" (a worker's round trip), "redraw" (input to painted bars) and "long task".
 * The event "repeat" sends the first job since the last key once more.
 */
function instrument() {
  const post = Worker.prototype.postMessage;
  /** @type {{ worker: Worker, job: unknown } | undefined} */
  let first;
  addEventListener("keydown", () => (first = undefined), true);
  addEventListener("repeat", () => first?.worker.postMessage(first.job));
  Worker.prototype.postMessage = function (/** @type {[unknown]} */ ...message) {
    first ??= { worker: this, job: structuredClone(message[0]) };
    const start = performance.now();
    const onMessage = (/** @type {MessageEvent} */ event) => performance.measure("job", { start, end: event.timeStamp });
    this.addEventListener("message", onMessage, { once: true });
    post.apply(this, message);
  };
  /** @type {number | undefined} */
  let start = 0;
  addEventListener("input", (event) => (start = event.timeStamp), true);
  new MutationObserver(() => {
    if (start === undefined || !document.querySelector("main[aria-busy=false] [data-task]")) return;
    const since = { start };
    start = undefined;
    requestAnimationFrame(() => setTimeout(() => performance.measure("redraw", since)));
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) performance.measure("long task", { start: startTime, duration });
  }).observe({ type: "longtask" });
}

/**
 * Does `work` in a fresh profile, once the first screen is complete and the offline cache is filled.
 * @template T
 * @param {Browser} browser
 * @param {string} url
 * @param {(page: Page) => Promise<T>} work
 */
export async function inPage(browser, url, work) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(instrument);
  await page.goto(url);
  await page.waitForFunction(() => performance.getEntriesByName("redraw").length > 0, undefined, { polling: 500 });
  await settled(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller, undefined, { polling: 100 });
  return work(page).finally(() => page.close());
}

/**
 * @param {Page} page
 * @param {Parameters<Page["setInputFiles"]>[1]} file
 */
export async function open(page, file) {
  await page.setInputFiles("input[type=file]", file);
  await page.waitForSelector("[data-node=Motors]", { state: "detached", timeout: 120_000 });
  await idle(page);
}
