// Charts are changed in place, and the page does less while something moves. Neither may show once it rests.

import { readFileSync, writeFileSync } from "node:fs";
import { cli, cliText, expect, figuresOf, fixture, test } from "./harness.js";

const FFT = fixture("fft5-m32.json");

/** Runs in the page. Returns the first chart of a random series that differs from the browser's own reading of it. */
function firstWrongChart(seed) {
  const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join("");
  const word = () => some(2, () => ["a", "η", " ", "&amp;", "&lt;b&gt;", "&quot;", "&amp;lt;", "/", "='"][below(9)]);
  const attributes = () => ["class", "data-task", "fill", "aria-label"].map((name) => (below(2) ? ` ${name}="${word()}"` : "")).join("");
  const shape = (depth) =>
    [
      () => `<rect${attributes()}/>`,
      () => `<path${attributes()}/>`,
      () => `<text${attributes()}>${word()}</text>`,
      () => `<g${attributes()}>${some(4, () => shape(depth + 1))}</g>`,
    ][below(depth < 2 ? 4 : 3)]();
  const [changed, fresh] = [document.createElement("div"), document.createElement("div")];
  for (let round = 0; round < 3000; round++) {
    const svg = below(30) ? `<svg${attributes()}>${some(9, () => shape(0))}</svg>` : "";
    window.showChart(changed, svg);
    fresh.innerHTML = svg;
    if (!changed.isEqualNode(fresh)) return { svg, shown: changed.innerHTML };
  }
  return null;
}

test("a chart that is changed in place is what the browser reads from its text", async ({ page }) => {
  await page.addScriptTag({ type: "module", content: `${readFileSync("www/charts.js", "utf8")}\nwindow.showChart = showChart;` });
  await page.waitForFunction(() => window.showChart);
  expect(await page.evaluate(firstWrongChart, Number(process.env.DAGWATT_SEED ?? 1) + 1)).toBeNull();
});

test("in lanes too low for names, every copy has a bar and every replica its hatching", async ({ app, page }) => {
  await app.open(FFT);
  await app.target("0.9999");
  const { slots } = cli("schedule", FFT, "--reliability", "0.9999", "--json");
  const pairs = await app.bars.evaluateAll((bars) => bars.map(({ dataset }) => `${dataset.task} ${dataset.processor}`));
  expect(pairs.sort()).toEqual(slots.map((slot) => `${slot.task} ${slot.processor}`).sort());
  const hatching = await page.locator('.gantt path[fill="url(#hatch)"]').getAttribute("d");
  expect(hatching.match(/M/g)).toHaveLength(slots.length - 223);
});

test("many bars merge while they are panned, and come back", async ({ app, page }) => {
  await app.open(FFT);
  await app.target("0.9999");
  const whole = await app.bars.count();
  const whileMoving = await page.locator(".gantt .canvas").evaluate(async (chart) => {
    const { x, y } = chart.getBoundingClientRect();
    chart.dispatchEvent(new WheelEvent("wheel", { clientX: x + 100, clientY: y + 50, deltaY: -1, ctrlKey: true, cancelable: true }));
    await new Promise((resolve) => new MutationObserver(resolve).observe(chart, { subtree: true, childList: true }));
    return chart.querySelectorAll("[data-task]").length;
  });
  expect(whileMoving).toBe(0);
  await expect.poll(() => app.bars.count()).toBeGreaterThan(0.9 * whole);
});

test("a drag that rests without letting go gets its bound and its link", async ({ app, page }) => {
  await app.open(FFT);
  await expect.poll(() => page.url()).toContain("#v1.");
  const [slider, link] = [page.getByRole("slider"), page.url()];
  await app.drag(await app.point(slider, 0.3), await app.point(slider, 0.5), async () => {
    await app.idle();
    await expect(page.locator("[data-gap]")).toBeVisible();
    await expect.poll(() => page.url()).not.toBe(link);
  });
});

test("workers that have held a large workflow are stopped, and others take their place", async ({ app, page }, info) => {
  const path = info.outputPath("large.json");
  writeFileSync(path, cliText("generate", "layered", "--size", "4000"));
  await app.open(path);
  await expect(page.locator("[data-gap]")).toBeVisible();
  await expect.poll(() => page.workers().filter((worker) => worker.url().startsWith("blob:")).length).toBe(1);
  await app.target("0.9");
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", path, "--reliability", "0.9", "--json")));
  await expect(page.locator("[data-gap]")).toBeVisible();
});
