// Follows the tutorial and the guides step by step, and checks the figures that they quote. `scripts/pictures` saves the pictures on the way.

import { readFileSync } from "node:fs";
import { App, expect, test } from "./harness.js";

test.use({ viewport: { width: 1280, height: 800 }, permissions: ["clipboard-read", "clipboard-write"] });

async function picture(app, name, part = app.page) {
  await app.idle();
  await app.settled();
  await app.page.mouse.move(0, 0);
  await app.page.evaluate(() => document.activeElement.blur());
  const folder = process.env.DAGWATT_PICTURES;
  if (folder) await part.screenshot({ path: `${folder}/${name}.png`, animations: "disabled" });
}

/** Checks the page's result against the figures in bold of a page of the manual, in their order. */
function quotedIn(page, app) {
  const figures = readFileSync(`docs/${page}.md`, "utf8").match(/(?<=\*\*)[\d.]+ m[sJ](?=\*\*)/g);
  const next = async (count = 1) => {
    for (const figure of figures.splice(0, count)) await expect(app.card("Result").locator("strong", { hasText: figure })).toBeVisible();
  };
  return { next, left: figures };
}

const chooseBackups = (app) => app.page.getByLabel("Backups that run after a fault").check();

test("the first screen", async ({ app }) => {
  await expect(app.page.locator("[data-verdict=target]")).toHaveAttribute("data-met", "true");
  await picture(app, "first-screen");
});

test("the tutorial", async ({ app, page, context }) => {
  const quoted = quotedIn("tutorial", app);
  const [at, dot] = [(x, y) => app.point(app.graph, x, y), (id) => app.point(app.handle(id))];
  const name = async (text) => {
    await app.idle();
    await page.keyboard.type(`${text}\n`);
    await app.idle();
  };
  await app.button("New").click();
  await expect(app.nodes).toHaveCount(0);
  await page.mouse.dblclick(...(await at(0.15, 0.5)));
  await name("Capture");
  for (const [from, x, y, task] of [["Capture", 0.5, 0.22, "Detect"], ["Capture", 0.5, 0.78, "Compress"], ["Detect", 0.85, 0.5, "Send"]]) {
    await app.drag(await dot(from), await at(x, y));
    await name(task);
  }
  await app.drag(await dot("Compress"), await app.point(app.node("Send")));

  for (const [task, time] of Object.entries({ Capture: "8", Detect: "30", Compress: "20", Send: "6" })) {
    await page.mouse.click(...(await app.point(app.node(task))));
    await app.idle();
    await app.type(page.locator("input[name=task-time]"), time);
  }
  await page.mouse.click(...(await at(0.1, 0.1)));
  await expect(page.locator("input[name=task-time]")).toHaveCount(0);
  await picture(app, "tutorial-graph", app.card("Task graph"));
  await app.tab("Processors and times");
  await page.getByLabel("Times are in").selectOption({ label: "ms" });
  await page.getByLabel("Powers are in").selectOption({ label: "W" });
  await app.tab("Schedule");

  await app.target("0.95");
  await quoted.next(2);
  await expect(page.locator("[data-task][data-processor=P3]")).toHaveCount(4);
  await picture(app, "tutorial-schedule");

  await app.target("0.99");
  await quoted.next();
  await app.target("0.999");
  await quoted.next();
  await expect(app.bars).toHaveCount(8);
  await picture(app, "tutorial-replicas");

  await chooseBackups(app);
  await quoted.next(2);
  await app.type(page.locator("input[name=deadline]"), "100");
  await quoted.next();
  await picture(app, "tutorial-backups");
  expect(quoted.left).toEqual([]);

  await app.type("Project name", "Doorbell");
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("Link copied");
  await picture(app, "tutorial-share", page.getByRole("dialog"));
  const colleague = await new App(await context.newPage()).visit(await page.evaluate(() => navigator.clipboard.readText()));
  expect(await colleague.figures()).toEqual(await app.figures());
});

