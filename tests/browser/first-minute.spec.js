import { ALL_VIEWS, expect, test } from "./harness.js";
import { spoiltLabels } from "./looks.js";

const SYMBOLS = /[ηℓαθ]/;
const RAW_NAMES = /\b[A-Za-z]_(single|all|ee|min|best)\b|algorithm eafts/;
const TARGET_LINE = ".plot [data-target]";
const shownText = (page) => page.locator("body").innerText();

test("the page says what it is for, and keeps the paper's symbols under Advanced", async ({ app, page }) => {
  await expect(page.getByRole("banner").getByText("Schedule a task graph for low energy")).toBeInViewport();
  await app.settled();
  expect(await shownText(page)).not.toMatch(SYMBOLS);
  await expect(page.locator("select[name=frequency]")).toBeHidden();

  await page.getByText("Advanced", { exact: true }).click();
  await app.type("Tasks for time, ℓ", "0");
  await app.choose("ods");
  await expect(page.getByLabel("Weight on risk, θ")).toBeVisible();
  await app.type(page.locator("input[name=eta]"), "0.99");
  await page.locator("select[name=frequency]").selectOption("max");
  await app.idle();
  await page.reload();
  await expect(page.locator("select[name=frequency]"), "a setting in force is not hidden").toBeVisible();
});

test("no tab, message or lesson shows a raw name", async ({ app, page }) => {
  const check = async (where) => {
    await app.settled();
    expect(await shownText(page), where).not.toMatch(RAW_NAMES);
  };
  await app.choose("mert");
  for (const target of ["0.99999999999999", "0.9999"]) {
    await app.target(target);
    await expect(app.alert).toBeVisible();
    await check(target);
  }
  await app.target("0.9");
  for (const tab of ALL_VIEWS) {
    await app.tab(tab);
    await check(tab);
  }
  for (const lesson of ["Why slower", "When replicas"]) {
    await app.lesson(lesson);
    await check(lesson);
  }
  await app.button("Help").click();
  await check("help");
});

test("the first example has units, and Auto says whose method it is", async ({ app, page }) => {
  await expect(page.locator("[data-metric]")).toHaveText([/^[\d.]+ ms$/, /^[\d.]+ mJ$/, /^0\.998/]);
  const chosen = page.locator("select[name=algorithm] option:checked");
  await expect(chosen).toHaveText("Auto: the paper's method");
  await expect(page.locator(".picker")).toContainText("Tekawade and Banerjee");
  await app.type(page.locator("input[name=deadline]"), "90");
  await expect(chosen).toHaveText("Auto: Frontier");
  for (const view of ALL_VIEWS) {
    await app.tab(view);
    const text = (await shownText(page)).replace("the paper's method", "");
    if (/the paper/i.test(text)) expect(await page.getByRole("tabpanel").innerText(), view).toContain("Tekawade and Banerjee");
  }
});

test("where Frontier is clearly better, the page says by how much, and one click takes it", async ({ app, page }) => {
  await app.target("0.99947");
  const before = await app.figures();
  const [, percent] = (await page.locator("[data-offer=frontier] p").textContent()).match(/^Frontier does this on (\d+)% less energy, and sooner\.$/);
  await app.button("Show me").click();
  const after = await app.figures();
  expect(Math.floor(100 * (1 - after.energy / before.energy))).toBe(Number(percent));
  expect(after.makespan).toBeLessThan(before.makespan);
  expect(after.reliability).toBeGreaterThan(0.99947 - 1e-9);
});

test("Show me never lands on a schedule that Frontier beats on both counts", async ({ app, page }) => {
  const kinds = new Set();
  for (const [algorithm, target] of [["auto", "0.9"], ["auto", "0.99"], ["auto", "0.998"], ["auto", "0.9999"], ["eafts", "0.995"], ["frontier", "0.9999"]]) {
    await app.menu("Examples", "Drone flight");
    await app.choose(algorithm);
    await app.target(target);
    kinds.add(await page.locator("[data-offer]").getAttribute("data-offer"));
    await app.button("Show me").click();
    const [shown, project] = [await app.figures(), await app.project()];
    for (const goal of [{}, { energy_budget: shown.energy * 0.999 }]) {
      const { reliability, recovery } = project.settings;
      const rival = await page.evaluate(([project, options]) => window.dagwatt.schedule(project, options), [
        { ...project, settings: {} },
        { algorithm: "frontier", reliability, recovery, ...goal },
      ]);
      const isBeaten = rival.energy < shown.energy * 0.9999 && rival.makespan < shown.makespan * 0.9999;
      expect(isBeaten, `from ${algorithm} at ${target}`).toBe(false);
    }
  }
  expect(kinds.size).toBeGreaterThan(2);
});

