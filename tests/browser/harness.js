import { test as base, expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { serve } from "../../scripts/lib/server.js";
import { isIdle, watchPauses } from "./pace.js";

export { expect };
export * from "../command-line.js";

const IDLE_POLL_MS = 10;

/** By place. */
export const VIEWS = {
  Model: ["Task graph", "Processors and times"],
  Schedule: ["Schedule"],
  Explore: ["Compare algorithms", "Cost of reliability", "Cost of speed", "Experiment"],
  Learn: ["Lessons", "Step through", "Faults", "Try it yourself", "Marking"],
};
export const ALL_VIEWS = Object.values(VIEWS).flat();

/** The page, as a user works it. */
export class App {
  constructor(page) {
    this.page = page;
    this.alert = page.getByRole("alert");
    this.graph = page.locator(".canvas.drawing");
    this.nodes = page.locator("[data-node]");
    this.bars = page.locator("[data-task][data-processor]");
  }

  async visit(url) {
    await this.page.goto(url);
    await this.idle();
    return this;
  }

  idle = () => this.page.waitForFunction(isIdle, undefined, { polling: IDLE_POLL_MS });
  settled = () => expect(this.page.locator(".progress.running")).toHaveCount(0);
  button = (name) => this.page.getByRole("button", { name, exact: true });
  node = (id) => this.page.locator(`[data-node="${id}"] > rect`);
  handle = (id) => this.page.locator(`[data-handle="${id}"]`);
  card = (name) => this.page.getByRole("region", { name });

  /** Opens a view, from whichever place holds it. */
  async tab(name) {
    const place = Object.keys(VIEWS).find((place) => VIEWS[place].includes(name));
    if (!place) throw new Error(`there is no view ${name}`);
    const tab = this.page.getByRole("tab", { name, exact: true });
    if ((await tab.count()) === 0) await this.page.getByRole("tab", { name: place, exact: true }).click();
    await tab.click();
  }

  async lesson(title) {
    await this.tab("Lessons");
    await this.page.getByRole("list", { name: "Lessons" }).getByRole("button", { name: title }).click();
    await this.idle();
  }

  async figures() {
    await this.idle();
    const pairs = await this.page.locator("[data-metric]").evaluateAll((all) => all.map((e) => [e.dataset.metric, Number(e.dataset.value)]));
    return Object.fromEntries(pairs);
  }

  async menu(name, item) {
    await this.button(name).click();
    await this.page.locator(".menu > div").getByRole("button", { name: item }).click();
    await this.idle();
  }

  async open(files) {
    await this.page.locator("input[type=file]").setInputFiles(files);
    await this.idle();
  }

  openText = (name, text) => this.open({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

  async choose(algorithm) {
    await this.page.locator("select[name=algorithm]").selectOption(algorithm);
    await this.idle();
  }

  async type(field, text) {
    const input = typeof field === "string" ? this.page.getByLabel(field, { exact: true }) : field;
    await input.fill(text);
    await input.press("Enter");
    await this.idle();
  }

  target = (text) => this.type(this.page.locator("input[name=reliability]"), text);

  async download(menu, item) {
    // Chromium drops a page's eleventh download within a second.
    await this.page.waitForTimeout(120);
    const [download] = await Promise.all([this.page.waitForEvent("download"), item ? this.menu(menu, item) : this.button(menu).click()]);
    return readFileSync(await download.path());
  }

  project = async () => JSON.parse(await this.download("Export", "Project as JSON"));

  /** A point of an element, as shares of its width and height. */
  async point(locator, across = 0.5, down = 0.5) {
    await expect.poll(() => locator.boundingBox()).not.toBeNull();
    const box = await locator.boundingBox();
    return [box.x + box.width * across, box.y + box.height * down];
  }

  async drag(from, to, beforeRelease) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 6 });
    await beforeRelease?.();
    await this.page.mouse.up();
    await this.idle();
  }
}

/** Every test also fails on a console error, or on a request to any other host. */
export const test = base.extend({
  context: async ({ context }, use) => {
    await context.addInitScript(watchPauses, Number(process.env.DAGWATT_LATE_MS ?? 0));
    await use(context);
  },
  site: [
    async ({ browserName }, use) => {
      // The manual's pictures show the address that `scripts/serve` gives.
      const site = await serve("dist", { base: process.env.DAGWATT_PICTURES ? "/" : `/some/${browserName}.js/path/` });
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],
  complaints: [
    async ({ context }, use) => {
      const complaints = [];
      context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      context.on("weberror", (error) => complaints.push(String(error.error())));
      context.on("request", (request) => /^(blob:)?(http:\/\/127\.0\.0\.1:|file:|null\/)|^data:/.test(request.url()) || complaints.push(request.url()));
      await use(complaints);
      expect(complaints).toEqual([]);
    },
    { auto: true },
  ],
  app: async ({ page, site }, use) => use(await new App(page).visit(site)),
});