test("the guide for teachers", async ({ app, page }) => {
  await app.menu("Examples", "The HEFT example");
  await app.choose("heft");
  await app.tab("Step through");
  for (let step = 0; step < 3; step++) await app.button("Next step").click();
  await expect(page.locator("[data-step]")).toContainText("T4");
  await picture(app, "teaching-steps");

  await app.tab("Try it yourself");
  expect((await app.figures()).makespan).toBe(80);
  await app.drag(await app.point(page.locator("[data-task=T6]")), await app.point(page.locator("[data-task=T2]"), 1.4));
  expect((await app.figures()).makespan).toBe(76);

  await app.tab("Marking");
  await app.button("Set as an exercise…").click();
  await app.type("Finish by", "100");
  await app.type("Energy at most", "160");
  await expect(page.locator("[data-feasible=true]")).toBeVisible();
  await picture(app, "teaching-exercise", page.getByRole("dialog"));
  await app.button("Make the link").click();

  await app.button("Open the exercise for marking").click();
  await app.idle();
  await app.open("examples/class/answers.csv");
  const rows = page.getByRole("group", { name: "Marks" }).locator("tbody tr");
  await expect(rows).toHaveText([/^Seat 1yesvalid\d/, /^Seat 2yesvalid\d/, /^Seat 3novalidgoal edited/, /^Seat 4noinvalid/]);
  await rows.nth(1).click();
  await picture(app, "teaching-marking");
});

test("the guide for boards", async ({ app, page }) => {
  const quoted = quotedIn("board", app);
  await app.open("examples/camera.csv");
  await app.button("Done").click();
  await app.button("Your board…").click();
  await page.getByRole("dialog").getByRole("textbox").fill(readFileSync("examples/board.txt", "utf8"));
  await app.button("Run on this board").click();
  await app.type("Period (ms)", "30 Hz");
  await quoted.next();

  await page.getByLabel("Named limit").selectOption("ASIL D");
  await app.type("Battery", "10 Wh");
  await quoted.next();
  await expect(app.bars).toHaveCount(14);
  await picture(app, "board-camera");
  expect(quoted.left).toEqual([]);
  await chooseBackups(app);
  await expect(page.locator("[data-backup]")).toHaveCount(1);
  expect(String(await app.download("Export", "Clocks as a cpufreq script"))).toContain("1200000");

  await page.setViewportSize({ width: 1280, height: 1000 });
  await app.menu("Examples", "A whole drone at three rates");
  await expect(page.locator("[data-verdict=deadline]")).toHaveAttribute("data-met", "true");
  await picture(app, "board-drone");
});

test("the model's worked example", async ({ app, page }) => {
  await page.setViewportSize({ width: 1100, height: 640 });
  await app.open("examples/three-tasks.json");
  await picture(app, "model-graph", app.card("Task graph"));
  await app.open("examples/three-tasks-schedule.csv");
  const { makespan, energy, reliability } = await app.figures();
  expect([makespan, energy, reliability]).toEqual([12, expect.closeTo(19.2, 9), expect.closeTo(Math.exp(-0.0134), 9)]);
  await picture(app, "model-gantt", page.locator(".lanes .canvas"));
});

test("the help leads to the manual, in which every link and picture is there", async ({ app, page, context, site }) => {
  await app.button("Help").click();
  const [manual] = await Promise.all([context.waitForEvent("page"), page.getByRole("link", { name: "the ten-minute tutorial" }).click()]);
  await manual.waitForLoadState();
  await expect(manual.locator("main h1")).toHaveText("Your first schedule");

  const [anchors, links] = [new Set(), new Set()];
  for (const chapter of readFileSync("docs/SUMMARY.md", "utf8").match(/[\w-]+(?=\.md)/g)) {
    const url = `${site}manual/${chapter}.html`;
    await manual.goto(url);
    for (const id of await manual.locator("[id]").evaluateAll((all) => all.map(({ id }) => id))) anchors.add(`${url}#${id}`);
    for (const link of await manual.locator("main a, main img").evaluateAll((all) => all.map(({ href, src }) => href || src))) links.add(decodeURI(link));
  }
  for (const link of [...links].filter((link) => !link.startsWith("https://arxiv.org/"))) {
    expect(link.startsWith(site) && (link.includes("#") ? anchors.has(link) : (await context.request.get(link)).ok()), link).toBe(true);
  }
});
