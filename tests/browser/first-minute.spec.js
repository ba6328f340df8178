import { expect, test } from "./harness.js";
import { spoiltLabels } from "./looks.js";

const SYMBOLS = /[ηℓαθ]/;
const RAW_NAMES = /\b[A-Za-z]_(single|all|ee|min|best)\b|algorithm eafts/;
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
  for (const tab of await page.getByRole("tab").allTextContents()) {
    await app.tab(tab);
    await check(tab);
  }
  for (const lesson of ["Why slower", "When replicas"]) {
    await app.menu("Examples", lesson);
    await check(lesson);
  }
  await app.button("Help").click();
  await check("help");
});

test("the first example says what more safety costs, and that is what it then costs", async ({ app, page }) => {
  const before = await app.figures();
  const [, percent] = (await page.locator("[data-next-nine] p").textContent()).match(/10× safer takes (\d+)% more energy/);
  await app.button("Show me").click();
  const after = await app.figures();
  expect(Math.round(100 * (after.energy / before.energy - 1))).toBe(Number(percent));
  expect((1 - after.reliability) / (1 - before.reliability)).toBeCloseTo(0.1, 2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 } });

  test("the answer comes before the controls, and the tabs take one row of whole names", async ({ app, page }) => {
    await app.settled();
    const controls = await page.locator("main :is(input, select):visible").evaluateAll((all) => Math.min(...all.map((control) => control.getBoundingClientRect().top)));
    for (const answer of [app.card("Result"), app.card("Gantt chart")]) {
      await expect(answer).toBeInViewport({ ratio: 1 });
      expect((await answer.boundingBox()).y).toBeLessThan(controls);
    }
    await expect(page.getByRole("slider")).toBeInViewport();

    const tabs = page.getByRole("tab");
    expect(new Set(await tabs.evaluateAll((all) => all.map((tab) => tab.offsetTop))).size).toBe(1);
    expect(await tabs.evaluateAll((all) => all.filter((tab) => tab.scrollWidth > tab.clientWidth).length)).toBe(0);
    await expect(tabs.nth(3)).toBeInViewport({ ratio: 0.98 });
    await expect(tabs.nth(4)).not.toBeInViewport({ ratio: 0.02 });
    for (const next of [tabs.nth(7), tabs.last()]) {
      await app.button("More views").click();
      await expect(next).toBeInViewport({ ratio: 0.98 });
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
    for (const tab of await page.getByRole("tab").allTextContents()) {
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
