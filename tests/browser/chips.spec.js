import { mkdirSync, readFileSync } from "node:fs";
import { sysfs } from "../board/sysfs.js";
import { App, HEFT, cli, expect, figuresOf, fixture, test } from "./harness.js";

const LISTING = fixture("boards/rk3399-microwatts.txt");
const runsOn = (page) => page.getByLabel("Runs on");
const verdict = (page, of) => page.locator(`[data-verdict=${of}]`);
const result = async (app) => JSON.parse(await app.download("Export", "Schedule as JSON"));

test("a pasted listing becomes a schedule, and then a script that sets its clocks", async ({ app, page }, { outputDir }) => {
  await app.open(HEFT);
  await app.button("Your board…").click();
  const [dialog, listing] = [page.getByRole("dialog"), readFileSync(LISTING, "utf8")];
  const command = await dialog.locator("code").textContent();
  expect(command).toContain("grep -r . /sys/kernel/debug/energy_model/");
  const cut = listing.replace(/.*cpu4\/ps:408000\/power.*\n/, "");
  await dialog.getByRole("textbox").fill(cut);
  await app.button("Run on this board").click();
  await expect(dialog.getByRole("alert")).toContainText("its power is missing");
  await expect(dialog.getByRole("textbox")).toHaveValue(cut);
  await dialog.getByRole("textbox").fill(`rock@rock4:~$ ${command}\n${listing}rock@rock4:~$ `.replaceAll("\n", "\r\n"));
  await app.button("Run on this board").click();
  await expect(page.locator("[data-platform-notes]")).toContainText(/taken to be in ms.*shortest is now the time on policy4 at 1800 MHz.*gpu/);
  await expect(app.nodes).toHaveCount(10);

  await app.type("Failures per hour", "1e-7");
  await expect(app.alert).toContainText("both a period and a unit of time");
  await page.keyboard.press("Escape");
  await app.type("Period (ms)", "200");
  await page.getByLabel("Named limit").selectOption("ASIL D");
  await app.type("Battery", "3000 mAh at 3.7 V");
  const expected = cli("schedule", HEFT, "--platform", LISTING, "--period", "200", "--failures-per-hour", "1e-8", "--json");
  expect(await app.figures()).toEqual(figuresOf(expected));
  await expect(verdict(page, "target")).toHaveText("✓ meets 1e-8 an hour, at assumed fault rates");
  await expect(verdict(page, "deadline")).toHaveText("✓ within the period of 200 ms");
  await expect(page.locator("[data-safety-note]")).toContainText("no safety case");
  await expect(page.locator("[data-average-power]")).toHaveText(/ mW average, battery [\d.]+ h/);
  await expect(page.locator("[data-clock=policy4]")).toHaveText(`${expected.clocks.policy4} MHz`);
  await expect(page.locator("[data-period]")).toHaveText("period 200 ms");

  mkdirSync(outputDir, { recursive: true });
  const board = sysfs(outputDir, await app.download("Export", "cpufreq"), [{ cpus: [0, 1, 2, 3] }, { cpus: [4, 5] }]);
  expect(board.run("set").status).toBe(0);
  expect(board.state()).toEqual(Object.values(expected.clocks).map((mhz) => ["userspace", String(1000 * mhz)]));
  const replay = JSON.parse(await app.download("Export", "rt-app"));
  expect(Object.keys(replay.tasks)).toEqual([...new Set(expected.slots.map((slot) => slot.processor))].sort());
});

