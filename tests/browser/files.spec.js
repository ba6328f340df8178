import { readFileSync } from "node:fs";
import { HEFT, cli, expect, fixture, test } from "./harness.js";

async function drop(app, files) {
  const dataTransfer = await app.page.evaluateHandle((files) => {
    const data = new DataTransfer();
    for (const [name, text] of files) data.items.add(new File([text], name));
    return data;
  }, files);
  await app.page.locator("main").dispatchEvent("drop", { dataTransfer });
  await app.idle();
}

test("three matrices dropped together make one workflow", async ({ app }) => {
  const paths = ["data", "bandwidth", "times"].map((part) => fixture(`formats/matrix-${part}.csv`));
  await drop(app, paths.map((path) => [path, readFileSync(path, "utf8")]));
  await expect(app.card("Read tables: 4 tasks, 4 edges")).toContainText("slower direction");
  await app.choose("heft");
  expect((await app.figures()).makespan).toBe(cli("schedule", ...paths, "--algorithm", "heft", "--json").makespan);
});

test("a DAX file of 1,000 tasks is dropped, and its assumptions changed", async ({ app }) => {
  const ids = [...Array(1000).keys()];
  const jobs = ids.map((id) => `<job id="J${id}" runtime="${1 + (id % 17)}"><uses file="f${id}" link="output"/><uses file="f${id >> 2}" link="input" size="250000000"/></job>`);
  const links = ids.slice(1).map((id) => `<child ref="J${id}"><parent ref="J${id >> 2}"/></child>`);
  await drop(app, [["tree.xml", `<adag>${jobs.join("\n")}${links.join("\n")}</adag>`]]);
  await expect(app.card("Read Pegasus DAX: 1,000 tasks, 999 edges")).toContainText("125 MB/s");
  await expect(app.card("Result")).toContainText("meets");
  await app.type("Bandwidth, MB/s", "50");
  await app.type("Processors", "6");
  await app.type("Heterogeneity, 0 to 2", "0,5");
  const project = await app.project();
  expect([project.edges[0].bytes / project.links[0].bandwidth, new Set(project.tasks[0].time).size]).toEqual([5, 6]);
});

test("pasted cells open", async ({ app, page }) => {
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "From\tTo\tTime\nA\tB\t1,5\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(app.nodes).toHaveCount(2);
  await app.menu("Open", "Pasted text");
  await page.getByRole("dialog").getByRole("textbox").fill("digraph { a -> {b c} }");
  await app.button("Open the text").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(app.nodes).toHaveCount(3);
});

test("a generated workflow is the command line's", async ({ app, page }) => {
  await app.menu("Examples", "Generate");
  await page.locator("select[name=shape]").selectOption("fork-join");
  await app.type("Seed", "42");
  await app.button("Generate").click();
  await app.idle();
  expect(await app.project()).toEqual(cli("generate", "fork-join", "--processors", "8", "--seed", "42"));
});

test("a random graph takes the HEFT paper's factors, and its short link opens the same graph", async ({ app, page }) => {
  await app.menu("Examples", "Generate");
  await expect(page.getByLabel("Width", { exact: true })).toHaveCount(0);
  await page.locator("select[name=shape]").selectOption("random");
  await app.type("Heterogeneity, 0 to 2", "3");
  await expect(app.alert).toContainText("must be from 0 to 2");
  const typed = { "Heterogeneity, 0 to 2": "1,5", "Communication (CCR)": "5", Width: "2", "Out-degree": "2", Seed: "42" };
  for (const [label, text] of Object.entries(typed)) await app.type(label, text);
  await app.button("Generate").click();
  await app.idle();
  await expect.poll(() => page.url()).toMatch(/#v3\..{50,200}$/);
  await page.reload();
  await app.idle();
  const flags = "--processors 8 --ccr 5 --heterogeneity 1.5 --width 2 --out-degree 2 --seed 42".split(" ");
  expect(await app.project()).toEqual(cli("generate", "random", ...flags));
});

test("every export parses, and hostile names stay text", async ({ app, page }) => {
  const names = ["<script>window.hacked=1</script>", '"a,b"', "=1+1", "<img src=x onerror=window.hacked=1>"];
  const text = names.reduce((text, name, index) => text.replaceAll(`"T${index + 1}"`, JSON.stringify(name)), readFileSync(HEFT, "utf8"));
  await app.openText("hostile.json", text);
  await app.settled();
  await app.bars.first().click();
  await expect(app.card("Selected task")).toContainText(names[0]);

  expect((await app.project()).tasks.slice(0, 4).map((task) => task.id)).toEqual(names);
  const result = JSON.parse(await app.download("Export", "Schedule as JSON"));
  expect(result.energy).toBe((await app.figures()).energy);
  const { traceEvents } = JSON.parse(await app.download("Export", "Chrome trace"));
  expect(traceEvents.filter((event) => event.ph === "X").map((event) => event.name)).toEqual(result.slots.map((slot) => slot.task));
  const csv = String(await app.download("Export", "Schedule as CSV"));
  expect(csv.startsWith("\uFEFFtask,")).toBe(true);
  expect(csv.trim().split("\n")).toHaveLength(11);
  expect(csv).toContain('\n"""a,b""",');
  expect(csv).toContain("\n'=1+1,");

  for (const [chart, header] of [["Task graph", "from,to"], ["Gantt chart", "task,processor"], ["Energy against reliability", "algorithm,target"]]) {
    const svg = String(await app.download(`Save ${chart}`, "SVG"));
    const tags = await page.evaluate((svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("*")].map((e) => e.localName), svg);
    expect(tags).toContain("text");
    expect(tags.filter((tag) => !["svg", "g", "rect", "path", "circle", "text", "defs", "pattern"].includes(tag))).toEqual([]);
    const png = await app.download(`Save ${chart}`, "PNG");
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16) > 900, png.length > 20_000]).toEqual(["PNG", true, true]);
    expect(String(await app.download(`Save ${chart}`, "CSV")).startsWith(`\uFEFF${header}`)).toBe(true);
  }
  await app.openText("again.dot", await app.download("Export", "Graph as DOT"));
  expect((await app.project()).tasks.slice(0, 4).map((task) => task.id)).toEqual(names);
  await app.openText("again.mmd", await app.download("Export", "Graph as Mermaid"));
  expect((await app.project()).tasks.slice(0, 4).map((task) => task.label)).toEqual(names);
  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
});
