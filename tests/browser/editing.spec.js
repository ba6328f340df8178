// What people do out of habit from drawing programs and spreadsheets, on a small laptop.

import { HEFT, expect, fixture, test } from "./harness.js";

test.use({ viewport: { width: 1280, height: 800 } });

const names = async (app) => (await app.project()).tasks.map((task) => task.label ?? task.id);

/** Whether a click on its middle would reach it. */
const isUncovered = (element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
};

test("a new task opens for naming, however it is added", async ({ app, page }) => {
  const ways = {
    "Load map": async () => page.mouse.dblclick(...(await app.point(app.graph, 0.9, 0.1))),
    "Plan a nap": () => page.keyboard.press("a"),
    Land: () => app.button("Add task").click(),
    "Drop load": async () => app.drag(await app.point(app.handle("Land")), await app.point(app.graph, 0.85, 0.85)),
  };
  for (const [name, add] of Object.entries(ways)) {
    await add();
    await page.keyboard.type(`${name}\n`);
    await expect(app.node(name)).toBeVisible();
  }
  await page.keyboard.press("n");
  await page.keyboard.type("Mistake");
  await page.keyboard.press("Escape");
  await expect(app.graph).toBeFocused();
  expect((await names(app)).slice(10)).toEqual([...Object.keys(ways), expect.stringMatching(/^T\d+$/)]);
  await expect(app.button("Present")).toBeVisible();
});

test("in a table Enter moves down, and typing replaces the cell", async ({ app, page }) => {
  await app.open(HEFT);
  await app.tab("Processors and times");
  await page.getByLabel("T8 on P2", { exact: true }).click();
  await page.keyboard.type("21\n22\n23\n24\n");
  await page.keyboard.press("Shift+Enter");
  await expect(page.getByLabel("T9 on P2", { exact: true })).toBeFocused();
  await page.getByLabel("Static power of P1").click();
  await page.keyboard.type("0,5\n0.6\n-1\n");
  await expect(page.getByLabel("Static power of P3"), "a refused value keeps the focus").toBeFocused();
  await page.keyboard.press("Escape");
  await page.locator("input[name=deadline]").click();
  await page.keyboard.type("150,0\n160\n");

  const { tasks, processors, settings } = await app.project();
  expect(tasks.slice(7).map((task) => task.time[1]), "the last row stays").toEqual([21, 22, 24]);
  expect(processors.map((processor) => processor.static_power)).toEqual([0.5, 0.6, 0.4]);
  expect(settings.deadline).toBe(160);
});

test("a column that is longer than the table's window can be typed straight down", async ({ app, page }) => {
  await app.open(fixture("fft5-m32.json"));
  await app.tab("Processors and times");
  const times = Array.from({ length: 40 }, (_, row) => 101 + row);
  await page.getByLabel("T1 on P1", { exact: true }).click();
  await page.keyboard.type(`${times.join("\n")}\n`);
  expect((await app.project()).tasks.slice(0, 40).map((task) => task.time[0])).toEqual(times);
});

test("a selected task's fields are in view with the deadline, and Delete works in the Gantt chart", async ({ app, page }) => {
  await page.locator("[data-task=Telemetry]").click();
  for (const name of ["task-name", "task-time", "deadline", "reliability"]) {
    expect(await page.locator(`input[name=${name}]`).evaluate(isUncovered), name).toBe(true);
  }
  await page.keyboard.press("Delete");
  await expect(app.nodes).toHaveCount(9);
  expect(await names(app)).not.toContain("Telemetry");
});

test("no figure is covered, and no fault rate is cut off", async ({ app, page }) => {
  for (const target of ["0.998", "0.9998", "0.9999999"]) {
    await app.target(target);
    const [figure, offer] = [page.locator("[data-metric=reliability]"), page.locator("[data-offer]")];
    await expect(offer).toBeVisible();
    const end = await figure.evaluate((element) => element.getBoundingClientRect().left + element.scrollWidth);
    expect(end, target).toBeLessThanOrEqual((await offer.boundingBox()).x);
  }
  const cutOff = (inputs) => inputs.filter((input) => input.scrollWidth > input.clientWidth).map((input) => input.value);
  const openers = [() => app.idle(), () => app.menu("Examples", "HEFT example"), () => app.menu("Examples", "223 tasks"), () => app.open(fixture("formats/diamond.dot"))];
  for (const open of openers) {
    await open();
    await app.tab("Processors and times");
    const rates = page.getByLabel(/^Fault rate of/);
    await expect(rates.first()).toBeVisible();
    expect(await rates.evaluateAll(cutOff)).toEqual([]);
  }
});
