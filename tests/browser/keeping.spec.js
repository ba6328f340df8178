import { readFileSync } from "node:fs";
import { App, HEFT, cli, cliText, expect, figuresOf, fixture, test } from "./harness.js";
import { isIdle, pressAndStall } from "./pace.js";

const stored = (name) => readFileSync(fixture(`v1/${name}`), "utf8").trim();
const savedNames = (page) => page.evaluate(() => Object.values(localStorage).map((entry) => JSON.parse(entry).name).sort());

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
  await expect(other.page.getByRole("tab", { selected: true }).last()).toHaveText("Faults");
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
  for (const [bad, words] of [[link.slice(0, -20), "cut off"], [link.replace(/#v\d/, "#v9"), "newer dagwatt"]]) {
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
  await app.menu("Examples", "Drone flight");
  await expect.poll(() => savedNames(page)).toEqual(["First tab", "From the link", "HEFT example", "Second tab"]);
});

test("a change is in the address and in storage as soon as it is rendered, however slow the machine", async ({ app, page }) => {
  await app.type("Project name", "Before");
  await app.type("Project name", "After");
  await page.evaluate(pressAndStall, { key: "z", ctrlKey: true });
  await expect.poll(() => savedNames(page)).toEqual(["Before"]);
  expect(cli("convert", await page.evaluate(() => location.href)).name).toBe("Before");
  expect(await page.evaluate(isIdle), "Yew is still paused").toBe(false);
});

test("nothing can be edited, and so lost, before the first project has opened", async ({ page, site }) => {
  await page.addInitScript(() => {
    const [post, released] = [Worker.prototype.postMessage, new Promise((resolve) => (window.releaseWorkers = resolve))];
    Worker.prototype.postMessage = function (...args) {
      released.then(() => post.apply(this, args));
    };
  });
  const link = `${site}#${stored("project.link")}`;
  await page.goto(link);
  await page.getByRole("tab", { name: "Explore" }).click();
  await expect(page.locator("main input:visible, main select:visible, .project-name input")).toHaveCount(0);
  expect(page.url()).toBe(link);
  await page.evaluate(() => window.releaseWorkers());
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

test("it asks the browser to keep saved work, and says that only a file or a link is safe", async ({ page, site }) => {
  await page.addInitScript(() => {
    window.asked = 0;
    navigator.storage.persist = async () => ++window.asked < 0;
  });
  const app = await new App(page).visit(site);
  expect(await page.evaluate(() => window.asked), "not before there is work to keep").toBe(0);
  await app.target("0.99");
  await app.target("0.9");
  expect(await page.evaluate(() => window.asked)).toBe(1);
  await expect(app.card("Keeping your work")).toContainText("Only a file or a link is safe");
  await app.menu("Open", "Recent projects");
  await expect(page.getByRole("dialog")).toContainText("Only a file or a link is safe");
});

test("when replaceState is refused, the address still follows", async ({ app, page }) => {
  await page.evaluate(() => {
    history.replaceState = () => {
      throw new DOMException("too often", "SecurityError");
    };
  });
  await app.target("0.99");
  expect(figuresOf(cli("schedule", page.url(), "--json"))).toEqual(await app.figures());
  await expect(app.button("Undo"), "the page did not take its own change for a new link").toBeEnabled();
});

test("when every way of writing a link is refused, the address holds none until one is taken", async ({ app, page }) => {
  await page.evaluate(() => {
    window.isRefusing = true;
    navigation.addEventListener("navigate", (event) => window.isRefusing && event.destination.url.includes("#v") && event.preventDefault());
  });
  await app.target("0.99");
  expect(new URL(page.url()).hash).toBe("");
  await page.evaluate(() => (window.isRefusing = false));
  await expect.poll(() => page.url()).toContain("#v");
  expect(figuresOf(cli("schedule", page.url(), "--json"))).toEqual(await app.figures());
});

test("a project too long for any address leaves none there, and survives a reload and Back", async ({ app, page }) => {
  const project = cli("generate", "layered", "--size", "700", "--processors", "200");
  // Times of many digits do not compress.
  for (const task of project.tasks) task.time = task.time.map((time) => time + Math.random());
  await app.openText("long.json", JSON.stringify({ ...project, name: "Long", settings: { algorithm: "heft" } }));
  await expect.poll(() => savedNames(page)).toEqual(["Long"]);
  expect(new URL(page.url()).hash).toBe("");
  await page.reload();
  await expect(page.getByLabel("Project name")).toHaveValue("Long");
  await app.menu("Examples", "Drone flight");
  await page.goBack();
  await expect(page.getByLabel("Project name")).toHaveValue("Long");
});
