// Measures the built site in Chromium, through what a user does with it.

import { writeFileSync } from "node:fs";
import { BINARY, FFT, MERT_ETAS, TARGET_FOLDER, median, output, peakMemory } from "./measure.js";
import { idle, inPage, open, settled, takeMeasures } from "./visit.js";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("@playwright/test").Page} Page */

const CATCHING_UP_MS = 4000;

/**
 * Milliseconds for the worker's answer at each η: while the page redraws and saves, and with the page at rest.
 * @param {Browser} browser
 * @param {string} url
 */
export function mertSweep(browser, url) {
  return inPage(browser, url, async (page) => {
    await open(page, FFT);
    await page.selectOption("select[name=algorithm]", "mert");
    await page.locator("details:has(input[name=eta])").evaluateAll((all) => all.forEach((folded) => folded.setAttribute("open", "")));
    /** @type {{ busy: number[], atRest: number[] }[]} */
    const times = MERT_ETAS.map(() => ({ busy: [], atRest: [] }));
    for (let round = 0; round < 9; round++) {
      for (const [index, eta] of MERT_ETAS.entries()) {
        await page.fill("input[name=eta]", String(eta));
        await settled(page);
        await takeMeasures(page, "job");
        await page.press("input[name=eta]", "Enter");
        await idle(page);
        times[index].busy.push((await takeMeasures(page, "job"))[0]);
        await settled(page);
        await takeMeasures(page, "job");
        await page.evaluate(() => dispatchEvent(new Event("repeat")));
        await page.waitForTimeout(300);
        times[index].atRest.push(...(await takeMeasures(page, "job")));
      }
    }
    return { busy: times.map(({ busy }) => median(busy)), atRest: times.map(({ atRest }) => median(atRest)) };
  });
}

/**
 * Seconds from choosing the camera example until its energy curve is whole. Each point is a search of Frontier's.
 * @param {Browser} browser
 * @param {string} url
 */
export function cameraCurve(browser, url) {
  return inPage(browser, url, async (page) => {
    await page.getByRole("button", { name: "Examples" }).click();
    await page.getByText("Camera pipeline").click();
    const start = performance.now();
    await page.waitForSelector("[data-node=Denoise]");
    await idle(page);
    await page.waitForSelector(".plot .progress.running", { state: "attached" });
    await page.waitForFunction(() => !document.querySelector(".plot .progress.running"), undefined, { polling: 50 });
    return (performance.now() - start) / 1000;
  });
}

/**
 * Drags the slider across both regimes, waiting at each stop, then back without waiting.
 * @param {Browser} browser
 * @param {string} url
 */
export function slider(browser, url) {
  return inPage(browser, url, async (page) => {
    await open(page, FFT);
    await settled(page);
    await Promise.all(["redraw", "long task"].map((name) => takeMeasures(page, name)));
    const at = await pointsOf(page, "input[type=range]");
    await page.mouse.move(...at(0.05));
    await page.mouse.down();
    for (let stop = 1; stop <= 40; stop++) {
      await page.mouse.move(...at(0.05 + 0.02 * stop));
      await idle(page);
      await page.waitForTimeout(60);
    }
    const redraws = await takeMeasures(page, "redraw");
    await page.mouse.move(...at(0.05), { steps: 80 });
    await page.mouse.up();
    await settled(page);
    return { redraws, longTasks: await takeMeasures(page, "long task") };
  });
}

/**
 * Points across the middle of an element, by share of its width.
 * @param {Page} page
 * @param {string} selector
 * @returns {Promise<(share: number) => [number, number]>}
 */
async function pointsOf(page, selector) {
  await page.locator(selector).scrollIntoViewIfNeeded();
  const box = await page.locator(selector).boundingBox();
  if (!box) throw new Error(`${selector} is not on screen`);
  return (share) => [box.x + share * box.width, box.y + box.height / 2];
}

/**
 * Frames a second while a chart is zoomed in and panned, by one event in each frame.
 * @param {Page} page
 * @param {string} selector
 */
