import { App, HEFT, cli, expect, figuresOf, fixture, test } from "./harness.js";

// The HEFT example's shortest schedule takes 73, by CP-SAT.
const SHORTEST = 73;
const BY_HEFT = 80;

const verdict = (page, of) => page.locator(`[data-verdict=${of}]`);
const expectMet = (page, of, met) => expect(verdict(page, of)).toHaveAttribute("data-met", String(met));
const deadlineField = (page) => page.locator("input[name=deadline]");
const goal = (page, name) => page.getByRole("radio", { name });
const targetField = (page) => page.locator("input[name=reliability]");

async function openExample(app) {
  await app.open(HEFT);
  await app.target("0.5");
}

test("the deadline is always in view, outlasts each algorithm, and judges it", async ({ app, page }) => {
  await openExample(app);
  await expect(deadlineField(page)).toBeInViewport();
  await expect(verdict(page, "deadline")).toHaveCount(0);
  await app.type(deadlineField(page), "95");
  const seen = new Set();
  for (const algorithm of await page.locator("select[name=algorithm] option").evaluateAll((all) => all.map((option) => option.value))) {
    await app.choose(algorithm);
    const expected = cli("schedule", HEFT, "--algorithm", algorithm, "--reliability", "0.5", "--deadline", "95", "--json");
    const isInTime = expected.makespan <= 95;
    expect(await app.figures()).toEqual(figuresOf(expected));
    await expect(deadlineField(page)).toHaveValue("95");
    await expectMet(page, "deadline", isInTime);
    await expectMet(page, "target", true);
    await expect(app.alert).toHaveCount(isInTime ? 0 : 1);
    seen.add(isInTime);
  }
  expect(seen.size).toBe(2);
});

test("a missed deadline is one click from a schedule that meets it, and travels in the link", async ({ app, page, context }) => {
  await openExample(app);
  await app.choose("heft");
  await app.type(deadlineField(page), "75");
  await expect(verdict(page, "deadline")).toHaveText(`✕ misses 75 by ${BY_HEFT - 75}`);
  await expect(page.locator("[data-gap]")).toHaveCount(0);
  await app.button("Use Frontier").click();
  const figures = await app.figures();
  expect(figures.makespan).toBeLessThanOrEqual(75);
  await expectMet(page, "deadline", true);
  await expect(async () => {
    const other = await new App(await context.newPage()).visit(page.url());
    expect(await other.figures()).toEqual(figures);
    await expectMet(other.page, "deadline", true);
  }).toPass();
});

test("Compare judges each algorithm by the deadline, and picking one keeps it", async ({ app, page }) => {
  await openExample(app);
  await app.type(deadlineField(page), "79");
  await app.tab("Compare algorithms");
  await app.settled();
  const cells = (name) => page.getByRole("row").filter({ has: app.button(name) }).getByRole("cell");
  await expect(page.getByRole("columnheader").nth(2)).toHaveText("Meets deadline");
  await expect(cells("Frontier").nth(2)).toHaveText("yes");
  await expect(cells("HEFT").nth(2)).toHaveText("no");
  await app.button("HEFT").click();
  expect((await app.figures()).makespan).toBe(BY_HEFT);
  await expect(deadlineField(page)).toHaveValue("79");
  await expectMet(page, "deadline", false);
  await expect(app.card(/^HEFT: makespan/)).toContainText("misses the deadline");
});

test("a point of the front keeps the deadline, and is judged by it", async ({ app, page }) => {
  await openExample(app);
  await app.type(deadlineField(page), "74");
  await app.tab("Cost of speed");
  await expect.poll(() => page.locator("[data-point=frontier]").count()).toBeGreaterThan(3);
  await app.settled();
  await page.mouse.click(...(await app.point(page.locator("[data-point=frontier]").nth(2))));
  await expect(page.getByLabel("Energy budget")).not.toHaveValue("");
  expect((await app.figures()).makespan).toBeGreaterThan(74);
  await expect(deadlineField(page)).toHaveValue("74");
  await expectMet(page, "deadline", false);
  await expect(app.alert).toContainText("on an energy budget of");
  await goal(page, "Least energy").check();
  await expectMet(page, "deadline", true);
});

