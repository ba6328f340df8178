import { readFileSync } from "node:fs";
import { App, HEFT, expect, fixture, test } from "./harness.js";

const timesOf = (items) => items.map((item) => item.time);
const role = (page, field) => page.getByLabel(`Take ${field} as`);

async function remap(app, field, word) {
  await role(app.page, field).selectOption(word);
  await app.idle();
}

test("a column is remapped, the graph follows, and undo takes the reading back", async ({ app, page }) => {
  await app.open(fixture("inputs/cost-before-days.csv"));
  await expect(app.card("Read tables")).toContainText("970");
  await expect(role(page, "Days")).toHaveValue("time");
  await expect(role(page, "Cost")).toHaveValue("ignore");

  await remap(app, "Cost", "time");
  await expect(role(page, "Days")).toHaveValue("ignore");
  await expect(page.locator('[data-node="wash"]')).toContainText("900");
  await remap(app, "Predecessors", "successors");
  const { tasks, edges } = await app.project();
  expect([timesOf(tasks), edges[0].from, edges[0].to]).toEqual([[900, 970, 1040, 1110], "chop", "wash"]);

  await app.button("Undo").click();
  await app.button("Undo").click();
  await expect(role(page, "Days")).toHaveValue("time");
  expect(timesOf((await app.project()).tasks)).toEqual([40, 25, 60, 15]);
});

test("an ambiguous file is a question, and the project stays until it is answered", async ({ app, page }) => {
  const before = await app.project();
  const text = "task,foo,bar,after\na,4,7,\nb,6,2,a\n";
  await app.openText("plan.csv", text);
  await expect(app.alert).toContainText("Which is it?");
  await app.card("How should plan.csv be read?").getByRole("button", { name: "Cancel" }).click();
  await expect(app.alert).toHaveCount(0);
  expect(await app.project()).toEqual(before);

  await app.menu("Open", "Pasted text");
  await page.getByRole("dialog").getByRole("textbox").fill(text);
  await app.button("Open the text").click();
  await app.button('"bar"').click();
  await expect(app.nodes).toHaveCount(2);
  expect(timesOf((await app.project()).tasks)).toEqual([7, 2]);
});

test("a reading that fails can be corrected, and a correction that fails changes nothing", async ({ app, page }) => {
  await app.openText("plan.csv", "task,time,effort,after\na,soon,4,\nb,later,6,a\n");
  await expect(app.alert).toContainText('line 2: column "time"');
  await remap(app, "effort", "time");
  await expect(app.alert).toHaveCount(0);
  await remap(app, "time", "predecessors");
  await expect(app.alert).toContainText('no task "soon"');
  expect(timesOf((await app.project()).tasks)).toEqual([4, 6]);
  await app.button("Cancel").click();
  await expect(role(page, "time")).toHaveValue("ignore");
});

test("a reading with no edges is a warning that outlasts the report", async ({ app, page }) => {
  await app.openText("plan.csv", "task,time,rank\n1,4,0\n2,6,1\n");
  await app.button("Done").click();
  const warning = page.getByRole("status").filter({ hasText: "No dependencies were found" });
  await expect(warning).toBeInViewport();
  await app.button("Import report").click();
  await remap(app, "rank", "predecessors");
  await expect(warning).toHaveCount(0);
});

test("changing an assumption keeps the algorithm, the target and the edits", async ({ app, page }) => {
  await app.open(fixture("formats/diamond.dax"));
  await app.choose("mert");
  await app.target("0.9");
  await app.node("A").click();
  await app.type(page.locator("input[name=task-name]"), "mine");
  await app.type("Project name", "Renamed");
  const before = await app.project();
  await app.type("Bandwidth, MB/s", "62.5");
  await app.type("Processors", "3");
  const after = await app.project();
  expect(after.processors).toHaveLength(3);
  expect({ ...after, processors: before.processors }).toEqual({ ...before, links: [{ bandwidth: 62.5e6 }] });
  expect(before).toMatchObject({ name: "Renamed", settings: { algorithm: "mert", reliability: 0.9 } });
  expect(JSON.stringify(before.tasks[0])).toContain("mine");
});

test("a workbook's sheet is chosen", async ({ app, page }) => {
  await app.open(fixture("formats/plans.xlsx"));
  await app.button('"Tuesday"').click();
  await app.button("Schedule without them").click();
  await expect(app.nodes).toHaveCount(3);
  await app.open(fixture("formats/kitchen.xlsx"));
  expect(timesOf((await app.project()).edges)).toEqual([7, 3, 5, 9]);
  await page.getByRole("checkbox", { name: "Edges" }).click();
  await expect(app.card("Read Excel workbook: 4 tasks, 0 edges")).toBeVisible();
});

test("pasted Mermaid and a pasted Markdown table open", async ({ app, page }) => {
  for (const [name, format] of [["flowchart.mmd", "Mermaid"], ["markdown-table.md", "Markdown tables"]]) {
    await page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, readFileSync(fixture(`inputs/${name}`), "utf8"));
    await expect(app.card(`Read ${format}: 4 tasks, 4 edges`)).toBeVisible();
  }
});

test("an import keeps the user's own processors, and not an example's", async ({ app, page }) => {
  const ids = async () => (await app.project()).processors.map((processor) => processor.id);
  const list = fixture("inputs/task-list.json");
  await app.menu("Examples", "Drone flight");
  const drone = await ids();
  await app.target("0.9");
  await app.open(list);
  expect(await ids()).toEqual(["P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8"]);
  await page.getByRole("checkbox", { name: "platform that was on screen" }).click();
  await app.idle();
  expect(await ids()).toEqual(drone);

  await app.openText("mine.json", readFileSync(HEFT, "utf8").replace('"P1"', '"mine"'));
  await app.open(list);
  expect(await ids()).toEqual(["mine", "P2", "P3"]);
});

test.describe("without the offline cache", () => {
  test.use({ serviceWorkers: "block" });

  test("the readers are fetched when a file first needs them, and again if that failed", async ({ page, site, complaints }) => {
    const fetched = [];
    page.on("request", (request) => request.url().includes("importer") && fetched.push(request.url()));
    const app = await new App(page).visit(site);
    await app.open(HEFT);
    expect(fetched).toEqual([]);

    await page.route("**/importer*", (route) => route.abort());
    await app.open(fixture("inputs/graph.yaml"));
    await expect(app.alert).toContainText("check your connection");
    await expect(app.nodes).toHaveCount(10);
    await page.unroute("**/importer*");
    await app.open(fixture("inputs/graph.yaml"));
    await expect(app.nodes).toHaveCount(4);
    complaints.length = 0;
  });
});