async function frameRate(page, selector) {
  const [clientX, clientY] = (await pointsOf(page, selector))(0.5);
  return page.locator(selector).evaluate(
    async (chart, at) => {
      const FRAMES = 90;
      const start = performance.now();
      let redrawn = 0;
      new MutationObserver(() => redrawn++).observe(chart, { subtree: true, childList: true, attributes: true });
      for (let frame = 0; frame < FRAMES; frame++) {
        const common = { ...at, bubbles: true, cancelable: true, ctrlKey: frame % 2 === 0 || chart.matches(".drawing") };
        const key = frame % 20 < 10 ? "ArrowRight" : "ArrowLeft";
        chart.dispatchEvent(frame % 2 === 0 ? new WheelEvent("wheel", { ...common, deltaY: -12 }) : new KeyboardEvent("keydown", { ...common, key }));
        await new Promise(requestAnimationFrame);
      }
      if (redrawn < 0.8 * FRAMES) throw new Error(`only ${redrawn} frames were drawn anew`);
      return (1000 * FRAMES) / (performance.now() - start);
    },
    { clientX, clientY },
  );
}

/**
 * Frames a second while one of 100 bars is carried across the lanes, and then stretched, by one event in each frame.
 * @param {Browser} browser
 * @param {string} url
 */
export function dragging(browser, url) {
  const buffer = Buffer.from(output(BINARY, ["generate", "layered", "--size", "100", "--processors", "8"]));
  return inPage(browser, url, async (page) => {
    await open(page, { name: "hundred.json", mimeType: "application/json", buffer });
    for (const name of ["Learn", "Try it yourself"]) await page.getByRole("tab", { name }).click();
    await settled(page);
    const rates = [];
    for (const [handle, lanesCrossed] of /** @type {const} */ ([["[data-task] >> nth=50", 1], ["[data-stretch=knob]", 0]])) {
      const [clientX, clientY] = (await pointsOf(page, handle))(0.5);
      await page.mouse.move(clientX, clientY);
      await page.mouse.down();
      rates.push(await page.locator(".canvas.arranging").evaluate(sweepPointer, { clientX, clientY, lanesCrossed }));
      await page.keyboard.press("Escape");
      await page.mouse.up();
    }
    return rates;
  });
}

/**
 * Runs in the page, with the mouse's button held.
 * @param {Element} chart
 * @param {{ clientX: number, clientY: number, lanesCrossed: number }} from `lanesCrossed` is a share of them.
 */
async function sweepPointer(chart, { clientX, clientY, lanesCrossed }) {
  const [FRAMES, { top, height }] = [120, chart.getBoundingClientRect()];
  const energies = new Set();
  const start = performance.now();
  for (let frame = 1; frame <= FRAMES; frame++) {
    const inLanes = top + height * (0.4 + 0.3 * Math.sin(frame / 3));
    const at = { clientX: clientX + 8 + 12 * (1 + Math.sin(frame / 2)), clientY: clientY + lanesCrossed * (inLanes - clientY) };
    chart.dispatchEvent(new PointerEvent("pointermove", { ...at, pointerId: 1, buttons: 1, bubbles: true }));
    await new Promise(requestAnimationFrame);
    energies.add(document.querySelector("[data-metric=energy]")?.getAttribute("data-value"));
  }
  if (energies.size < 5) throw new Error("the figures did not follow the drag");
  return (1000 * FRAMES) / (performance.now() - start);
}

/**
 * Opens a file of 10,000 tasks, then pans and zooms.
 * @param {Browser} browser
 * @param {string} url
 */
export function largeWorkflow(browser, url) {
  const path = `${TARGET_FOLDER}/layered-10000.json`;
  writeFileSync(path, output(BINARY, ["generate", "layered", "--size", "10000"]));
  return inPage(browser, url, async (page) => {
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const renderers = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
    const work = (async () => {
      const start = performance.now();
      await open(page, path);
      const seconds = (performance.now() - start) / 1000;
      // The bound, the offers and the link follow the schedule.
      await page.waitForTimeout(CATCHING_UP_MS);
      return { seconds, graph: await frameRate(page, ".canvas.drawing"), gantt: await frameRate(page, ".gantt .canvas") };
    })();
    return { memory: await peakMemory(renderers, work), ...(await work) };
  });
}
