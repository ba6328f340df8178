import { cpSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/server.js";
import { App, HEFT, cli, cliText, expect, figuresOf, fixture, test } from "./harness.js";

const stored = (name) => readFileSync(fixture(`v1/${name}`), "utf8").trim();
const savedNames = (page) => page.evaluate(() => Object.values(localStorage).map((entry) => JSON.parse(entry).name).sort());
const offlineReady = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("Share copies a short link that holds the view", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.menu("Examples", "Gaussian");
  await app.choose("ods");
  await app.tab("Faults");
  await app.button("Share").click();
  await expect(page.getByRole("status")).toContainText("Link copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(page.url());
  expect(link.length).toBeLessThan(300);
  const other = await new App(await context.newPage()).visit(link);
  expect(await other.figures()).toEqual(await app.figures());
  await expect(other.page.getByRole("tab", { selected: true })).toHaveText("Faults");
});

test("links and charts pass between the command line and the page", async ({ app, page, site }) => {
  const flags = [HEFT, "--algorithm", "rr", "--reliability", "0.999"];
  const link = cliText("link", ...flags, "--base", site).trim();
  const expected = figuresOf(cli("schedule", ...flags, "--json"));
  await app.menu("Examples", "Gaussian");
  await app.openText("from-a-colleague.txt", link);
  expect(await app.figures()).toEqual(expected);

  const other = await new App(await page.context().newPage()).visit(link);
  expect(await other.figures()).toEqual(expected);
  await other.choose("eafts");
  const figures = await other.figures();
  await expect.poll(() => figuresOf(cli("schedule", other.page.url(), "--json"))).toEqual(figures);
  const exported = String(await other.download("Save Gantt chart", "SVG"));
  expect(cliText("chart", "gantt", other.page.url()).trim()).toBe(exported);
});

test("a link that is too long says so and offers the file", async ({ app, page }) => {
  await app.open(fixture("fft5-m32.json"));
  await expect.poll(() => page.url().length).toBeGreaterThan(10_000);
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("too long");
  expect(JSON.parse(await app.download("Save the project file")).tasks).toHaveLength(223);
});

test("links pasted into an open tab open, and bad ones leave the work alone", async ({ app, page, site }) => {
  const [link, before] = [page.url(), await app.figures()];
  for (const [bad, words] of [[link.slice(0, -20), "cut off"], [link.replace("#v1", "#v9"), "newer dagwatt"]]) {
    await page.goto(bad);
    await expect(app.alert).toContainText(words);
    expect(await app.figures()).toEqual(before);
  }
  await page.reload();
  await expect(app.alert).toContainText("newer dagwatt");
  await expect(app.bars).toHaveCount(10);
  await page.goto(`${site}#${stored("generated.link")}`);
  await expect(app.nodes).toHaveCount(5);
});

test("version 1 browser storage opens", async ({ app, page }) => {
  await page.evaluate((entry) => localStorage.setItem("dagwatt.project.old", entry), stored("storage-entry.json"));
  await app.menu("Open", "Recent projects");
  await page.getByRole("button", { name: /^Every field of version 1/ }).click();
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", fixture("v1/project.json"), "--json")));
});

test("no tab, link, file or example overwrites saved work", async ({ app, page, context }) => {
  await app.type("Project name", "First");
  await page.reload();
  await app.type("Project name", "First, reloaded");
  expect(await savedNames(page)).toEqual(["First, reloaded"]);

  const second = await new App(await context.newPage()).visit(page.url());
  await second.type("Project name", "From the link");
  await second.menu("Open", "Recent projects");
  await second.page.getByRole("button", { name: /^First, reloaded/ }).click();
  await second.idle();
  await second.type("Project name", "Second tab");
  await app.type("Project name", "First tab");
  await app.open(HEFT);
  await app.menu("Examples", "Drone");
  await expect.poll(() => savedNames(page)).toEqual(["First tab", "From the link", "HEFT example", "Second tab"]);
});

test("nothing can be edited, and so lost, before the first project has opened", async ({ page, site }) => {
  const held = new Promise((resolve) => page.route("**/worker_bg.wasm", resolve));
  const link = `${site}#${stored("project.link")}`;
  await page.goto(link);
  const app = new App(page);
  await app.tab("Compare");
  await expect(page.locator("main input:visible, main select:visible, .project-name input")).toHaveCount(0);
  expect(page.url()).toBe(link);
  await (await held).continue();
  await expect(page.getByLabel("Project name")).toHaveValue(JSON.parse(stored("project.json")).name);
  expect(await savedNames(page)).toEqual([]);
});

test("full storage gives a warning and the page goes on", async ({ app, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await app.target("0.99");
  await expect(app.alert).toContainText("storage is full");
  expect((await app.figures()).reliability).toBeCloseTo(0.99, 6);
});

test("blocked storage does too", async ({ page, site }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  });
  const app = await new App(page).visit(site);
  await app.target("0.99");
  await expect(app.alert).toContainText("blocks storage");
  await expect(app.bars).toHaveCount(10);
});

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
  await page.goto(pathToFileURL("dist/index.html").href);
  await expect(page.getByRole("alert")).toContainText("Serve this folder");
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(site, { waitUntil: "networkidle" });
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly");
  // The browser rightly complains in both cases.
  complaints.length = 0;
});
