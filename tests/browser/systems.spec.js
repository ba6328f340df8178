import { App, cli, expect, figuresOf, test } from "./harness.js";
import { seriousViolations, spoiltLabels } from "./looks.js";

const DRONE = "examples/drone.json";
const MARKUP = "<i>see</i>";

async function openDrone(app) {
  await app.menu("Examples", /A whole drone/);
  await app.settled();
}

test("a system of two rates is built from New, shared and reported", async ({ app, page, browser }) => {
  await app.button("New").click();
  const [at, on, dot] = [(x, y) => app.point(app.graph, x, y), (id) => app.point(app.node(id)), (id) => app.point(app.handle(id))];
  await page.mouse.dblclick(...(await at(0.2, 0.25)));
  await app.drag(await dot("T1"), await at(0.6, 0.25));
  await page.mouse.dblclick(...(await at(0.2, 0.75)));
  await app.drag(await dot("T3"), await at(0.6, 0.75));

  await app.tab("Processors and times");
  await expect(app.card("Links")).toHaveCount(0);
  await app.button("Rates, deadlines and links…").click();
  await app.type("Period or rate of T1", "50");
  await app.type("Period or rate of T3", "150");
  await app.type("Deadline of T2", "30");
  await app.type("Release of T3", "5");
  await app.type("Runs on of T4", "P2");
  await page.getByLabel("Critical of T4").uncheck();
  await app.type(page.getByLabel(/^Its bandwidth/), "1000");
  await app.type("Release of T2", "31");
  await expect(app.alert).toContainText("past its deadline");
  await page.keyboard.press("Escape");

  await app.tab("Schedule");
  await page.mouse.dblclick(...(await app.point(page.locator("[data-edge='1']"))));
  await app.type(page.locator(".in-place").getByLabel("Size"), "3 kB");
  await app.drag(await dot("T4"), await on("T2"));
  await app.tab("Processors and times");
  await app.type("New chain", "T3, T2");
  await app.type("Name of chain 1", MARKUP);
  await app.tab("Schedule");

  const project = await app.project();
  expect(project.edges.map(({ bytes, sampled }) => [bytes, sampled])).toEqual([[undefined, undefined], [3000, undefined], [undefined, true]]);
  expect(project.tasks[3]).toMatchObject({ period: 150, on: ["P2"], critical: false });
  expect(project.chains).toEqual([{ id: MARKUP, tasks: ["T3", "T4", "T2"] }]);
  expect(new Set(await app.bars.evaluateAll((bars) => bars.map((bar) => `${bar.dataset.task} ${bar.dataset.job}`))).size).toBe(8);
  await expect(app.card("Slack of each deadline").getByRole("row")).toHaveCount(3);

  const figures = await app.figures();
  const colleague = await new App(await browser.newPage()).visit(page.url());
  expect([await colleague.project(), await colleague.figures()]).toEqual([project, figures]);

  await colleague.page.setContent(String(await app.download("Export", "Report")));
  await expect(colleague.page.locator("svg")).toHaveCount(4);
  await expect(colleague.page.locator("i, script")).toHaveCount(0);
  for (const words of [MARKUP, "under full speed", "slack", "Assumptions"]) await expect(colleague.page.locator("body")).toContainText(words);
  await colleague.page.close();
});

test("the drone has the command line's figures, and a traced chain survives a reload", async ({ app, page }) => {
  await openDrone(app);
  expect(await app.figures()).toMatchObject(figuresOf(cli("schedule", DRONE, "--json")));
  await expect(page.locator("main")).toContainText("for the processors alone");
  await expect(page.locator("[data-chain]")).toHaveCount(0);
  await app.card("Latency of each chain").getByRole("row", { name: /Camera to motors/ }).click();
  await expect(page.locator("[data-chain]")).toHaveCount(1);
  await app.idle();
  await page.reload();
  await app.idle();
  await expect(page.locator("[data-chain]")).toHaveCount(1);
  expect(await spoiltLabels(page.locator("svg:has([data-chain])"))).toEqual([]);
  expect(await seriousViolations(page)).toEqual([]);
  await app.tab("Processors and times");
  expect(await seriousViolations(page)).toEqual([]);
});

test("an accelerator takes the user's figures, and runs only a task that has a time on it", async ({ app, page }) => {
  await app.menu("Examples", /camera/i);
  await app.tab("Processors and times");
  await app.button("Add accelerator").click();
  await app.button("Add it").click();
  await expect(page.getByRole("dialog")).toContainText("Give its name, its clock and its power");
  for (const [label, text] of [[/^Name, such/, "gpu"], [/^Clock/, "800"], [/^Power while/, "1"]]) await page.getByRole("dialog").getByLabel(label).fill(text);
  await app.button("Add it").click();
  await app.idle();
  expect((await app.project()).clusters.at(-1)).toMatchObject({ id: "gpu", accelerator: true, levels: [{ mhz: 800, power: 1 }] });
  await app.tab("Schedule");
  await expect(page.locator("[data-task][data-processor^=gpu]")).toHaveCount(0);
});
