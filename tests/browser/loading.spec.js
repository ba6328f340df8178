// The program comes in two parts. The first screen needs only the first, and nothing goes wrong before the rest has come.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { App, HEFT, cli, cliText, expect, figuresOf, fixture, test } from "./harness.js";

const REST = "**/app_rest.wasm";
const FFT = fixture("fft5-m32.json");

/** The page's own request for the rest is never answered. Those that block are, and are counted. */
async function withholdRest(context) {
  const blocking = [];
  await context.route(REST, (route) => {
    if (route.request().resourceType() !== "xhr") return;
    blocking.push(route.request().url());
    return route.continue();
  });
  return blocking;
}

test("the first screen, its slider and its tooltips need no more than 700 kB", async ({ page, context, site }) => {
  const files = [];
  page.on("requestfinished", (request) => request.url().startsWith(site) && files.push(request.url().slice(site.length) || "index.html"));
  const blocking = await withholdRest(context);
  const app = await new App(page).visit(site);
  await expect(app.bars).toHaveCount(10);
  await app.bars.first().hover();
  await expect(page.getByRole("tooltip")).toContainText("Energy");
  const slider = page.getByRole("slider");
  await app.drag(await app.point(slider, 0.3), await app.point(slider, 0.8));
  expect(await app.bars.count()).toBeGreaterThan(10);

  expect(blocking).toEqual([]);
  expect(files.filter((file) => file.endsWith(".wasm"))).toHaveLength(1);
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`), { level: 9 }).length, 0);
  expect(bytes).toBeLessThan(700_000);
});

test("a link opens without the rest, as a page and as an embed", async ({ context, site }) => {
  const blocking = await withholdRest(context);
  for (const base of [site, `${site}?embed`]) {
    const app = await new App(await context.newPage()).visit(`${base}#${cliText("link", FFT, "--base", site).trim().split("#")[1]}`);
    expect(await app.figures()).toEqual(figuresOf(cli("schedule", FFT, "--json")));
  }
  expect(blocking).toEqual([]);
});

test("what is asked for before the rest has come fetches it, in the page and in a worker", async ({ page, context, site }) => {
  const blocking = await withholdRest(context);
  const app = await new App(page).visit(`${site}#${cliText("link", HEFT, "--base", site).trim().split("#")[1]}`);
  await app.choose("frontier");
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", HEFT, "--algorithm", "frontier", "--json")));
  await app.tab("Processors and times");
  await expect(app.card("Processors")).toBeVisible();
  expect(blocking).toHaveLength(2);
});

test("a rest that failed to come is asked for again", async ({ page, context, site, complaints }) => {
  await context.route(REST, (route) => route.abort());
  const failed = page.waitForEvent("requestfailed");
  const app = await new App(page).visit(site);
  await failed;
  const came = page.waitForEvent("requestfinished", (request) => request.url().endsWith("app_rest.wasm"));
  await context.unroute(REST);
  await came;
  await app.tab("Processors and times");
  await expect(app.card("Processors")).toBeVisible();
  // The browser logs the failed request.
  complaints.length = 0;
});

test("with no rest to be had, the page says so, and a reload keeps the work", async ({ page, context, site, complaints }) => {
  await context.route(REST, (route) => route.abort());
  const app = await new App(page).visit(site);
  await app.target("0.9876");
  await app.tab("Processors and times");
  await expect(app.alert).toContainText("could not be loaded");
  await context.unroute(REST);
  await app.button("Reload").click();
  await expect(page.locator("input[name=reliability]")).toHaveValue("0.9876");
  complaints.length = 0;
});
