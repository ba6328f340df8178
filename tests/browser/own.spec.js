import { readFileSync } from "node:fs";
import { App, HEFT, cli, expect, figuresOf, fixture, test } from "./harness.js";
import { overflowing, seriousViolations } from "./looks.js";

// At full speed the HEFT example's processors draw these, and HEFT's schedule takes this.
const POWER = { P1: 1.65, P2: 1.6, P3: 1.25 };
const ENERGY_OF_HEFT = 18 * POWER.P1 + 43 * POWER.P2 + 49 * POWER.P3;
const BY_HEFT = readFileSync(fixture("schedules/heft.csv"), "utf8");

const bar = (page, task, processor) => page.locator(`[data-task="${task}"]${processor ? `[data-processor="${processor}"]` : ""}`);
const state = (page) => page.locator("[data-state]");
const lanes = (page) => page.locator(".canvas.arranging");

async function tryHeft(app) {
  await app.menu("Examples", "HEFT example");
  await app.choose("heft");
  await app.tab("Try it yourself");
  await expect(app.bars).toHaveCount(10);
}

async function expectFigures(app, makespan, energy) {
  await expect.poll(async () => (await app.figures()).makespan).toBeCloseTo(makespan, 9);
  if (energy) expect((await app.figures()).energy).toBeCloseTo(energy, 9);
}

async function sharedLink(app, button) {
  await app.button(button).click();
  const link = await app.page.getByLabel("Link", { exact: true }).inputValue();
  await app.page.keyboard.press("Escape");
  return link;
}

// On P1, T6 ends at 53 and T8 at 58, whose data then reaches T10 at 69 instead of 73.
const IMPROVED = [76, ENERGY_OF_HEFT - 16 * POWER.P2 + 13 * POWER.P1];

test("a schedule is dragged to a better one, shared and reopened", async ({ app, page, context }) => {
  await tryHeft(app);
  await expectFigures(app, 80, ENERGY_OF_HEFT);
  // CP-SAT proves that the shortest takes 73.
  await expect(page.locator("[data-makespan-gap]")).toHaveText("9.59% above the optimum");
  await app.drag(await app.point(bar(page, "T6")), await app.point(bar(page, "T2"), 1.4), async () => {
    await expectFigures(app, ...IMPROVED);
    await expect(page.locator("[data-makespan-gap]")).toHaveText("4.11% above the optimum");
    await expect(page.getByRole("row", { name: /^Yours yes 76/ })).toBeVisible();
  });
  await expect(bar(page, "T6", "P1")).toBeVisible();

  const link = await sharedLink(app, "Share");
  const colleague = await new App(await context.newPage()).visit(link);
  await expectFigures(colleague, ...IMPROVED);
  await expect(bar(colleague.page, "T6", "P1")).toBeVisible();
  await colleague.tab("Compare algorithms");
  await expect(colleague.card("Yours: makespan 76")).toBeVisible();
  await expect(colleague.page.getByRole("row", { name: /^Yours yes 76/ })).toBeVisible();
  expect(cli("check", link, "--json")).toMatchObject({ valid: true, rounded: false, makespan: 76 });

  expect(JSON.parse(await app.download("Export", "Schedule as JSON"))).toMatchObject({ algorithm: "own", makespan: 76 });
  const file = await app.download("Export", "Project as JSON");
  await page.keyboard.press("Control+z");
  await expectFigures(app, 80);
  await colleague.openText("mine.json", String(file));
  await colleague.tab("Try it yourself");
  await expectFigures(colleague, ...IMPROVED);
});

test("a bar is stretched, and a drag is given up or refused", async ({ app, page }) => {
  await tryHeft(app);
  // Twice as long is half the speed, where P2 draws 0.7 + 0.9 · 0.5^2.7.
  const [from, width] = [await app.point(bar(page, "T10"), 0.97), (await bar(page, "T10").boundingBox()).width];
  await app.drag(from, [from[0] + width, from[1]]);
  await expectFigures(app, 87, ENERGY_OF_HEFT - 7 * POWER.P2 + 14 * (0.7 + 0.9 * 0.5 ** 2.7));
  await app.drag(await app.point(bar(page, "T1")), await app.point(bar(page, "T2")), async () => {
    await expect(bar(page, "T1", "P1")).toBeVisible();
    await page.keyboard.press("Escape");
  });
  await expect(bar(page, "T1", "P3")).toBeVisible();
  await expectFigures(app, 87);

  await app.menu("Examples", "Drone flight");
  await app.choose("heft");
  await app.tab("Try it yourself");
  const before = await app.figures();
  await app.drag(await app.point(bar(page, "Motors")), await app.point(page.locator('[data-processor="Signal core"]').first()));
  await expect(app.card("Your schedule").first()).toContainText('"Motors" cannot run on "Signal core"');
  expect(await app.figures()).toEqual(before);
});

