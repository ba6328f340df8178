// Backups that run only after a fault.

import { App, expect, test } from "./harness.js";

const choice = (page, name) => page.getByRole("radio", { name });
const number = async (page, hook) => Number(await page.locator(`[${hook}]`).getAttribute(hook));

test("the offer leads to backups, and failing a copy wakes its backup", async ({ app, page }) => {
  const [offer, backups, story] = ["[data-offer=backups]", "[data-backup]", "[data-story]"].map((selector) => page.locator(selector));
  await app.target("0.9999");
  // Frontier's own gain on EAFTS is offered first.
  await page.locator("[data-offer=frontier]").getByRole("button").click();
  const replicas = await app.figures();
  await expect(choice(page, "Replicas that always run")).toBeChecked();
  await expect(backups).toHaveCount(0);
  const promised = Number((await offer.textContent()).match(/(\d+)% less energy/)[1]);
  await offer.getByRole("button", { name: "Show me" }).click();

  await expect(choice(page, "Backups that run after a fault")).toBeChecked();
  const standby = await app.figures();
  expect(Math.floor(100 * (1 - standby.energy / replicas.energy))).toBe(promised);
  expect(standby.reliability).toBeGreaterThanOrEqual(0.9999 - 1e-12);
  expect(await number(page, "data-worst-energy")).toBeGreaterThan(1.9 * standby.energy);
  await expect(page.locator("[data-recovery-note]")).toContainText(/noticed by the end of its copy.*dead core/);
  await expect(backups.first()).toHaveAttribute("fill", "#ffffff");
  await expect(offer).toHaveCount(0);

  await app.tab("Faults");
  await app.button("Repair all").click();
  const [first, backup] = [0, 1].map((copy) => page.locator("[data-task=Obstacles]").nth(copy));
  await expect(backup).toHaveAttribute("data-fate", "sleeps");
  await backup.click();
  await expect(story).toContainText("does not run, so it cannot fail");
  await first.click();
  await expect(first).toHaveAttribute("data-fate", "fails");
  await expect(backup).toHaveAttribute("data-fate", "saves");
  await expect(story).toContainText("a backup wakes and saves Obstacles");

  await app.type("Exaggerate fault rates by (1 is real)", "1");
  await app.button("Run 100,000 times").click();
  expect(await number(page, "data-expected-energy")).toBeCloseTo(standby.energy, 9);
  // Its standard error is about 0.012.
  expect(Math.abs((await number(page, "data-mean-energy")) - standby.energy)).toBeLessThan(0.1);

  await page.reload();
  expect(await app.figures()).toEqual(standby);
});

test("the curve has both kinds, and the power strip leaves backups out", async ({ app, page }) => {
  const rise = async (line) => (await page.locator(`${line} > path`).first().boundingBox()).height;
  await expect(page.locator("[data-standby-series]")).toBeVisible();
  await app.settled();
  expect(await rise("[data-standby-series]")).toBeLessThan((await rise("[data-series=frontier]")) / 10);

  const processor = { id: "P", static_power: 1, capacitance: 1, exponent: 3, fault_rate: 1e-3, fault_sensitivity: 0, min_frequency: 1 };
  await app.openText("one.json", JSON.stringify({ format: "dagwatt", version: 1, processors: [processor], tasks: [{ id: "A", time: 10 }], edges: [] }));
  await app.target("0.9995");
  await expect(app.alert).toContainText("allow backups");
  await choice(page, "Backups that run after a fault").check();
  expect((await app.figures()).energy).toBeCloseTo(20 + 20 * (1 - Math.exp(-0.01)), 9);
  const [, , steps] = (await page.locator("[data-power]").getAttribute("d")).split("H");
  const backup = Number(await page.locator("[data-backup]").getAttribute("x"));
  expect(Math.abs(parseFloat(steps) - backup)).toBeLessThan(2);
});

test("a backup is added by hand, moved, and kept in the link", async ({ app, page, context }) => {
  const [copies, status] = [page.locator(".arranging [data-task=Gyro]"), page.locator(".lanes-status")];
  await app.tab("Try it yourself");
  await copies.click();
  await app.button("Add a backup").click();
  await expect(status).toContainText("Backups that run after a fault");
  await page.locator("select[name=start]").selectOption("heft");
  await app.idle();
  await choice(page, "Backups that run after a fault").check();
  const before = await app.figures();

  await copies.click();
  await app.button("Add a backup").click();
  await expect(copies).toHaveCount(2);
  await expect(status).toContainText("A backup, which runs with probability");
  const after = await app.figures();
  expect(after.reliability).toBeGreaterThan(before.reliability);
  expect(after.energy).toBeGreaterThan(before.energy);
  expect(after.energy).toBeLessThan(before.energy + 0.01);

  const lane = await page.locator("[data-backup]").getAttribute("data-processor");
  await app.button(lane === "Safety core" ? "Move to the processor above" : "Move to the processor below").click();
  await expect(page.locator("[data-backup]")).not.toHaveAttribute("data-processor", lane);
  const moved = await app.figures();
  const other = await new App(await context.newPage()).visit(page.url());
  expect(await other.figures()).toEqual(moved);
  await expect(other.page.locator("[data-backup]")).toHaveCount(1);
});

test("the lesson's deadline turns backups into replicas", async ({ app, page }) => {
  await app.lesson("When backups turn");
  await expect(page.locator("[data-backup]")).toHaveCount(8);
  await app.type(page.locator("input[name=deadline]"), "14");
  await expect(page.locator("[data-backup]")).toHaveCount(3);
  await expect(app.card("Result")).toContainText("6 replicas, 3 backups");
});