test("optimal, near it, and impossible are each said when they are true", async ({ app, page }) => {
  await openExample(app);
  await app.choose("heft");
  await expect(page.locator("[data-gap]")).toHaveText(/^at most [\d.]+% from optimal$/);
  await goal(page, "Fastest").check();
  await expect(page.locator("[data-makespan-gap]")).toHaveText("optimal");
  expect((await app.figures()).makespan).toBeCloseTo(SHORTEST, 6);
  await goal(page, "Least energy").check();
  await expect(page.locator("[data-gap]")).toHaveText("optimal");
  await app.type(deadlineField(page), String(SHORTEST - 0.5));
  await expect(verdict(page, "deadline")).toHaveText("✕ no schedule can do this");
  await expectMet(page, "deadline", false);
  await app.type(deadlineField(page), String(SHORTEST));
  await expectMet(page, "deadline", true);
});

test("a target that is missed, or out of reach, is never green", async ({ app, page }) => {
  await openExample(app);
  await app.choose("mert");
  await app.target("0.999");
  await expectMet(page, "target", false);
  await app.choose("eafts");
  await app.type(deadlineField(page), "1000");
  await expectMet(page, "target", true);
  await app.target("1 − 1e-12");
  await expect(verdict(page, "target")).toHaveText("✕ no schedule can do this");
  await expect(page.locator("[data-met=true]")).toHaveCount(0);
});

test("1e-7 is offered as a failure probability, and the field reads what it then shows", async ({ app, page }) => {
  await app.openText("many.json", JSON.stringify(cli("generate", "gauss", "--size", "3", "--processors", "12")));
  await app.target("1e-7");
  await expect(app.alert).toContainText("Did you mean a failure probability of 1e-7?");
  await expect(verdict(page, "target")).not.toHaveClass("good");
  await app.button("Use it as the failure probability").click();
  expect(1 - (await app.figures()).reliability).toBeLessThan(1.0001e-7);
  await expect(targetField(page)).toHaveValue("1 − 1e-7");
  await expect(verdict(page, "target")).toHaveClass("good");
  await expect(app.alert).toHaveCount(0);

  const printed = await page.locator(".regimes .replica b").textContent();
  expect(printed).toMatch(/^1 − /);
  for (const text of ["1 − 9e-13", printed]) {
    await app.target(text);
    await expect(targetField(page)).toHaveValue(text);
    await expectMet(page, "target", true);
  }
  await expect(verdict(page, "target")).toHaveText(`✓ meets ${printed}`);
});

test("a much shorter schedule that costs little is one click away", async ({ app, page }) => {
  await app.openText("wide.json", JSON.stringify(cli("generate", "fork-join", "--size", "20", "--processors", "4")));
  await app.target("0.5");
  const before = await app.figures();
  const hint = await page.locator("[data-offer=shortcut] p").textContent();
  const [speedUp, extra] = hint.match(/[\d.]+(?=[×%])/g).map(Number);
  await app.button("Show me").click();
  await expect(goal(page, "Fastest")).toBeChecked();
  const after = await app.figures();
  expect(after.makespan * speedUp).toBeLessThanOrEqual(before.makespan);
  expect(after.energy).toBeLessThanOrEqual(before.energy * (1 + extra / 100));
  await expect(page.locator("[data-offer=shortcut]")).toHaveCount(0);
});

test("a long search shows its best so far while the page is still busy", async ({ app, page }) => {
  await app.open(fixture("fft5-m32.json"));
  const before = await app.figures();
  await page.evaluate(() => {
    const main = document.querySelector("main");
    window.previews = [];
    const note = () => {
      const makespan = Number(main.querySelector("[data-metric=makespan]").dataset.value);
      if (main.querySelector("[data-preview]")) window.previews.push({ makespan, busy: main.ariaBusy });
    };
    new MutationObserver(note).observe(main, { subtree: true, childList: true, attributes: true });
  });
  await goal(page, "Fastest").check();
  await expect(page.locator("[data-makespan-gap]")).toBeVisible({ timeout: 60_000 });
  const [previews, after] = [await page.evaluate(() => window.previews), await app.figures()];
  expect(previews[0].makespan).toBeLessThan(before.makespan);
  expect(previews.every(({ makespan, busy }) => busy === "true" && makespan >= after.makespan * (1 - 1e-9))).toBe(true);
  await expect(page.locator("[data-preview]")).toHaveCount(0);
});
