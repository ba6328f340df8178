import { readFileSync } from "node:fs";
import { App, HEFT, expect, test } from "./harness.js";

const barShapes = (app) => app.bars.evaluateAll((bars) => bars.map((bar) => [bar.dataset.task, bar.dataset.processor, bar.getAttribute("height")]));

test("MERT is stepped through by button and key, and a link points at a step", async ({ app, page, context }) => {
  const result = await barShapes(app);
  await app.tab("Step through");
  await expect(app.card("Step 0 of")).toContainText(/upward rank.*Wait time/s);
  await expect(app.bars).toHaveCount(0);
  await app.button("Next step").click();
  await page.keyboard.press("ArrowRight");
  await expect(app.bars).toHaveCount(2);
  await expect(page.locator("[data-mark=current]")).toHaveCount(1);
  await expect(app.card("Step 2 of")).toContainText(/Task's target.*budget used.*✓ chosen/s);
  const other = await new App(await context.newPage()).visit(page.url());
  await expect(other.page.locator("[data-step='2']")).toHaveText(await page.locator("[data-step]").textContent());
  await app.button("Play").click();
  await expect(app.bars).toHaveCount(3);
  await page.keyboard.press("End");
  await expect(page.locator("[data-step]")).toContainText("SOEA");
  await app.idle();
  expect(await barShapes(app)).toEqual(result);
});

test("a bar of EAFTS says why it is there, copy by copy", async ({ app, page }) => {
  await app.target("0.9999");
  await page.locator("[data-task=Gyro]").first().click();
  await expect(app.card("Selected task")).toContainText("Why here? Gyro gets copies on");
  await app.button("Show this step").click();
  await expect(page.locator(".study")).toContainText(/copy 1: together 0\.999.*copy 2: together 0\.99999/s);
  await page.keyboard.press("End");
  await expect(page.locator("[data-step]")).toContainText("FA makes");
});

test("a copy failed by a click is saved by its replica, until that fails too", async ({ app, page }) => {
  await app.lesson("When replicas");
  const [copies, story] = [page.locator("[data-task=Camera]"), page.locator("[data-story]")];
  await app.button("Repair all").click();
  await copies.last().click();
  await expect(story).toContainText("a replica of Camera fails, but the first copy succeeds");
  await expect(page.locator("[data-fate=saves]")).toHaveCount(0);
  await app.button("Repair all").click();
  await copies.first().click();
  await expect(story).toContainText("a replica saves Camera");
  await expect(copies.last()).toHaveAttribute("data-fate", "saves");
  await copies.last().click();
  await expect(story).toContainText("starves 3 tasks");
  await expect(page.locator("[data-task=Motors]").first()).toHaveAttribute("data-fate", "starved");
  await app.button("Run 100,000 times").click();
  const observed = page.locator("[data-observed]");
  const predicted = Number(await observed.locator("b").last().textContent());
  expect(Math.abs(Number(await observed.getAttribute("data-observed")) - predicted)).toBeLessThan(0.003);
  const [, survivals] = (await observed.textContent()).match(/survived ([\d,]+) of 100,000 simulated runs with faults × 10\./);
  expect(survivals.replace(",", "") / 1e5).toBe(Number(await observed.getAttribute("data-observed")));
});

test("a flight plays in time, or ends at once under reduced motion", async ({ app, page }) => {
  await app.tab("Faults");
  await app.type("Exaggerate fault rates by (1 is real)", "1e9");
  await app.button("Play with faults").click();
  await app.button("Pause").click();
  await app.button("Repair all").click();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.button("Play with faults").click();
  await expect(page.locator("[data-story]")).toContainText("The workflow fails");
  expect(await app.button("Pause").count()).toBe(0);
});

/** HEFT as a student works it: for each task in turn, its rank and each processor's ready time, start and finish. */
function heftOnPaper({ processors, tasks, edges }) {
  const mean = (times) => times.reduce((sum, time) => sum + time) / times.length;
  const rank = ({ id, time }) => mean(time) + Math.max(0, ...edges.filter(({ from }) => from === id).map((edge) => edge.time + rank(tasks.find((task) => task.id === edge.to))));
  const placed = [];
  return tasks.toSorted((a, b) => rank(b).toFixed(6) - rank(a).toFixed(6)).map((task) => {
    const rows = processors.map((_, host) => {
      const arrivals = edges.filter(({ to }) => to === task.id).map(({ from, time }) => {
        const sender = placed.find(({ id }) => id === from);
        return sender.finish + (sender.host === host ? 0 : time);
      });
      const ready = Math.max(0, ...arrivals);
      let start = ready;
      for (const other of placed.filter((slot) => slot.host === host).sort((a, b) => a.start - b.start)) {
        if (start < other.finish && other.start < start + task.time[host]) start = other.finish;
      }
      return { id: task.id, host, ready, start, finish: start + task.time[host] };
    });
    placed.push(rows.reduce((best, row) => (row.finish < best.finish ? row : best)));
    return { id: task.id, rank: rank(task), rows };
  });
}

test("each step of HEFT has the figures of a student's homework", async ({ app, page }) => {
  await app.open(HEFT);
  await app.choose("heft");
  await app.tab("Step through");
  await expect(app.card("Step 0 of")).toBeVisible();
  for (const { id, rank, rows } of heftOnPaper(JSON.parse(readFileSync(HEFT)))) {
    await app.button("Next step").click();
    await expect(page.locator("[data-step]")).toContainText(`${id} has the highest rank`);
    await expect(page.locator(".study th")).toHaveText(["Processor", "Ready", "Start", "Finish", "Verdict"]);
    await expect(page.locator(".study td:not(.text)")).toHaveText(rows.flatMap(({ ready, start, finish }) => [ready, start, finish].map(String)));
    expect(Number(await page.locator("[data-rank]").textContent())).toBeCloseTo(rank, 1);
  }
});

test("Faults opens on a picked run, says so, and offers replicas where there are none", async ({ app, page }) => {
  const story = page.locator("[data-story]");
  await app.tab("Faults");
  await expect(story).toContainText(/The workflow fails.*picked to show a fault, with no replica.*one run in 500/);
  await app.button("Raise the target until there are replicas").click();
  await expect(story).toContainText(/a replica saves.*picked to show a fault and a replica's rescue/);
  const [failed, saving] = ["fails", "saves"].map((fate) => page.locator(`[data-fate=${fate}]`));
  await expect(saving).toHaveAttribute("data-task", await failed.getAttribute("data-task"));
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.button("Play with faults").click();
  await expect(story).toContainText("A random run");
  await expect(story).not.toContainText("picked");
});
