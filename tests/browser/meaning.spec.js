// The user's numbers keep their meaning, and each verdict says what it rests on.

import { readFileSync } from "node:fs";
import { App, HEFT, cli, expect, figuresOf, fixture, test } from "./harness.js";

const PLAN = "task,time,after\na,4,\nb,6,a\n";
const WITH_SIZES = "task,time,worst\na,4,5\nb,6,8\n\nfrom,to,size (MB)\na,b,250\n";
const timesOf = (items) => items.map((item) => item.time);
const verdict = (page, of) => page.locator(`[data-verdict=${of}]`);

async function select(app, label, value) {
  await app.page.getByLabel(label).selectOption(value);
  await app.idle();
}

async function reload(app) {
  await app.page.reload();
  await app.idle();
}

test("a stated unit survives a reload and a link, and one prefix serves the whole screen", async ({ app, page, context }) => {
  await app.openText("radar.csv", "task,time (us)\nsweep,40000\n");
  await app.choose("heft");
  await reload(app);
  const linked = await new App(await context.newPage()).visit(page.url());
  await select(linked, "Runs on", "juno-r0");
  await expect(linked.page.locator("[data-metric=makespan]")).toHaveText("40000 µs");
  await expect(linked.page.locator(".gantt")).toContainText("Time (µs)");
  await expect(linked.page.locator("[data-assumed-unit]")).toHaveCount(0);
});

test("an assumed unit is shown, and once it is corrected the report's choices still work", async ({ app, page }) => {
  await app.openText("plan.csv", WITH_SIZES);
  await expect(page.locator("[data-assumed-unit]")).toHaveText("times assumed to be in ms");
  await select(app, "Runs on", "rk3399");
  await expect(page.locator("[data-assumed-unit]")).toHaveText("times assumed to be in ms");
  await app.tab("Processors and times");
  await select(app, "Times are in", "s");
  await expect(page.locator("[data-assumed-unit]")).toHaveCount(0);
  expect((await app.project()).links).toEqual([{ bandwidth: 125e6 }]);
  await select(app, "Take worst as", "time");
  await app.type("Bandwidth, MB/s", "25");
  expect(await app.project()).toMatchObject({ units: { time: "s" }, platform: "rk3399", tasks: [{ time: 5 }, { time: 8 }], edges: [{ bytes: 250e6 }], links: [{ bandwidth: 25e6 }] });
});

test("the page asks whose times a chip takes, and going back restores the project, also after a reload", async ({ app, page }) => {
  await app.openText("camera.csv", "task,cpu,gpu,after\ndetect,200,11,\nlog,3,-,detect\n");
  const [before, home] = [await app.project(), await page.getByLabel("Runs on").inputValue()];
  await select(app, "Runs on", "rk3399");
  await expect(app.alert).toContainText("Whose times hold there?");
  await expect(page.getByLabel("Runs on")).toHaveValue(home);
  await app.button('Those of "cpu"').click();
  await app.idle();
  expect((await app.project()).tasks[0].time["Cortex-A72"]).toBe(200);
  await reload(app);
  await select(app, "Runs on", home);
  expect(await app.project()).toEqual(before);

  await select(app, "Runs on", "rk3399");
  await app.button('Those of "cpu"').click();
  await app.openText("next.csv", "task,cpu,gpu\nfind,70,2\n");
  await app.card("How should next.csv be read?").getByRole("button", { name: 'Those of "cpu"' }).click();
  await expect(app.nodes).toHaveCount(1);
  expect((await app.project()).tasks[0].time["Cortex-A72"]).toBe(70);
});

test("typed speeds and a typed time mean what they say", async ({ app, page }) => {
  await app.openText("plan.csv", PLAN);
  await app.type("Speeds", "1,2");
  expect((await app.project()).processors.map(({ speed }) => speed ?? 1)).toEqual([1, 2]);
  await app.tab("Processors and times");
  await app.type(page.locator("input[name=time-1-0]"), "9");
  await select(app, "Runs on", "rk3399");
  expect(timesOf((await app.project()).tasks)).toEqual([4, 9]);
});

