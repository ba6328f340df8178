import { cpSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/server.js";
import { App, HEFT, cli, expect, figuresOf, fixture, test } from "./harness.js";

const offlineReady = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("after one visit it works with no server, and a new release replaces the old one whole", async ({ page, context }, info) => {
  const folder = info.outputPath("site");
  cpSync("dist", folder, { recursive: true });
  const site = await serve(folder, { base: "/app/" });
  const app = await new App(page).visit(site.url);
  await offlineReady(page);
  const session = await context.newCDPSession(page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter((error) => error.errorId !== "in-incognito")).toEqual([]);

  const old = readdirSync(folder).find((name) => name.startsWith("release-"));
  renameSync(`${folder}/${old}`, `${folder}/release-next`);
  for (const file of ["index.html", "service-worker.js", "manifest.webmanifest"]) {
    writeFileSync(`${folder}/${file}`, readFileSync(`${folder}/${file}`, "utf8").replaceAll(old, "release-next"));
  }
  await page.reload();
  await app.idle();
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await expect.poll(() => page.evaluate(() => caches.keys())).toEqual([expect.stringContaining("release-next")]);

  site.close();
  await page.reload();
  await app.open(HEFT);
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", HEFT, "--json")));
  await app.open(fixture("formats/kitchen.xlsx"));
  await expect(app.card("Read Excel workbook: 4 tasks")).toBeVisible();
});

test("from a file, or without wasm, it says what to do", async ({ page, site, complaints }) => {
  const thrown = [];
  page.on("pageerror", (error) => thrown.push(error.message));
  await page.goto(pathToFileURL("dist/index.html").href, { waitUntil: "networkidle" });
  await expect(page.getByRole("alert")).toContainText("Serve this folder");
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(site, { waitUntil: "networkidle" });
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly");
  expect(thrown, "nothing is started").toEqual([]);
  // The browser reports that it was refused the file that it preloads.
  complaints.length = 0;
});

test("a page whose body stalls gives way to the kept one", async ({ page }) => {
  const site = await serve("dist");
  const app = await new App(page).visit(site.url);
  await offlineReady(page);
  site.close();
  const stalling = createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).write("<!doctype html><p>"));
  await new Promise((resolve) => stalling.listen(new URL(site.url).port, "127.0.0.1", resolve));
  await page.reload({ timeout: 20_000 }).finally(() => stalling.close().closeAllConnections());
  await expect(app.bars).toHaveCount(10);
});

test("a deleted cache is done without, and filled again", async ({ page }) => {
  const site = await serve("dist");
  const app = await new App(page).visit(site.url);
  await offlineReady(page);
  const keptFiles = () => page.evaluate(async () => (await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()))).flat().length);
  const whole = await keptFiles();
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  expect(await keptFiles()).toBe(0);
  await page.reload();
  await expect(app.bars).toHaveCount(10);
  await expect.poll(keptFiles).toBe(whole);
  site.close();
  await page.reload();
  await expect(app.bars).toHaveCount(10);
});

test("there are PNG icons of the sizes that they claim", async ({ app, page, site }) => {
  await app.idle();
  const { icons } = await (await page.request.get(`${site}manifest.webmanifest`)).json();
  const forApple = { src: await page.locator("link[rel=apple-touch-icon]").getAttribute("href"), sizes: "180x180" };
  const pngs = [forApple, ...icons.filter(({ type }) => type === "image/png")];
  expect(pngs.map(({ sizes }) => sizes)).toEqual(expect.arrayContaining(["192x192", "512x512"]));
  for (const { src, sizes } of pngs) {
    const png = await (await page.request.get(new URL(src, site).href)).body();
    expect([png.toString("latin1", 1, 4), `${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`]).toEqual(["PNG", sizes]);
  }
});