test("on a chip a stretch snaps to a level, for the whole cluster", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.choose("heft");
  await app.tab("Try it yourself");
  const [from, { width }] = [await app.point(bar(page, "Vehicles"), 0.99), await bar(page, "Vehicles").boundingBox()];
  await app.drag(from, [from[0] + 0.53 * width, from[1]]);
  await expect(page.locator("[data-clock]")).toHaveText([/MHz/, "1200 MHz"]);
  await expect(state(page)).toContainText("Valid");
});

test("the keyboard moves, slows and replicates, with undo", async ({ app, page }) => {
  await tryHeft(app);
  await lanes(page).focus();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("ArrowRight", "ArrowUp", "ArrowRight");
  await expect(page.locator(".lanes-status")).toContainText("T6 on P2");
  await press("Shift+ArrowUp");
  await expectFigures(app, ...IMPROVED);
  await press("ArrowRight", "Shift+ArrowLeft");
  await expect(page.locator(".lanes-status")).toContainText("it must follow what it waits for", { ignoreCase: true });
  await press("ArrowDown", "ArrowRight");
  // With no time between them to draw the page.
  await lanes(page).evaluate((canvas) => {
    for (const key of "sssss") canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  });
  await press("q", "Shift+S");
  await expectFigures(app, 69 + 7 / 0.79);
  const single = await app.figures();
  await press("r");
  await expect(bar(page, "T10")).toHaveCount(2);
  expect((await app.figures()).reliability).toBeGreaterThan(single.reliability);
  await press("Delete");
  await expect.poll(() => app.figures()).toEqual(single);
  await press("Control+z");
  await expect(bar(page, "T10")).toHaveCount(2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("a finger carries a bar, and buttons do the rest", async ({ app, page, context }) => {
    await tryHeft(app);
    await lanes(page).scrollIntoViewIfNeeded();
    const session = await context.newCDPSession(page);
    const touch = (type, [x, y] = []) => session.send("Input.dispatchTouchEvent", { type, touchPoints: x ? [{ x, y }] : [] });
    const [from, to, box] = [await app.point(bar(page, "T6")), await app.point(bar(page, "T2"), 1.4), await lanes(page).boundingBox()];
    await touch("touchStart", from);
    for (const share of [0.3, 0.6, 1]) await touch("touchMove", from.map((start, axis) => start + share * (to[axis] - start)));
    await expectFigures(app, ...IMPROVED);
    expect(await lanes(page).boundingBox()).toEqual(box);
    await touch("touchEnd");
    await bar(page, "T10").tap();
    await app.button("Slower").tap();
    await expectFigures(app, 69 + 7 / 0.95);
  });
});

test("a hint is shown, and makes the move that it names", async ({ app, page }) => {
  await tryHeft(app);
  await page.getByLabel("Start from").selectOption("cpop");
  await expectFigures(app, 86);
  await page.getByLabel("Fastest").check();
  // Of every task in every place, none shortens CPOP's schedule, and T6 on P1 shortens HEFT's the most.
  await app.button("Hint").click();
  await expect(page.locator("[data-hint]")).toContainText(/: energy 186.9 → /);
  await page.getByLabel("Start from").selectOption("heft");
  await expectFigures(app, 80);
  await app.button("Hint").click();
  await expect(page.locator("[data-hint]")).toContainText("Move T6 to P1, after T2: makespan 80 → 76");
  await expect(page.locator("[data-ghost]")).toHaveCount(1);
  await app.button("Make this move").click();
  await expect(bar(page, "T6", "P1")).toBeVisible();
  await expectFigures(app, ...IMPROVED);
});

test("an edit to the graph outdates the schedule, and a new name does not", async ({ app, page }) => {
  await tryHeft(app);
  await page.getByLabel("Start from").selectOption("heft");
  await expect(app.button("Discard yours")).toBeVisible();
  await bar(page, "T1").click();
  await app.type("Name", "Begin");
  await expect(bar(page, "Begin", "P3")).toBeVisible();
  await expect(page.locator("[data-outdated]")).toHaveCount(0);
  await app.type(page.locator("input[name=task-time]"), "14 16 12");
  await expect(state(page)).toHaveAttribute("data-state", "invalid");
  await app.tab("Compare algorithms");
  await expect(page.locator("[data-outdated]")).toContainText("The graph has changed");
  await expect(app.card("Algorithms at this target")).toContainText("Your own schedule is left out");
  await expect.poll(() => cli("check", page.url(), "--json").notes.join()).toContain("made for other times");
  await app.button("See your schedule").click();
  await app.button("Fit it to the graph").click();
  await expectFigures(app, 83);
  await expect(page.locator("[data-outdated]")).toHaveCount(0);
});

test("an exercise hides the answers, and its hand-in is marked by the command line", async ({ app, page, context }) => {
  await tryHeft(app);
  await app.button("Set as an exercise…").click();
  await app.type("Finish by", "60");
  await expect(page.locator("[data-feasible=false]")).toContainText("proved impossible");
  await app.type("Finish by", "130");
  await app.type("Energy at most", "210");
  await page.getByLabel("Instructions").fill("Use <b>one</b> processor.");
  await expect(page.locator("[data-feasible=true]")).toBeVisible();
  const exercise = await sharedLink(app, "Make the link");
  await expect(page.locator("input[name=deadline]")).toHaveValue("");

  const student = await new App(await context.newPage()).visit(exercise);
  await expect(student.card("Exercise")).toContainText("Finish by 130, using an energy of at most 210, with a reliability of at least 0.95.Use <b>one</b>");
  await expect(student.page.getByRole("tab")).toHaveText(["Model", "Learn", "Try it yourself", "Marking"]);
  await expect(student.bars).toHaveCount(0);
  await student.drag(await student.point(student.button("Place T1")), await student.point(lanes(student.page), 0.2, 0.15));
  await student.button("Place T2").click();
  await expect(state(student.page)).toHaveText("2 of 10 tasks placed");
  for (let task = 3; task <= 10; task++) await student.page.keyboard.press("n");
  // All of them on P1 take 127.
  await expectFigures(student, 127, 127 * POWER.P1);
  await expect(state(student.page)).toHaveText("✓ Valid, and meets the goal");
  for (const tab of ["Task graph", "Processors and times", "Marking", "Try it yourself"]) {
    await student.tab(tab);
    await expect(student.page.locator("main")).not.toContainText(/Frontier|MERT|optimum|Hint/);
  }
  await student.button("Hand in").click();
  await student.page.getByLabel("Your name").fill("Row 7");
  const handIn = await sharedLink(student, "Copy the link");
  const marks = cli("check", exercise, handIn, fixture("schedules/heft.csv"), "--json");
  expect(marks).toMatchObject([{ name: "Row 7", meets_request: true, makespan: 127 }, { meets_request: true, makespan: 80 }]);

  await student.button("Show the answers").click();
  await expect(student.page.getByRole("row", { name: /^HEFT yes 80/ })).toBeVisible();
  await expect(student.page.getByRole("tab")).toHaveCount(4 + 5);
  await student.button("Hide the answers").click();
  await expect(student.page.locator("main")).not.toContainText(/Frontier|optimum/);
});

test("a schedule that is opened beside its project has its violations named and marked", async ({ app, page }) => {
  await app.menu("Examples", "HEFT example");
  await app.openText("mine.csv", BY_HEFT.replace("T5,P3,28,38", "T5,P3,25,35").replace("T6,P2,26,42\n", ""));
  await expect(page.getByRole("list", { name: "Violations" }).getByRole("listitem")).toHaveText([
    "T6 is not scheduled.",
    "T5 and T3 overlap on P3: T5 starts at 25, and T3 runs until 28.",
  ]);
  await expect(page.locator("[data-metric=makespan]")).toHaveText("–");
  await expect(lanes(page)).toContainText("not scheduled: T6");
  const [mark, early, late] = await Promise.all([page.locator('[data-violation="2"]'), bar(page, "T5"), bar(page, "T3")].map((part) => part.boundingBox()));
  expect(Math.abs(mark.x - early.x)).toBeLessThan(3);
  expect(Math.abs(mark.x + mark.width - late.x - late.width)).toBeLessThan(3);
  expect(await seriousViolations(page)).toEqual([]);
  await app.button("Repair it").click();
  await expect(state(page)).toHaveAttribute("data-state", "met");

  const result = cli("schedule", HEFT, "--reliability", "0.95", "--json");
  const rows = result.slots.map((slot) => [slot.task, slot.processor, slot.frequency.toFixed(3), slot.start.toFixed(2), slot.finish.toFixed(2)]);
  await app.openText("rounded.csv", `task,processor,frequency,start,finish\n${rows.join("\n")}`);
  await expect(state(page)).toHaveText("✓ Valid as rounded, and meets the request");
  await expect(page.getByRole("list", { name: "Notes on the schedule" })).toContainText("taken as rounded to 2 decimals");
});

test("files are told apart: a project with its schedule, a graph with start times, and a stranger's result", async ({ app, page }) => {
  const result = cli("schedule", HEFT, "--algorithm", "peft", "--reliability", "0.9", "--json");
  await app.openText("result.json", JSON.stringify(result));
  await expect(app.alert).toContainText("this is a schedule, but not of the project on screen");
  await app.open([fixture("schedules/heft.csv"), HEFT]);
  await expectFigures(app, 80, ENERGY_OF_HEFT);
  for (const [files, processor] of [[["fork-output.gxl"], "Core 2"], [["fork.dot", "fork-output.dot"], "Core 1"], [["fork-output.dot"], "Core 1"]]) {
    await app.menu("Examples", "Drone flight");
    await app.open(files.map((name) => fixture(`schedules/${name}`)));
    await expectFigures(app, 10);
    await expect(bar(page, "a", processor)).toBeVisible();
  }
  // The same names with other weights are another graph.
  await app.openText("other.dot", "digraph { a [Weight=7,Start=0,Processor=1]; b [Weight=9,Start=7,Processor=1]; a -> b [Weight=1] }");
  await expectFigures(app, 16);
  await app.openText("plan.csv", "task,duration,resource,start,predecessors\nDig,3,crew,0,\nPour,2,crew,3,Dig\n");
  await expect(app.nodes).toHaveCount(2);
  await expect(app.node("Pour")).toBeVisible();
});

test("a workflow can be dropped after the dialog for a schedule was given up", async ({ app, page }) => {
  await Promise.all([page.waitForEvent("filechooser"), app.menu("Open", "A schedule to check…")]);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["digraph { a -> b }"], "pair.dot"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await expect(app.nodes).toHaveCount(2);
});

test("window.dagwatt.check gives what the command line does", async ({ app, page }) => {
  const project = JSON.parse(readFileSync(HEFT));
  const check = (...args) => page.evaluate((args) => window.dagwatt.check(...args).catch((error) => error.message), args);
  const before = await app.figures();
  expect(await check(project, BY_HEFT, { reliability: 0.9, deadline: 80 })).toEqual(
    cli("check", HEFT, fixture("schedules/heft.csv"), "--reliability", "0.9", "--deadline", "80", "--json"),
  );
  expect(await check(project, BY_HEFT, { reliability: 0.9, bounds: "none" })).toEqual(
    cli("check", HEFT, fixture("schedules/heft.csv"), "--reliability", "0.9", "--bounds", "none", "--json"),
  );
  const result = cli("schedule", HEFT, "--algorithm", "dls", "--reliability", "0.9", "--json");
  expect(figuresOf(await check(project, result)).makespan).toBe(result.makespan);
  const { violations } = await check(project, { slots: result.slots.slice(1) });
  expect(violations).toMatchObject([{ kind: "missing_task", tasks: [result.slots[0].task], start: null }]);
  expect(await check(project, { slots: [{ task: "T1" }] })).toContain('the field "processor" is missing');
  expect(await check(project)).toContain("there is no schedule in this");
  expect(await app.figures()).toEqual(before);
});

test("Present fits an exercise, every algorithm in Compare, and each classic's steps", async ({ app, page, site }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const fits = async (where) => {
    await app.settled();
    await expect.soft.poll(() => overflowing(page), { message: where, timeout: 3000 }).toEqual([]);
  };
  await app.tab("Try it yourself");
  await app.button("Present").click();
  await expect(page.getByRole("row", { name: /^Proved least/ })).toBeInViewport({ ratio: 0.99 });
  await app.button("Stop presenting").click();
  await app.tab("Compare algorithms");
  await app.button("All").click();
  await app.button("Present").click();
  await fits("Compare");
  await app.tab("Step through");
  for (const [algorithm, column] of [["cpop", "Ready"], ["peft", "Optimistic cost"], ["minmin", "Task"], ["maxmin", "Task"], ["etf", "Static level"], ["dls", "Dynamic level"]]) {
    await app.choose(algorithm);
    await app.settled();
    await page.keyboard.press("Home");
    await fits(`${algorithm}'s ranks`);
    await page.keyboard.press("PageDown");
    await expect(page.getByRole("columnheader", { name: new RegExp(`^${column}( \\(ms\\))?$`) })).toBeVisible();
    await fits(`${algorithm}'s first task`);
  }
  await app.visit(`${site}#${readFileSync(fixture("v2/exercise.link"), "utf8").trim()}`);
  await expect(app.card("Exercise")).toBeVisible();
  await fits("an exercise");
  expect(await seriousViolations(page)).toEqual([]);
});
