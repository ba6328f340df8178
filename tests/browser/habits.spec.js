import { readFileSync } from "node:fs";
import { ALL_VIEWS, App, HEFT, expect, fixture, test } from "./harness.js";
import { spoiltLabels } from "./looks.js";

const selected = (page) => page.locator("[data-mark=selected]").evaluateAll((all) => all.map((node) => node.dataset.node).sort());
const clickTask = async (app, id) => app.page.mouse.click(...(await app.point(app.node(id))));

async function holding(page, key, act) {
  await page.keyboard.down(key);
  await act();
  await page.keyboard.up(key);
}

test("dragging a task moves it and nothing more, even onto another; every task shows its handle", async ({ app, page }) => {
  const before = await app.project();
  await expect(page.locator("[data-handle]:visible")).toHaveCount(10);
  const target = await app.point(app.node("Motors"), 0.3, 0.2);
  await app.drag(await app.point(app.node("GPS")), target);
  const landed = await app.point(app.node("GPS"));
  expect(Math.hypot(landed[0] - target[0], landed[1] - target[1])).toBeLessThan(2);
  const after = await app.project();
  expect([after.tasks.length, after.edges]).toEqual([10, before.edges]);
});

test("a box selects several, Shift adds, and they move, duplicate and go together", async ({ app, page }) => {
  await app.drag(await app.point(app.graph, 0.005, 0.02), await app.point(app.graph, 0.22, 0.98));
  expect(await selected(page)).toEqual(["Camera", "GPS", "Gyro"]);
  await holding(page, "Shift", async () => {
    await clickTask(app, "Position");
    await clickTask(app, "Camera");
    await page.locator("[data-task=Motors]").click();
  });
  expect(await selected(page)).toEqual(["GPS", "Gyro", "Motors", "Position"]);

  const heights = () => Promise.all(["GPS", "Motors", "Camera"].map(async (id) => Math.round((await app.point(app.node(id)))[1])));
  const [[gps, motors, camera], [x, y]] = [await heights(), await app.point(app.node("GPS"))];
  await app.drag([x, y], [x, y + 20]);
  (await heights()).forEach((height, index) => expect(Math.abs(height - [gps + 20, motors + 20, camera][index])).toBeLessThanOrEqual(1));

  await page.keyboard.press("Control+d");
  await expect.poll(() => selected(page)).toEqual(["GPS 2", "Gyro 2", "Motors 2", "Position 2"]);
  await expect(app.node("Gyro 2")).toBeInViewport();
  expect((await app.project()).edges.slice(10).map(({ from, to }) => `${from}>${to}`)).toEqual(["GPS 2>Position 2", "Gyro 2>Position 2"]);
  await app.button("Tidy").click();
  await expect.poll(async () => (await app.project()).tasks[0].position).toBeUndefined();
  await app.button("Delete").click();
  await expect(app.nodes).toHaveCount(10);
});

test("Space, the middle button and the wheel pan the graph", async ({ app, page }) => {
  const left = async () => Math.round((await app.point(app.node("Position")))[0]);
  const [start, [x, y]] = [await left(), await app.point(app.graph, 0.5, 0.03)];
  await app.graph.focus();
  await holding(page, "Space", () => app.drag([x, y], [x - 40, y]));
  expect(await left()).toBe(start - 40);
  await page.evaluate(() => addEventListener("paste", () => (window.hasPasted = true)));
  await page.mouse.down({ button: "middle" });
  await page.mouse.move(x - 70, y, { steps: 3 });
  await page.mouse.up({ button: "middle" });
  expect(await left()).toBe(start - 70);
  expect(await page.evaluate(() => window.hasPasted), "on Linux that button also pastes").toBeUndefined();
  await page.mouse.wheel(25, 0);
  await expect.poll(left).toBe(start - 95);
});

test("tasks are copied, cut and pasted, into another tab too", async ({ app, page, context, site }) => {
  await app.open(HEFT);
  await clickTask(app, "T2");
  await holding(page, "Shift", () => clickTask(app, "T9"));
  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+v");
  await expect.poll(() => selected(page)).toEqual(["T2 2", "T9 2"]);
  await page.keyboard.press("Control+x");
  await expect(app.nodes).toHaveCount(10);

  const other = await new App(await context.newPage()).visit(site);
  await other.button("New").click();
  await expect(other.nodes).toHaveCount(0);
  await other.page.keyboard.press("Control+v");
  await expect(other.nodes).toHaveCount(2);
  const { tasks, edges } = await other.project();
  expect([tasks.map((task) => task.time), edges]).toEqual([[[13, 19, 18], [18, 12, 20]], [{ from: "T2 2", to: "T9 2", time: 16 }]]);

  await other.menu("Examples", "Drone flight");
  await other.page.keyboard.press("Control+v");
  await expect(other.page.getByRole("status")).toContainText(/another platform.*The shortest/);
  await other.page.keyboard.press("Control+z");
  await expect(other.nodes).toHaveCount(10);
});