test("a failure rate is judged only against a limit that the user set", async ({ app, page }) => {
  await app.openText("plan.csv", PLAN);
  await expect(verdict(page, "target")).toContainText("at assumed fault rates");
  await select(app, "Runs on", "rk3399");
  await app.type("Period (ms)", "33");
  const hasNoLimit = async () => {
    await expect(page.locator("[data-no-limit]")).toContainText("no limit");
    await expect(verdict(page, "target")).toHaveCount(0);
    await expect(page.getByLabel("Failures per hour", { exact: true })).toHaveValue("");
  };
  await hasNoLimit();

  await select(app, "Named limit", "ASIL D");
  for (const platform of ["paper", "rk3399"]) await select(app, "Runs on", platform);
  await expect(page.getByLabel("Named limit")).toHaveValue("ASIL D");
  await app.tab("Processors and times");
  for (const cluster of ["A53", "A72"]) await app.type(`Faults (FIT) of Cortex-${cluster}`, "40");
  await expect(verdict(page, "target")).toHaveText("✓ meets 1e-8 an hour");
  await expect(app.card("Result")).toContainText("no safety case");
  await select(app, "Named limit", "");
  await hasNoLimit();
});

test("an energy budget is marked like a deadline, and is cleared from its notice", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.choose("frontier");
  await app.type("Energy budget (mJ)", "50");
  await expect(verdict(page, "budget")).toHaveText("✓ within 50 mJ");
  await app.type("Energy budget (mJ)", "1.28");
  await expect(verdict(page, "budget")).toHaveText(/^✕ misses 1.28 mJ by [\d.]+ mJ$/);
  await expect(verdict(page, "deadline")).not.toContainText("no schedule");
  await app.alert.getByRole("button", { name: "Clear the energy budget" }).click();
  await app.idle();
  await expect(verdict(page, "budget")).toHaveCount(0);
  expect((await app.project()).settings.energy_budget).toBeUndefined();
});

test("Advanced settings outlast Auto, and Compare's highlighted row is the schedule on screen", async ({ app, page }) => {
  await app.open(HEFT);
  await page.getByText("Advanced", { exact: true }).click();
  await page.getByLabel("No replicas").check();
  await app.choose("frontier");
  await expect(page.getByLabel("No replicas")).toBeChecked();
  await app.choose("auto");
  await select(app, "Frequencies", "max");
  await app.tab("Compare algorithms");
  await app.settled();
  const energy = await page.locator("[data-metric=energy]").textContent();
  await expect(app.card("Algorithms at this target").locator("tr[aria-current]")).toContainText(energy);
});

test("the experiment shows and saves only the results of the settings on screen", async ({ app, page }) => {
  await app.tab("Experiment");
  await select(app, "Graph", "layered");
  for (const [field, text] of [["Processors", "3"], ["Instances", "2"], ["Seed", "41"]]) await app.type(field, text);
  await app.button("Run the experiment").click();
  await expect(page.locator("[data-experiment=complete]")).toBeVisible();
  const [header, first] = String(await app.download("Save as CSV")).trim().split(/\r?\n/);
  expect([header, first]).toEqual([expect.stringMatching(/,size,processors,seed$/), expect.stringMatching(/,50,3,41$/)]);
  await app.type("Seed", "42");
  await expect(app.button("Save as CSV")).toHaveCount(0);
  await expect(page.getByRole("table", { name: "Average savings" })).toHaveCount(0);
  await app.type("Seed", "41");
  await expect(app.button("Save as CSV")).toBeVisible();
});

test("version 3 storage opens whole, and scripts can say whose times hold", async ({ app, page }) => {
  const [file, stored] = [fixture("v3/project.json"), (name) => readFileSync(fixture(`v3/${name}`), "utf8").trim()];
  await page.evaluate((entry) => localStorage.setItem("dagwatt.project.old", entry), stored("storage-entry.json"));
  await app.menu("Open", "Recent projects");
  await page.getByRole("button", { name: /^Every field of version 3/ }).click();
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", file, "--json")));
  expect(await app.project()).toEqual(JSON.parse(stored("project.json")));
  const schedule = (options) => page.evaluate((args) => window.dagwatt.schedule(...args), [JSON.parse(stored("project.json")), options]);
  await expect(schedule({ platform: "juno-r0" })).rejects.toThrow('times_from as one of "dsp", "cpu"');
  expect(await schedule({ platform: "juno-r0", times_from: "cpu" })).toEqual(cli("schedule", file, "--platform", "juno-r0", "--times-from", "cpu", "--json"));
});