test("the platform changes under the workflow, is undone, and is kept for the next import", async ({ app, page }) => {
  const before = await app.project();
  await runsOn(page).selectOption("exynos5422");
  await expect(page.locator("[data-caveat]")).toContainText("half the power");
  await page.getByText("Source of the figures").click();
  await expect(page.getByText("exynos5422-cpus.dtsi")).toBeVisible();
  expect(await app.project()).toMatchObject({ version: 3, edges: before.edges, settings: before.settings });
  await expect(page).toHaveURL(/#v3\./);
  await app.button("Undo").click();
  expect(await app.project()).toEqual(before);
  await expect(page).toHaveURL(/#v2\./);

  await runsOn(page).selectOption("identical");
  await app.button('Those of "Big core"').click();
  await app.type("How many", "3");
  expect((await app.project()).processors.map(({ id }) => id)).toEqual(["Core 1", "Core 2", "Core 3"]);
  await app.openText("plan.csv", "task,time (s),predecessors\nA,2,\nB,3,A\n");
  await app.open(LISTING);
  expect(await app.project()).toMatchObject({ units: { time: "s" }, tasks: [{ time: 2 }, { time: 3 }] });
  await app.open(fixture("formats/diamond.dot"));
  await expect(runsOn(page).locator(":checked")).toHaveText("Your board");
});

test("on a chip the import's report drops its old processors, and limits may name their units", async ({ app, page }) => {
  await app.openText("radar.csv", "task,time (us),predecessors\nSample,350,\nFFT,1400,Sample\n");
  const [notes, speeds] = [page.getByLabel("Notes on the import"), page.getByLabel("Speeds", { exact: true })];
  await expect(notes).toContainText("8 processors");
  await runsOn(page).selectOption("rk3399");
  await expect(notes).not.toContainText(/processors|fault rates/);
  await expect(speeds).toHaveCount(0);
  await app.type("Period (µs)", "50 Hz");
  await app.type("Deadline (µs)", "8 ms");
  expect(await app.project()).toMatchObject({ period: 20000, settings: { deadline: 8000 } });
  await app.tab("Compare algorithms");
  await expect(page.getByRole("heading", { name: /: makespan/ })).toHaveText([/^Frontier/, /^EAFTS/]);
  for (let edits = 0; edits < 3; edits++) await app.button("Undo").click();
  await expect(notes).toContainText("8 processors");
  await expect(speeds).toBeVisible();
});

test("a period typed in a file's minutes follows its times onto the chip that was on screen", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.openText("batch.csv", "task,time (min),predecessors\nFetch,2,\nEncode,1.5,Fetch\n");
  await app.type("Period (min)", "5");
  await page.getByRole("checkbox", { name: "platform that was on screen" }).click();
  await expect(page.getByLabel("Notes on the import")).toContainText("multiplied by 60");
  expect(await app.project()).toMatchObject({ period: 300, tasks: [{ time: 120 }, { time: 90 }] });
});

test("clusters and levels are edited in their tables, and a bad value changes nothing", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.tab("Processors and times");
  await app.type("Faults (FIT) of Cortex-A53", "100");
  await expect(verdict(page, "target")).toContainText("assumed");
  await app.type("Faults (FIT) of Cortex-A72", "100");
  await expect(verdict(page, "target")).toHaveText("✓ meets 1e-6 an hour");
  await expect(runsOn(page)).toHaveValue("rk3399");

  const plot = app.card("Cortex-A72: power against frequency");
  await expect(plot.locator("[data-point]")).toHaveCount(8);
  await app.type("MHz of level 1", "600");
  await expect(app.alert).toContainText("600 MHz is listed twice");
  await page.keyboard.press("Escape");
  await app.button("Add level").click();
  await app.type("Power of level 1", "1");
  await expect(plot.locator("[data-point]")).toHaveCount(9);
  await app.button("Add a core to Cortex-A72").click();
  await page.getByLabel("Shared clock of Cortex-A72").uncheck();
  await app.type("Name of cluster 2", "<b>big</b>");
  await expect(runsOn(page).locator(":checked")).toHaveText("Rockchip RK3399, edited");
  await expect(page.locator('[data-clock="<b>big</b>"]')).toBeVisible();
  const { clusters, processors } = await app.project();
  expect([clusters[1].levels[0], clusters[1].shared_clock, processors.length]).toEqual([{ mhz: 326, volts: 0.8, power: 1 }, false, 7]);
  expect(clusters[0].fault_rate * 3.6e6).toBeCloseTo(1e-7, 15);
});

test("every view works on a chip, in its units", async ({ app, page }) => {
  test.slow();
  await app.lesson("What a tighter safety limit costs");
  await expect(page.locator("[data-metric=energy]")).toHaveText("7.239 mJ");
  await app.settled();
  // On levels the curve only ever goes along or up.
  const corners = (await page.locator("[data-series=frontier] > path").first().getAttribute("d")).split(/[ML]/).slice(1).map((corner) => corner.split(" "));
  expect(corners.length).toBeGreaterThan(20);
  expect(corners.slice(1).filter(([x, y], index) => x !== corners[index][0] && y !== corners[index][1])).toEqual([]);
  await page.getByRole("slider", { name: "Reliability target" }).press("End");
  await app.idle();
  expect((await result(app)).failures_per_hour).toBeLessThan(1e-9);

  await app.tab("Compare algorithms");
  await app.settled();
  await expect(page.getByRole("columnheader")).toContainText(["Makespan (ms)", "Energy (mJ)", "Failures per hour"]);
  await app.tab("Faults");
  await app.button("Run 100,000 times").click();
  await expect(page.locator("[data-observed]")).toContainText("assumed faults");
  await app.choose("eafts");
  await app.tab("Step through");
  await page.getByRole("slider", { name: "Step" }).press("End");
  await expect(page.locator("[data-step]")).toContainText(/takes the clock of Cortex-A\d\d down to \d+ MHz: energy goes from [\d.]+ mJ/);
});

test("version 2 files, links and storage open whole, and scripts get the same result", async ({ app, page, site, context }) => {
  const [file, stored] = [fixture("v2/project.json"), (name) => readFileSync(fixture(`v2/${name}`), "utf8").trim()];
  const expected = cli("schedule", file, "--json");
  await page.evaluate((entry) => localStorage.setItem("dagwatt.project.old", entry), stored("storage-entry.json"));
  await app.menu("Open", "Recent projects");
  await page.getByRole("button", { name: /^Every field of version 2/ }).click();
  const linked = await new App(await context.newPage()).visit(`${site}#${stored("project.link")}`);
  for (const each of [app, linked]) {
    expect(await each.figures()).toEqual(figuresOf(expected));
    expect(await each.project()).toEqual(JSON.parse(stored("project.json")));
  }
  const schedule = (project, options) => page.evaluate((args) => window.dagwatt.schedule(...args), [JSON.parse(readFileSync(project, "utf8")), options]);
  expect(await schedule(file)).toEqual(expected);
  const flags = ["--platform", "juno-r0", "--period", "150", "--failures-per-hour", "1e-5"];
  expect(await schedule(HEFT, { platform: "juno-r0", period: 150, failures_per_hour: 1e-5 })).toEqual(cli("schedule", HEFT, ...flags, "--json"));
});