test("Ctrl+S saves the file, with what is still being typed", async ({ page, app }) => {
  await app.idle();
  await page.getByLabel("Project name").fill("Half typed");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  expect(download.suggestedFilename()).toBe("Half-typed.json");
  expect(JSON.parse(readFileSync(await download.path())).tasks).toHaveLength(10);
});

test("undo works after zooming, after playing, and from a field that has been applied", async ({ app, page }) => {
  const [before, slider] = [await app.figures(), page.getByRole("slider", { name: "Reliability target" })];
  const slideAndUndo = async () => {
    await app.drag(await app.point(slider, 0.3), await app.point(slider, 0.2));
    expect(await app.figures()).not.toEqual(before);
    await page.keyboard.press("Control+z");
    await expect.poll(() => app.figures()).toEqual(before);
  };
  await app.bars.first().hover();
  await holding(page, "Control", () => page.mouse.wheel(0, -100));
  await slideAndUndo();
  await app.tab("Step through");
  await app.button("Play").click();
  await expect(app.card("Step 1 of")).toBeVisible();
  await slideAndUndo();

  await app.target("0.99");
  await page.keyboard.type("5");
  await page.keyboard.press("Control+z");
  expect((await app.figures()).reliability, "typing is undone first").toBeCloseTo(0.99, 6);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+z");
  await expect.poll(() => app.figures()).toEqual(before);
});

test("Back returns to the previous project with its undo, and edits are no steps of it", async ({ app, page }) => {
  const [name, first] = [page.getByLabel("Project name"), await app.figures()];
  await app.target("0.99");
  await app.tab("Faults");
  await app.open(fixture("formats/diamond.dot"));
  await app.menu("Examples", "HEFT example");
  await app.target("0.9");
  await page.goBack();
  await expect(app.card("Read Graphviz DOT")).toBeVisible();
  await page.goBack();
  await expect(name).toHaveValue("Drone flight control");
  await expect(page).toHaveTitle("Drone flight control · dagwatt");
  await expect(page.getByRole("tab", { selected: true }).last()).toHaveText("Faults");
  await app.button("Undo").click();
  expect(await app.figures()).toEqual(first);
  expect(await page.evaluate(() => localStorage.length), "it goes on in its own entry").toBe(3);

  // After a reload only the links are left.
  await page.reload();
  await app.idle();
  await page.goForward();
  await expect(app.nodes).toHaveCount(4);
  await page.goForward();
  await expect(name).toHaveValue("HEFT example");
  await expect(page.locator("input[name=reliability]")).toHaveValue("0.9");
});

test("every panel of every tab can be maximised, and Escape restores it", async ({ app, page }) => {
  const cards = page.locator(".panel section.card:visible");
  for (const tab of ALL_VIEWS.filter((view) => view !== "Lessons")) {
    await app.tab(tab);
    await app.settled();
    const count = await cards.count();
    expect(count, tab).toBeGreaterThan(0);
    for (let index = 0; index < count; index++) {
      await cards.nth(index).getByRole("button", { name: "Maximise" }).click();
      await expect(cards).toHaveCount(1);
      await expect(cards).toBeInViewport({ ratio: 1 });
      const { width, height } = await cards.boundingBox();
      expect(Math.min(width / 1440, height / 900), `${tab}, panel ${index + 1}`).toBeGreaterThan(0.8);
      for (const svg of await cards.locator(".canvas > svg").all()) await expect.poll(async () => Number(await svg.getAttribute("height"))).toBeGreaterThan(600);
      await page.keyboard.press("Escape");
      await expect(cards).toHaveCount(count);
    }
  }
});

test("every weight of the HEFT example can be read, at any size", async ({ app, page }) => {
  const { tasks, edges } = JSON.parse(readFileSync(HEFT));
  await app.menu("Examples", "HEFT example");
  const check = async (where) => {
    const weights = () => page.locator("[data-edge]").evaluateAll((all) => all.sort((a, b) => a.dataset.edge - b.dataset.edge).map((label) => Number(label.textContent)));
    await expect.poll(weights, where).toEqual(edges.map((edge) => edge.time));
    await expect(app.nodes, where).toHaveText(tasks.map(({ id, time }) => id + time.join("/")));
    await expect.poll(() => spoiltLabels(app.graph.locator("svg")), where).toEqual([]);
  };
  for (const [width, height] of [[1440, 900], [390, 844], [1280, 720]]) {
    await page.setViewportSize({ width, height });
    for (const tab of ["Schedule", "Step through"]) {
      await app.tab(tab);
      await check(`${tab}, ${width} wide`);
    }
  }
  await app.button("Present").click();
  await check("presenting");
});