test("the price of more safety is what it then costs", async ({ app, page }) => {
  await app.choose("frontier");
  await app.type(page.locator("input[name=deadline]"), "200");
  const before = await app.figures();
  const [, percent] = (await page.locator("[data-offer=next-nine] p").textContent()).match(/10× safer takes (\d+)% more energy/);
  await app.button("Show me").click();
  const after = await app.figures();
  expect(Math.round(100 * (after.energy / before.energy - 1))).toBe(Number(percent));
  expect((1 - after.reliability) / (1 - before.reliability)).toBeCloseTo(0.1, 2);
});

test("the slider is grey only where no schedule reaches, and it and the curve stretch to a typed target", async ({ app, page }) => {
  const [slider, grey] = [page.getByRole("slider"), page.locator(".slider.limited, .regimes .beyond")];
  await slider.fill("200");
  await app.idle();
  await expect(page.locator("[data-verdict=target]")).toHaveAttribute("data-met", "true");
  await expect(grey).toHaveCount(0);

  await app.target("1 − 1e-7");
  await app.settled();
  const right = (selector) => page.locator(selector).evaluateAll((all) => Math.max(...all.map((mark) => mark.getBBox().x + mark.getBBox().width / 2)));
  const targetLine = await right(TARGET_LINE);
  for (const id of ["eafts", "frontier"]) expect(await right(`[data-point=${id}]`), id).toBeCloseTo(targetLine, 0);
  await slider.press("ArrowLeft");
  await app.idle();
  expect(1 - (await app.figures()).reliability, "one step back stays near the typed target").toBeLessThan(1.2e-7);

  // All four copies of every task reach 1 − 2.8e-11.
  await app.target("1 − 1e-13");
  await expect(grey).toHaveCount(2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 } });

  test("the answer comes before the controls, and each list of tabs takes one row of whole names", async ({ app, page }) => {
    await app.settled();
    const controls = await page.locator("main :is(input, select):visible").evaluateAll((all) => Math.min(...all.map((control) => control.getBoundingClientRect().top)));
    for (const answer of [app.card("Result"), app.card("Gantt chart")]) {
      await expect(answer).toBeInViewport({ ratio: 1 });
      expect((await answer.boundingBox()).y).toBeLessThan(controls);
    }
    await expect(page.getByRole("slider")).toBeInViewport();

    for (const view of ["Schedule", "Task graph", "Experiment", "Lessons"]) {
      await app.tab(view);
      for (const list of await page.getByRole("tablist").all()) {
        const tabs = list.getByRole("tab");
        expect(new Set(await tabs.evaluateAll((all) => all.map((tab) => tab.offsetTop))).size).toBe(1);
        expect(await tabs.evaluateAll((all) => all.filter((tab) => tab.scrollWidth > tab.clientWidth).length)).toBe(0);
        await expect(tabs.last()).toBeInViewport({ ratio: 0.98 });
      }
    }
  });

  test("no panel's title is broken in the middle of a word", async ({ app, page }) => {
    const brokenWords = (titles) =>
      titles.flatMap((title) =>
        [...title.textContent.matchAll(/\w+/g)].flatMap(({ 0: word, index }) => {
          const range = new Range();
          range.setStart(title.firstChild, index);
          range.setEnd(title.firstChild, index + word.length);
          return range.getClientRects().length > 1 ? [word] : [];
        }),
      );
    await app.menu("Examples", "Camera pipeline");
    for (const tab of ALL_VIEWS) {
      await app.tab(tab);
      expect(await page.locator(".card-head h2").evaluateAll(brokenWords), tab).toEqual([]);
    }
  });

  test("no label is crossed or cut", async ({ app, page }) => {
    for (const [example, targets] of [["Drone flight", ["0.998", "0.9996", "0.99999"]], ["HEFT example", ["0.95"]], ["Camera pipeline", []]]) {
      await app.menu("Examples", example);
      for (const target of [null, ...targets]) {
        if (target) await app.target(target);
        await app.settled();
        await expect(page.locator(".canvas > svg")).toHaveCount(3);
        for (const svg of await page.locator(".canvas > svg").all()) expect.soft(await spoiltLabels(svg), `${example} at ${target}`).toEqual([]);
      }
    }
  });
});
