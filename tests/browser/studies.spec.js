import { HEFT, cli, expect, figuresOf, test } from "./harness.js";

test("Compare sorts, and opens rows and candidates", async ({ app, page }) => {
  await app.open(HEFT);
  await app.tab("Compare algorithms");
  const rows = page.getByRole("group", { name: "Comparison" }).locator("tbody tr");
  await expect(rows.locator("td:first-child")).toHaveText(["MERT", "EAFTS", "Frontier", "HEFT"]);
  await page.getByRole("checkbox", { name: "PEFT" }).check();
  await expect(rows.last()).toContainText(/PEFT(yes|no)85/);
  await app.button("All").click();
  await expect(rows).toHaveCount(18);
  await app.button("Makespan").click();
  const makespans = (await rows.locator("td:nth-child(3)").allTextContents()).map(Number);
  expect(makespans).toEqual([...makespans].sort((a, b) => a - b));
  await app.button("MaxRe").click();
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", HEFT, "--algorithm", "maxre", "--json")));
  await page.locator("select[name=second]").selectOption("heft");
  await expect(app.card("HEFT: makespan 80")).toBeVisible();
  await expect(app.card("MaxRe: makespan")).toBeVisible();

  await expect(page.locator("[data-level='energy to beat']")).toHaveCount(1);
  await app.card("Energy against makespan").getByRole("application").press("ArrowRight");
  await expect(page.getByRole("tooltip")).toContainText("MERT with ℓ = 0, α = 0");
  await page.keyboard.press("Enter");
  expect(await app.figures()).toEqual(figuresOf(cli("schedule", HEFT, "--algorithm", "mert", "--ell", "0", "--alpha", "0", "--json")));
});

test("curves are toggled, read out, and drawn against η", async ({ app, page }) => {
  await app.tab("Cost of reliability");
  await page.getByRole("checkbox", { name: "EAFTS" }).uncheck();
  await page.getByRole("checkbox", { name: "MaxRe" }).check();
  await expect(page.locator("[data-series=maxre], [data-makespan-series=maxre]")).toHaveCount(2);
  await expect(page.locator("[data-series=eafts]")).toHaveCount(0);
  await app.settled();
  await page.mouse.move(...(await app.point(page.locator("[data-series=maxre] [data-point]").last())));
  await expect(page.getByRole("tooltip")).toContainText("MaxRe at 0.9999");
  await page.locator("select[name=axis]").selectOption("eta");
  await expect(app.card("Energy against reliability")).toContainText("Reliability ratio η");
  await expect(page.locator("[data-bound]")).toHaveCount(1);
});

test("a point of the front is picked, and a deadline dragged", async ({ app, page }) => {
  await app.target("0.99");
  await app.choose("frontier");
  const thrifty = await app.figures();
  await app.tab("Cost of speed");
  await expect.poll(() => page.locator("[data-point=frontier]").count()).toBeGreaterThan(4);
  await app.settled();
  await page.mouse.click(...(await app.point(page.locator("[data-point=frontier]").nth(3))));
  const picked = await app.figures();
  expect(picked.makespan).toBeLessThan(thrifty.makespan);
  expect(picked.energy).toBeLessThanOrEqual(Number(await page.getByLabel("Energy budget").inputValue()));

  const [x, y] = await app.point(page.locator("[data-deadline]"));
  await app.drag([x, y], [x - 200, y]);
  const [deadline, hurried] = [Number(await page.getByLabel("Deadline (ms)").inputValue()), await app.figures()];
  expect(deadline).toBeLessThan(picked.makespan * 0.9);
  expect(hurried.makespan).toBeLessThanOrEqual(deadline);
  expect(hurried.energy).toBeGreaterThan(picked.energy);
  await app.type("Deadline (ms)", "10");
  await expect(app.alert).toContainText("proved impossible");
});

test("a small experiment runs, and a large one is cancelled", async ({ app, page }) => {
  await app.tab("Experiment");
  await app.type("fft ρ: 2^ρ points", "3");
  await app.type("gauss ρ: matrix rows", "8");
  await app.type("Processors", "4");
  await app.type("Instances", "2");
  await app.button("Run the experiment").click();
  await expect(page.locator("[data-experiment=complete] .plot")).toHaveCount(6);
  await expect(app.card("Average savings")).toContainText(/ODS missed the target in \d+ of 76 runs, and MR stood in/);
  const rows = String(await app.download("Save as CSV")).split("\n");
  const expected = cli("experiment", "--graph", "fft", "--size", "3", "--processors", "4", "--instances", "2", "--json");
  expect(rows).toEqual(expect.arrayContaining(expected.map((row) => Object.values(row).map((value) => value ?? "").join(","))));

  // Large graphs make a long run. Many small instances would make a long wait before it starts.
  await app.type("fft ρ: 2^ρ points", "5");
  await app.type("gauss ρ: matrix rows", "20");
  await app.type("Processors", "32");
  await app.type("Instances", "12");
  await app.button("Run the experiment").click();
  await expect(page.locator("[data-experiment=running] .plot")).toHaveCount(6);
  await app.card("The experiment of").getByRole("button", { name: "Cancel" }).click();
  await expect(page.locator("[data-experiment=idle]")).toBeVisible();
  await expect(app.button("Resume")).toBeVisible();
});
