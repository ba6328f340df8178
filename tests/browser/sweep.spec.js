// The experiment on a grid of one's own.

import { cli, cliText } from "../command-line.js";
import { App, expect, test } from "./harness.js";
import { contentsOf, fragmentOf } from "./links.js";
import { seriousViolations } from "./looks.js";

const GRID = "sweep random --size 10,25 --processors 3 --ccr 0.1,1,10 --instances 4 --seed 5 --eta 0.95".split(" ");
const ALGORITHMS = ["--algorithm", "heft,heft+soea,cpop,cpop+soea"];

const complete = (page) => expect(page.locator("[data-experiment=complete]")).toBeVisible();

async function typeGrid(app) {
  await app.tab("Experiment");
  await app.page.getByLabel("A grid of your own").check();
  const typed = { "Instances of each": "4", "Size (tasks)": "10, 25", Processors: "3", "Communication (CCR)": "0.1,1,10", "First seed": "5", "Target, as a ratio η": "0.95" };
  for (const [label, text] of Object.entries(typed)) await app.type(label, text);
  await app.page.getByRole("group", { name: "Algorithms to run" }).getByLabel("PEFT").uncheck();
  await app.page.getByLabel("Also run each classic with SOEA").check();
  await app.idle();
  await complete(app.page);
}

test("a grid gives the command line's rows, and its link runs it again", async ({ app, page, browser }) => {
  await typeGrid(app);
  const expected = `\uFEFF${cliText(...GRID, ...ALGORITHMS, "--csv")}`;
  expect(String(await app.download("Save as CSV"))).toEqual(expected);

  await page.locator("select[name=figure]").selectOption("energy");
  await expect.poll(() => contentsOf(page.url()).view.sweep.figure).toBe("energy");
  const colleague = await new App(await browser.newPage()).visit(page.url());
  await complete(colleague.page);
  await expect(colleague.card("Energy against the CCR")).toBeVisible();
  expect(String(await colleague.download("Save as CSV"))).toEqual(expected);
  await colleague.page.close();
});

test("the error bars are the intervals over all graphs with that value", async ({ app }) => {
  await typeGrid(app);
  const rows = cli(...GRID, ...ALGORITHMS, "--json").filter((row) => row.algorithm === "heft");
  const intervals = [0.1, 1, 10].map((ccr) => {
    const values = rows.filter((row) => row.ccr === ccr).map((row) => row.slr);
    const mean = values.reduce((sum, value) => sum + value) / 8;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 7;
    // Student's t for seven degrees of freedom.
    const margin = 2.3646 * Math.sqrt(variance / 8);
    return [mean - margin, mean + margin];
  });
  const bars = app.card("Schedule length ratio against the CCR").locator("[data-error-bars=heft]");
  // Each bar is a stem, and then its two caps.
  const stems = (await bars.getAttribute("d")).split("M").filter((_, index) => index % 3 === 1);
  const ends = stems.map((stem) => stem.match(/[\d.]+/g).map(Number)).map(([, top, , bottom]) => [bottom, top]);
  const [low, high] = [intervals[0][0], intervals[2][1]];
  const pixel = (value) => ends[0][0] + ((value - low) / (high - low)) * (ends[2][1] - ends[0][0]);
  intervals.flat().forEach((value, index) => expect(Math.abs(pixel(value) - ends.flat()[index])).toBeLessThan(0.3));
});

test("the legend counts the runs that missed the target, and the view is accessible on a phone", async ({ app, page }) => {
  await typeGrid(app);
  await app.type("Target, as a ratio η", "0.999");
  await complete(page);
  const rows = cli(...GRID.with(-1, "0.999"), "--algorithm", "heft", "--json");
  const missed = rows.filter((row) => !row.meets_request).length;
  await expect(app.card("Schedule length ratio against the size")).toContainText(`HEFT (${missed} missed)`);

  await page.setViewportSize({ width: 390, height: 844 });
  await app.idle();
  expect(await seriousViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});

test("a bad value is refused and a look at the paper's experiment loses nothing", async ({ app, page }) => {
  await typeGrid(app);
  for (const [label, text, cause] of [
    ["Size (tasks)", "10, 10", "value 10 twice"],
    ["Size (tasks)", "10, 2.5", "whole number"],
    ["Instances of each", "5000", "at most 10,000 graphs"],
  ]) {
    await app.type(label, text);
    await expect(app.alert).toContainText(cause);
    await page.keyboard.press("Escape");
  }
  await page.getByLabel("The paper's experiment").check();
  await expect(app.button("Run the experiment")).toBeVisible();
  await page.getByLabel("A grid of your own").check();
  await expect(page.getByLabel("Size (tasks)")).toHaveValue("10, 25");

  await app.type("Target, as a ratio η", "2");
  await expect(app.alert).toContainText("no schedule reaches");
});

test("a link with an impossible grid says so, and runs nothing", async ({ page, site }) => {
  const sweep = { shape: "fft", grid: { factors: [["size", [99]]], instances: 3, seed: 1 }, algorithms: ["heft", "gone"], with_soea: false, eta: 0.9, figure: "?" };
  const app = await new App(page).visit(site + fragmentOf(cli("generate", "fft", "--size", "1"), { tab: "experiment", sweep }));
  await expect(app.alert).toContainText("limit of 20,000 tasks");
  await app.type("Size (ρ: 2^ρ points)", "2");
  await expect(page.locator("[data-error-bars=heft]")).toHaveCount(1);
});
