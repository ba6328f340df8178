import { ALL_VIEWS, expect, fixture, test } from "./harness.js";
import { overflowing } from "./looks.js";

test.use({ viewport: { width: 1280, height: 720 } });

test("Present has nothing to scroll on any tab", async ({ app, page }) => {
  await app.button("Present").click();
  const check = async (where) => {
    await app.settled();
    await expect.soft.poll(() => overflowing(page), { message: where, timeout: 3000 }).toEqual([]);
  };
  for (const tab of ALL_VIEWS) {
    await app.tab(tab);
    await check(tab);
  }
  for (const lesson of ["When replicas", "How MERT", "Why slower", "How far a heuristic", "tighter safety"]) {
    await app.lesson(lesson);
    await check(lesson);
  }
  await app.menu("Examples", "223 tasks");
  await check("223 tasks");
  await app.tab("Step through");
  for (const step of [0, 1]) {
    await expect(app.card(`Step ${step} of`)).toContainText(/and \d+ more/);
    await check(`step ${step} of 223 tasks`);
    await page.keyboard.press("PageDown");
  }
});

test("the widest tables of steps, on a chip, fit too", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.button("Present").click();
  await app.tab("Step through");
  for (const algorithm of ["mert", "eafts"]) {
    await app.choose(algorithm);
    await app.settled();
    await page.keyboard.press("Home");
    for (let step = 0; step < 9; step++) {
      await expect(app.card(`Step ${step} of`)).toBeVisible();
      expect(await overflowing(page), `${algorithm}, step ${step}`).toEqual([]);
      await page.keyboard.press("PageDown");
    }
  }
});

test("a file that has a report or a question ends the presentation, which would hide them", async ({ app }) => {
  for (const [file, card] of [["formats/diamond.dot", "Read Graphviz DOT"], ["formats/plans.xlsx", "How should"]]) {
    await app.button("Present").click();
    await app.open(fixture(file));
    await expect(app.card(card)).toBeVisible();
  }
});

test("a clicker steps through, wherever the focus is, and the buttons stay put", async ({ app, page }) => {
  await page.keyboard.press("p");
  await app.target("0.9999");
  await page.keyboard.press("PageDown");
  const title = page.locator(".study h2");
  await expect(title).toContainText("Step 0 of");
  const last = Number((await title.textContent()).match(/of (\d+)/)[1]);
  const places = () => Promise.all(["Previous step", "Play", "Next step"].map((name) => app.button(name).boundingBox()));
  const atFirst = await places();
  await page.getByRole("slider", { name: "Reliability target" }).focus();
  for (let step = 1; step <= last; step++) {
    await page.keyboard.press("PageDown");
    await expect(title).toContainText(`Step ${step} of`);
    await app.idle();
    expect(await places()).toEqual(atFirst);
    expect(await overflowing(page)).toEqual([]);
  }
  await page.keyboard.press("PageUp");
  await expect(title).toContainText(`Step ${last - 1} of`);
  await expect(page.locator("input[name=reliability]")).toHaveValue("0.9999");
});

test("the type is large, editing is hidden, and ? gives help", async ({ app, page }) => {
  await page.keyboard.press("p");
  await expect(app.button("Add task")).toBeHidden();
  await app.settled();
  const smallestType = (selector) =>
    page.locator(selector).evaluateAll((all) => {
      const holdsText = (element) => element.checkVisibility() && [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
      const stretch = (element) => element.ownerSVGElement?.getScreenCTM().a ?? 1;
      return Math.min(...all.filter(holdsText).map((element) => parseFloat(getComputedStyle(element).fontSize) * stretch(element)));
    });
  expect(await smallestType(".page :not(svg *)")).toBeGreaterThan(16);
  await expect.poll(() => smallestType("svg text")).toBeGreaterThan(13);

  await page.locator("[data-task=Motors]").click();
  await expect(app.card("Selected task")).toContainText("Why here? Motors");
  expect(await overflowing(page)).toEqual([]);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Glossary");
  expect(await page.locator("dialog math").count()).toBeGreaterThan(4);
});

test("every bar of every lesson has its name, and each control that a lesson names is shown", async ({ app, page }) => {
  const CONTROLS = /Advanced|Named limit|Deadline|Period|Failures per hour|Energy budget|Runs on|static power|(?<=the )target|(?<=the )period(?= until)/g;
  const unnamed = (chart) => {
    const labels = [...chart.querySelectorAll("text")].map((text) => ({ words: text.textContent, box: text.getBoundingClientRect() }));
    const isNamed = (bar) => {
      const { left, right, top, bottom } = bar.getBoundingClientRect();
      return labels.some(({ words, box }) => words.includes(bar.dataset.task) && box.left < right + 8 && left - 8 < box.right && box.top < bottom && top < box.bottom);
    };
    return [...chart.querySelectorAll("[data-task]")].filter((bar) => !isNamed(bar)).map((bar) => bar.dataset.task);
  };
  await app.button("Present").click();
  await app.tab("Lessons");
  for (const title of await page.locator(".lessons b").allTextContents()) {
    await app.lesson(title);
    const exercise = await app.card("Lesson").locator("p").last().textContent();
    for (const control of exercise.match(CONTROLS) ?? []) {
      await expect(page.getByLabel(new RegExp(control, "i")).and(page.locator("input:visible, select:visible")).first(), title).toBeVisible();
    }
    for (const chart of await page.locator(".gantt svg").all()) await expect.poll(() => chart.evaluate(unnamed), title).toEqual([]);
  }
  await app.lesson("How MERT");
  await app.button("ℓ = 0").click();
  expect((await app.figures()).makespan).toBeCloseTo(113.6, 1);
});

test("Faults gives the Gantt chart the whole width, and has room for its tally", async ({ app, page }) => {
  await app.button("Present").click();
  await app.lesson("When replicas");
  expect((await app.card("Gantt chart").boundingBox()).width).toBeGreaterThan(1200);
  await app.button("Run 100,000 times").click();
  await expect(page.locator("[data-observed]")).toBeInViewport({ ratio: 1 });
  expect(await overflowing(page)).toEqual([]);
});

test("another algorithm starts at its first step, and PageUp there returns to the schedule", async ({ app, page }) => {
  await app.button("Present").click();
  for (const step of [0, 1, 2]) {
    await page.keyboard.press("PageDown");
    await expect(app.card(`Step ${step} of`)).toBeVisible();
  }
  await app.choose("heft");
  await expect(app.card("Step 0 of 10")).toBeVisible();
  await page.keyboard.press("PageUp");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Schedule");
  await expect(app.bars).toHaveCount(10);
});
