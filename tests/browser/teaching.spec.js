import { App, expect, test } from "./harness.js";

const barShapes = (app) => app.bars.evaluateAll((bars) => bars.map((bar) => [bar.dataset.task, bar.dataset.processor, bar.getAttribute("height")]));

test("MERT is stepped through by button and key, and a link points at a step", async ({ app, page, context }) => {
  const result = await barShapes(app);
  await app.tab("Step through");
  await expect(app.card("Step 0 of")).toContainText(/upward rank.*Wait time/s);
  await expect(app.bars).toHaveCount(0);
  await app.button("Next step").click();
  await page.keyboard.press("ArrowRight");
  await expect(app.bars).toHaveCount(2);
  await expect(page.locator("[data-mark=current]")).toHaveCount(1);
  await expect(app.card("Step 2 of")).toContainText(/Task's target.*budget used.*✓ chosen/s);
  const other = await new App(await context.newPage()).visit(page.url());
  await expect(other.page.locator("[data-step='2']")).toHaveText(await page.locator("[data-step]").textContent());
  await app.button("Play").click();
  await expect(app.bars).toHaveCount(3);
  await page.keyboard.press("End");
  await expect(page.locator("[data-step]")).toContainText("SOEA");
  expect(await barShapes(app)).toEqual(result);
});

test("a bar of EAFTS says why it is there, copy by copy", async ({ app, page }) => {
  await app.target("0.9999");
  await page.locator("[data-task=Gyro]").first().click();
  await expect(app.card("Selected task")).toContainText("Why here? Gyro gets copies on");
  await app.button("Show this step").click();
  await expect(page.locator(".study")).toContainText(/copy 1: together 0\.999.*copy 2: together 0\.99999/s);
  await page.keyboard.press("End");
  await expect(page.locator("[data-step]")).toContainText("FA makes");
});

test("a copy failed by hand is saved by its replica, until that fails too", async ({ app, page }) => {
  await app.menu("Examples", "When replicas");
  const [copies, story] = [page.locator("[data-task=Camera]"), page.locator("[data-story]")];
  await copies.first().click();
  await expect(story).toContainText("a replica saves Camera");
  await expect(copies.last()).toHaveAttribute("data-fate", "saves");
  await copies.last().click();
  await expect(story).toContainText("starves 3 tasks");
  await expect(page.locator("[data-task=Motors]").first()).toHaveAttribute("data-fate", "starved");
  await app.button("Run 100,000 times").click();
  const observed = page.locator("[data-observed]");
  const predicted = Number(await observed.locator("b").last().textContent());
  expect(Math.abs(Number(await observed.getAttribute("data-observed")) - predicted)).toBeLessThan(0.003);
});

test("a flight plays in time, or ends at once under reduced motion", async ({ app, page }) => {
  await app.tab("Faults");
  await app.type("Exaggerate fault rates by (1 is real)", "1e9");
  await app.button("Play with faults").click();
  await app.button("Pause").click();
  await app.button("Repair all").click();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.button("Play with faults").click();
  await expect(page.locator("[data-story]")).toContainText("The workflow fails");
  expect(await app.button("Pause").count()).toBe(0);
});

test("presentation mode enlarges text and hides editing, and ? gives help", async ({ app, page }) => {
  const height = async () => (await page.locator("[data-metric=energy]").boundingBox()).height;
  const before = await height();
  await page.keyboard.press("p");
  await expect(app.button("Add task")).toBeHidden();
  expect(await height()).toBeGreaterThan(before * 1.2);
  await page.locator("[data-task=Motors]").click();
  await expect(app.card("Selected task")).toContainText("Motors");
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Glossary");
  expect(await page.locator("dialog math").count()).toBeGreaterThan(4);
});
