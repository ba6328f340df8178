import { readFileSync } from "node:fs";
import { App, cli, expect, fixture, test } from "./harness.js";

const role = (page, field) => page.getByLabel(`Take ${field} as`);

async function reload(app) {
  await app.page.reload();
  await app.idle();
}

test("a stated deadline is met, and its drop-down still works after a reload", async ({ app, page }) => {
  await app.openText("plan.csv", "task,time,deadline,after\na,30,,\nb,30,41,a\n");
  await expect(role(page, "deadline")).toHaveValue("deadline");
  expect((await app.figures()).makespan).toBeLessThanOrEqual(41.000001);
  await reload(app);
  await role(page, "deadline").selectOption("ignore");
  await app.idle();
  expect((await app.figures()).makespan).toBeGreaterThan(41);

  await app.button("Done").click();
  await reload(app);
  await expect(app.card("Read tables")).toHaveCount(0);
  await app.button("Import report").click();
  await expect(role(page, "deadline")).toHaveValue("ignore");
});

test("the report stays in its own tab, and with its own project", async ({ app, page, context }) => {
  await app.openText("plan.csv", "Secret plan\n\ntask,time,after\na,3,\nb,4,a\n");
  await expect(app.card("Read tables")).toContainText("Secret plan");
  const colleague = await new App(await context.newPage()).visit(page.url());
  await expect(colleague.nodes).toHaveCount(2);
  await expect(colleague.card("Read tables")).toHaveCount(0);

  await app.open(fixture("heft-example.json"));
  await reload(app);
  await expect(app.card("Read tables")).toHaveCount(0);
});

test("the bandwidth can be changed after a reload, even of a file too large to keep", async ({ app }) => {
  const padding = `<!-- ${"padding ".repeat(150_000)} -->`;
  await app.openText("large.dax", readFileSync(fixture("formats/diamond.dax"), "utf8") + padding);
  await reload(app);
  const report = app.card("Read Pegasus DAX");
  await expect(report).toContainText("too large to keep");
  await app.choose("heft");
  await app.type("Bandwidth, MB/s", "1 GB/s");
  await expect(report).not.toContainText("125 MB/s");
  expect((await app.project()).links).toEqual([{ bandwidth: 1e9 }]);
});

test("a lag is a question, and its answer stays with the result and the link", async ({ app, page, context }) => {
  await app.open(fixture("inputs/meaning/lag-in-predecessor.csv"));
  await expect(app.alert).toContainText('lags, such as "1FS+2"');
  await app.button("Schedule without them").click();
  await expect(app.nodes).toHaveCount(4);
  await app.button("Done").click();
  await expect(page.locator("[data-left-out]")).toContainText("1FS+2");
  const colleague = await new App(await context.newPage()).visit(page.url());
  await expect(colleague.page.locator("[data-left-out]")).toBeVisible();
});

test("the parts of a catalogue are ticked", async ({ app, page }) => {
  const file = fixture("formats/catalogue.tgff");
  await app.open(file);
  await page.getByLabel("LINK1 Narrow bus").click();
  await expect(page.getByLabel("LINK0 Wide bus")).not.toBeChecked();
  expect((await app.figures()).energy).toBe(cli("schedule", file, "--take", "LINK1", "--json").energy);
  await page.getByLabel("PROC0 Thrifty").click();
  await expect(app.card("Read TGFF")).toContainText("1 processor");
  expect((await app.figures()).energy).toBe(cli("schedule", file, "--take", "PROC1", "--json").energy);
});

test("a misnamed file is offered its own reader, and a listing opens with a table", async ({ app, page }) => {
  await app.openText("graph.csv", "digraph { a -> b -> c }");
  await app.button("Read it as Graphviz DOT").click();
  await expect(app.nodes).toHaveCount(3);
  await expect(page.getByLabel("Read as")).toHaveValue("dot");

  await app.open([fixture("boards/rk3399-microwatts.txt"), fixture("formats/tasks.csv")]);
  await expect(app.nodes).toHaveCount(4);
  expect((await app.project()).platform).toBe("board");
});

test("times and powers are typed with their units", async ({ app, page }) => {
  await app.open([fixture("boards/rk3399-microwatts.txt"), fixture("formats/tasks.csv")]);
  await app.tab("Processors and times");
  await app.type("Idle power of policy0", "0.005 W");
  await app.type(page.locator("input[name=time-0-0]"), "1 min");
  const { clusters, tasks } = await app.project();
  expect([clusters[0].idle_power, Math.max(...Object.values(tasks[0].time))]).toEqual([5, 60_000]);
});
