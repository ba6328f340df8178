// Working the page with a finger.

import { ALL_VIEWS, expect, test } from "./harness.js";

test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

/** What Apple's and WCAG's guidelines ask for. */
const FINGER = 44;

async function swipe(page, [x, y], down) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (let step = 1; step <= 8; step++) await touch("touchMove", { x, y: y + (down * step) / 8 });
  // A finger that rests before it lifts does not fling the page.
  await page.waitForTimeout(200);
  await touch("touchEnd");
}

test("a swipe over the graph scrolls the page, unless it starts on a selected task", async ({ app, page }) => {
  const [before, scrolled] = [await app.project(), () => page.evaluate(() => scrollY)];
  const centre = () => app.graph.evaluate((graph) => graph.scrollIntoView({ block: "center" }));
  for (const [where, across, down] of [[app.graph, 0.9, 0.05], [app.node("Position"), 0.5, 0.5], [app.handle("GPS"), 0.5, 0.5]]) {
    await centre();
    const start = await scrolled();
    await swipe(page, await app.point(where, across, down), -100);
    expect(await scrolled()).toBeGreaterThan(start + 60);
  }
  expect(await app.project()).toEqual(before);

  await centre();
  await app.node("Position").tap();
  for (const name of ["task-name", "task-time"]) await expect(page.locator(`input[name=${name}]`)).toBeInViewport({ ratio: 1 });
  const [start, from] = [await scrolled(), await app.point(app.node("Position"))];
  await swipe(page, from, -60);
  await expect.poll(async () => Math.round(from[1] - (await app.point(app.node("Position")))[1])).toBe(60);
  expect(await scrolled()).toBe(start);
});

test("the slider stays put while notices and remarks come and go", async ({ app, page }) => {
  const slider = page.getByRole("slider", { name: "Reliability target" });
  const top = () => slider.evaluate((input) => input.getBoundingClientRect().top + scrollY);
  const alerts = new Set();
  for (const example of ["Drone flight", "Camera pipeline"]) {
    await app.menu("Examples", example);
    await expect(page.locator("[data-gap]")).toBeVisible();
    await app.choose("mert");
    await app.settled();
    const atFirst = await top();
    for (const position of ["0", "200", "100", "190", "20"]) {
      await slider.fill(position);
      await app.idle();
      alerts.add(await app.alert.count());
      expect(await top(), `${example} at ${position}`).toBe(atFirst);
      await app.settled();
      expect(await top(), `${example} at ${position}, settled`).toBe(atFirst);
    }
  }
  expect(alerts.size, "a notice came and went").toBe(2);
});

test("every button is large enough to tap", async ({ app, page }) => {
  const tooSmall = (controls, least) =>
    controls.flatMap((control) => {
      const { width, height } = control.getBoundingClientRect();
      return Math.min(width, height) < least ? [`${control.ariaLabel ?? control.textContent}: ${width} × ${height}`] : [];
    });
  for (const view of ALL_VIEWS) {
    await app.tab(view);
    await app.idle();
    expect(await page.locator(":is(button, select, .check, summary):visible").evaluateAll(tooSmall, FINGER), view).toEqual([]);
  }
});
