import { App, HEFT, expect, fixture, test } from "./harness.js";

const edgesOf = (project) => project.edges.map((edge) => `${edge.from}>${edge.to}`).sort();

async function blank(app) {
  await app.button("New").click();
  await expect(app.nodes).toHaveCount(0);
}

async function undoToBlank(app, steps) {
  for (let step = 0; step < steps; step++) await app.page.keyboard.press("Control+z");
  await expect(app.nodes).toHaveCount(0);
  await expect(app.button("Undo")).toBeDisabled();
}

test("a graph drawn with the mouse opens elsewhere with the same figures", async ({ app, page, browser }) => {
  await blank(app);
  const [at, on] = [(x, y) => app.point(app.graph, x, y), (id) => app.point(app.node(id))];
  const dot = (id) => app.point(app.handle(id));
  await page.mouse.dblclick(...(await at(0.12, 0.5)));
  for (const [from, x, y] of [["T1", 0.35, 0.2], ["T1", 0.35, 0.8], ["T2", 0.62, 0.2], ["T3", 0.62, 0.8], ["T4", 0.88, 0.5]]) {
    await app.drag(await dot(from), await at(x, y));
  }
  await app.drag(await dot("T5"), await on("T6"));
  await page.mouse.dblclick(...(await on("T2")));
  await app.type(page.locator(".in-place input[name=task-time]"), "7,5 20 -");
  await page.mouse.dblclick(...(await app.point(page.locator("[data-edge='1']"))));
  await app.type(page.locator(".in-place input"), "9");

  await app.drag(await dot("T6"), await on("T2"), () => expect(page.locator("[data-mark=bad]")).toHaveCount(3));
  await expect(app.alert).toContainText("T2 → T4 → T6 → T2");

  const figures = await app.figures();
  await page.locator("main").evaluate((main) => new MutationObserver(() => (window.rescheduled = true)).observe(main, { attributeFilter: ["aria-busy"] }));
  const before = await on("T3");
  await app.drag(before, await at(0.3, 0.6));
  expect((await on("T3"))[1]).toBeLessThan(before[1] - 30);
  expect(await page.evaluate(() => window.rescheduled)).toBeUndefined();

  const project = await app.project();
  expect(edgesOf(project)).toEqual(["T1>T2", "T1>T3", "T2>T4", "T3>T5", "T4>T6", "T5>T6"]);
  expect([project.tasks[1].time, project.edges[1].time]).toEqual([[7.5, 20, null], 9]);

  const colleague = await new App(await browser.newPage()).visit(page.url());
  expect(await colleague.figures()).toEqual(figures);
  expect(await colleague.project()).toEqual(project);
  await colleague.page.close();

  await undoToBlank(app, 10);
  for (let step = 0; step < 10; step++) await app.button("Redo").click();
  expect(await app.project()).toEqual(project);
});

test("a graph can be drawn with keys alone", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (locator) => {
    for (let presses = 0; presses < 60 && !(await locator.evaluate((e) => e === document.activeElement)); presses++) await press("Tab");
  };
  await tabTo(app.button("New"));
  await press("Enter");
  await expect(app.nodes).toHaveCount(0);
  await tabTo(app.graph);
  await press("n", "Enter", "a", "Enter", "a", "Escape", "ArrowLeft", "ArrowLeft", "a", "Enter", "e", "ArrowRight", "Enter", "Enter");
  await expect(page.locator(".in-place input[name=task-name]")).toBeFocused();
  await page.keyboard.type("Join");
  await press("Enter", "t");
  await expect(page.locator(".in-place input[name=task-time]")).toBeFocused();
  await page.keyboard.type("4");
  await press("Enter", "Alt+ArrowDown", "d", "Delete");
  await app.idle();
  await expect(app.bars).toHaveCount(4);
  const project = await app.project();
  expect(edgesOf(project)).toEqual(["T1>T2", "T1>T4", "T2>Join", "T4>Join"]);
  expect(project.tasks[2].time).toBe(4);
  await undoToBlank(app, 10);
});

test("keys that arrive faster than the page is drawn all count", async ({ app }) => {
  await app.button("New").click();
  await expect(app.nodes).toHaveCount(0);
  await app.graph.evaluate((canvas, keys) => {
    for (const key of keys) canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }, ["n", "Enter", "a", "Enter", "a", "Escape", "ArrowLeft", "ArrowLeft", "a", "Enter", "e", "ArrowRight", "Enter", "Enter"]);
  await expect(app.page.locator(".in-place input[name=task-name]")).toBeFocused();
  expect(edgesOf(await app.project())).toEqual(["T1>T2", "T1>T4", "T2>T3", "T4>T3"]);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test("a graph can be drawn and pinched by touch", async ({ app, page, context }) => {
    await blank(app);
    await app.graph.scrollIntoViewIfNeeded();
    const session = await context.newCDPSession(page);
    const touch = (type, ...points) => session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    const swipe = async (...stops) => {
      for (const [index, points] of stops.entries()) await touch(index ? "touchMove" : "touchStart", ...points);
      await touch("touchEnd");
    };
    const [left, right] = [await app.point(app.graph, 0.25), await app.point(app.graph, 0.75)];
    await Promise.all([touch("touchStart", left), touch("touchEnd"), touch("touchStart", left), touch("touchEnd")]);
    await expect(app.bars).toHaveCount(1);
    await expect(page.getByLabel("Name of the new task")).toBeFocused();
    const from = await app.point(app.handle("T1"));
    await swipe([from], [[from[0] + 60, from[1]]], [[right[0], from[1]]]);
    await expect(app.bars).toHaveCount(2);
    const [[x, y], width] = [await app.point(app.graph, 0.5, 0.8), () => app.node("T1").getAttribute("width").then(Number)];
    const before = await width();
    await swipe([[x - 100, y], [x + 100, y]], [[x - 70, y], [x + 70, y]], [[x - 50, y], [x + 50, y]]);
    await expect.poll(width).toBeLessThan(before * 0.7);
  });
});

test("processors and times are edited, and a bad value changes nothing", async ({ app, page }) => {
  await app.open(HEFT);
  await app.tab("Processors and times");
  await app.type("Fault rate of P2", "1e-6");
  await app.type("Static power of P1", "0,5");
  await app.button("Add processor").click();
  await app.button("Remove P3").click();
  await app.type("T1 on P4", "-");
  await page.getByLabel("T2 on P2", { exact: true }).evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "1,5\t2\r\n3\t\r\n");
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  const figures = await app.figures();
  for (const [field, value] of [["Lowest frequency of P1", "7"], ["T4 on P1", "-3"]]) {
    await app.type(field, value);
    await expect(page.getByLabel(field, { exact: true })).toHaveAttribute("aria-invalid", "true");
  }
  expect(await app.figures()).toEqual(figures);
  const { processors, tasks } = await app.project();
  expect([processors[1].fault_rate, processors[0].static_power]).toEqual([1e-6, 0.5]);
  expect(tasks.slice(0, 4).map((task) => task.time)).toEqual([[14, 16, null], [13, 1.5, 2], [11, 3, null], [13, 8, 17]]);
});

test("the table of times holds only the cells in view", async ({ app, page }) => {
  await app.open(fixture("fft5-m32.json"));
  await app.tab("Processors and times");
  await page.locator(".times").evaluate((table) => table.scrollTo(1e5, 1e5));
  await app.type("T223 on P32", "55.5");
  expect(await page.locator(".times input").count()).toBeLessThan(400);
  expect((await app.project()).tasks[222].time[31]).toBe(55.5);
});
