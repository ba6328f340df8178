// Work is saved when it is edited and only then, and is offered to someone who comes back.

import { readFileSync } from "node:fs";
import { App, expect, fixture, test } from "./harness.js";

const saved = (page) => page.evaluate(() => ({ ...localStorage }));
const namesOf = (entries) => Object.values(entries).map((entry) => JSON.parse(entry).name).sort();

async function openRecent(app, name) {
  await app.menu("Open", "Recent projects");
  await app.page.getByRole("dialog").getByRole("button", { name: new RegExp(`^${name}`) }).click();
  await app.idle();
}

async function lookAround(app) {
  await app.nodes.first().click();
  await app.tab("Faults");
  await app.tab("Schedule");
  await app.idle();
}

test("a pasted board and an edited preset stay on offer, also after a reload", async ({ app, page }) => {
  const runsOn = page.getByLabel("Runs on");
  await app.menu("Examples", "Camera pipeline");
  await app.tab("Processors and times");
  await app.type("Faults (FIT) of Cortex-A72", "40");
  await app.type("Idle power of Cortex-A53", "2");
  const edited = await app.project();
  await app.open(fixture("boards/juno-r0-early.txt"));
  const board = await app.project();
  await runsOn.selectOption("hikey960");
  await app.idle();
  await page.reload();
  for (const [label, { clusters }] of [["Your board", board], ["Rockchip RK3399, edited", edited]]) {
    await runsOn.selectOption({ label });
    await app.idle();
    expect((await app.project()).clusters).toEqual(clusters);
  }
});

test("looking at an older version, in a stale tab or after Back, saves nothing", async ({ app, page, context, site }) => {
  await app.type("Project name", "Old");
  const other = await new App(await context.newPage()).visit(site);
  await openRecent(other, "Old");
  await other.type("Project name", "Newer");
  await expect.poll(async () => namesOf(await saved(page))).toEqual(["Newer"]);
  const before = await saved(page);
  await other.page.close();
  await lookAround(app);
  await openRecent(app, "Newer");
  await page.goBack();
  await expect(page.getByLabel("Project name")).toHaveValue("Old");
  await lookAround(app);
  await page.reload();
  await lookAround(app);
  expect(await saved(page)).toEqual(before);
});

test("a project stays one entry through views, reloads and Back", async ({ app, page }) => {
  await app.type("Project name", "One");
  await lookAround(app);
  await app.menu("Examples", "HEFT");
  await page.reload();
  await app.idle();
  await page.goBack();
  await expect(page.getByLabel("Project name")).toHaveValue("One");
  await app.type("Project name", "Still one");
  expect(namesOf(await saved(page))).toEqual(["Still one"]);
});

test("the open project stays deleted until it is edited", async ({ app, page }) => {
  await app.type("Project name", "Doomed");
  await app.menu("Open", "Recent projects");
  await app.button("Delete Doomed").click();
  await app.button("Delete for good").click();
  await page.keyboard.press("Escape");
  await lookAround(app);
  await expect(app.card("Keeping your work")).toHaveCount(0);
  expect(await saved(page)).toEqual({});
  await app.type("Project name", "Revived");
  expect(namesOf(await saved(page))).toEqual(["Revived"]);
});

test("an edit on one sheet stays in Recent when another sheet is read", async ({ app, page }) => {
  const table = (day) => `# ${day}\n\n| Task | Time |\n|-|-|\n| a | 4 |\n| b | 6 |\n\n`;
  await app.openText("week.md", table("Monday") + table("Tuesday"));
  await app.button('"Monday"').click();
  await app.node("b").click();
  await app.type(page.locator("input[name=task-time]"), "99");
  for (const day of ["Tuesday", "Monday"]) {
    await page.getByRole("checkbox", { name: day }).click();
    await app.idle();
  }
  expect((await app.project()).tasks.map(({ time }) => time)).toEqual([4, 6]);
  expect(namesOf(await saved(page))).toEqual(["week", "week"]);
});

test("a returning visitor is offered their work by name", async ({ app, page, context, site }) => {
  await expect(page.locator("[data-earlier-work]")).toHaveCount(0);
  await app.menu("Examples", "HEFT");
  await app.type("Project name", "Thesis, chapter 3");
  const back = await new App(await context.newPage()).visit(site);
  await back.button("Continue with Thesis, chapter 3").click();
  await expect(back.page.getByLabel("Project name")).toHaveValue("Thesis, chapter 3");
  await back.type("Project name", "Thesis, chapter 4");
  expect(namesOf(await saved(back.page))).toEqual(["Thesis, chapter 4"]);
});

test("a student gets their unfinished answer back, and checking a schedule keeps their name", async ({ page, context, site }) => {
  const link = `${site}#${readFileSync(fixture("v2/exercise.link"), "utf8").trim()}`;
  const first = await new App(page).visit(link);
  await expect(page.locator("[data-earlier-work]")).toHaveCount(0);
  await first.button("Hand in").click();
  await first.type("Your name", "Ada");
  const again = await new App(await context.newPage()).visit(link);
  const expectName = async () => {
    await again.idle();
    await again.button("Hand in").click();
    await expect(again.page.getByLabel("Your name")).toHaveValue("Ada");
    await again.page.keyboard.press("Escape");
  };
  await again.button("Continue your answer").click();
  await expectName();
  const chooser = again.page.waitForEvent("filechooser");
  await again.menu("Open", "A schedule to check");
  await (await chooser).setFiles({ name: "mine.csv", mimeType: "text/csv", buffer: Buffer.from("task,processor,start\nT1,P3,0\n") });
  await expect(again.bars).toHaveCount(1);
  await expectName();
});
