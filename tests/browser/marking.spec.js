// A class's round trip: the exercise goes out, answers are handed in, and the teacher marks them in the page.

import { readFileSync } from "node:fs";
import { App, HEFT, expect, fixture, test } from "./harness.js";
import { contentsOf, fragmentOf } from "./links.js";
import { seriousViolations } from "./looks.js";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const GRAPH = JSON.parse(readFileSync(HEFT));
const EXERCISE = { ...GRAPH, version: 2, settings: { reliability: 0.9, deadline: 130, energy_budget: 210 }, exercise: {} };
const BY_HEFT = readFileSync(fixture("schedules/heft.csv"), "utf8").trim().split("\n").slice(1).map((line) => {
  const [task, processor, start] = line.split(",");
  return { task, processor, start: Number(start) };
});

/** Every task on one processor, in the order of their numbers. On P1 that takes 127, and on P3 143. */
function allOn(host, tasks = GRAPH.tasks) {
  let end = 0;
  return tasks.map(({ id, time }) => ({ task: id, processor: `P${host}`, start: (end += time[host - 1]) - time[host - 1] }));
}

const answer = (name, slots, changes) => ({ ...EXERCISE, ...changes, schedule: { name, slots } });
const linkOf = (...args) => `https://example.org/${fragmentOf(answer(...args))}`;
const rows = (page) => page.getByRole("group", { name: "Marks" }).locator("tbody tr");
const column = (page, number) => rows(page).locator(`td:nth-child(${number})`);

const paste = (page, text) =>
  page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);

test("pasted links are judged by the teacher's graph and goal, and a bad one stops no other", async ({ app, page, site }) => {
  await app.visit(site + fragmentOf(EXERCISE));
  const quicker = GRAPH.tasks.map((task) => ({ ...task, time: task.time.map(() => 1) }));
  const links = [
    linkOf("Row 1", BY_HEFT),
    linkOf("row 2", allOn(1)),
    linkOf("Row 3", allOn(1)).slice(0, -40),
    linkOf("<b>Row 4</b>", allOn(1, quicker), { tasks: quicker }),
    linkOf("=Row 5", allOn(3), { settings: { ...EXERCISE.settings, deadline: 150 } }),
  ];
  await paste(page, links.join("\r\n"));
  await expect(app.card("5 answers: 2 meeting the goal, 1 unreadable, 2 with an edited graph or goal")).toBeVisible();
  await expect(column(page, 1)).toHaveText(["Row 1", "row 2", "Pasted text:3", "<b>Row 4</b>", "=Row 5"]);
  await expect(column(page, 2)).toHaveText(["yes", "yes", "no", "no", "no"]);
  await expect(column(page, 3)).toHaveText(["valid", "valid", "unreadable", "invalid", "valid"]);
  await expect(column(page, 4)).toHaveText(["", "", "", "graph edited", "goal edited"]);
  expect(await seriousViolations(page)).toEqual([]);

  const byMakespan = page.getByRole("columnheader", { name: "Makespan" }).first().getByRole("button");
  await byMakespan.click();
  await byMakespan.click();
  await expect(column(page, 5)).toHaveText(["143", "127", "80", "–", "–"]);
  await rows(page).nth(1).click();
  await expect(page.locator("[data-task][data-processor=P1]")).toHaveCount(10);
  expect((await app.figures()).makespan).toBe(127);
  await app.drag(await app.point(page.locator("[data-task=T10]")), await app.point(page.locator(".lanes .canvas"), 0.9, 0.4));
  expect(await app.project(), "looking at an answer leaves the exercise as it was").not.toHaveProperty("schedule");
  await rows(page).filter({ hasText: "Row 4" }).click();
  await expect(app.card("This answer")).toContainText(/graph edited.*overlap on P1/s);

  await page.reload();
  await expect(rows(page)).toHaveCount(5);
  await paste(page, links.join("\r\n"));
  await paste(page, linkOf("Late", BY_HEFT));
  await expect(rows(page), "no answer is counted twice").toHaveCount(6);
  const csv = String(await app.download("Save as CSV")).split("\n");
  expect(csv[1]).toMatch(/^Row 1,true,valid,,80,/);
  expect(csv[5]).toMatch(/^'=Row 5,false,valid,goal edited,143,.*against the deadline of 130/);
});

test("200 files and lists get a row each, and the gaps in a column are to one bound", async ({ app, page, site }) => {
  // HEFT's schedule is the fastest of these, and the only one over the budget.
  const settings = { reliability: 0.5, energy_budget: 140 };
  await app.visit(site + fragmentOf({ ...EXERCISE, settings }));
  const slowed = (frequency) => BY_HEFT.map((slot) => ({ ...slot, frequency, start: slot.start / frequency }));
  const slots = (number) => slowed(number ? 0.7 + number / 10_000 : 1);
  const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const files = Array.from({ length: 100 }, (_, number) => file(`${number}.json`, JSON.stringify(answer(`Seat ${number}`, slots(number), { settings }))));
  const form = Array.from({ length: 99 }, (_, number) => `9:00,"Seat ${100 + number}",${linkOf(`Seat ${100 + number}`, slots(100 + number), { settings })}`);
  await app.open([...files, file("form.csv", ["Time,Name,Your link", ...form].join("\n")), file("essay.txt", "Sorry, I ran out of time.")]);
  await expect(rows(page)).toHaveCount(200);

  const marks = String(await app.download("Save as CSV")).trim().split("\n").slice(1, -1).map((line) => line.split(","));
  expect(marks.map(([name]) => name)).toEqual(Array.from({ length: 199 }, (_, number) => `Seat ${number}`));
  expect(marks.map((cells) => cells[3]).join(""), "none was edited").toBe("");
  expect([marks[0][1], marks[0][7]], "a makespan that the budget rules out has no gap").toEqual(["false", ""]);
  for (const [figure, gap] of [[4, 7], [5, 8]]) {
    const bounds = marks.filter((cells) => cells[gap]).map((cells) => cells[figure] / (1 + Number(cells[gap])));
    expect(bounds.length).toBeGreaterThan(100);
    expect(Math.max(...bounds) / Math.min(...bounds)).toBeCloseTo(1, 9);
  }
});

test("with no exercise open, a list of links is called what it is", async ({ app }) => {
  await app.openText("answers.txt", [linkOf("Row 1", BY_HEFT), linkOf("Row 2", allOn(1))].join("\n"));
  await expect(app.alert).toContainText(/a list of 2 links.*open their exercise first/);
});

test("Hand in asks for the name, gives the verdict, and does not tell that the answers were shown", async ({ app, page, site }) => {
  await app.visit(site + fragmentOf(EXERCISE));
  const dialog = page.getByRole("dialog", { name: "Hand in" });
  await app.button("Place T1").click();
  await app.button("Hand in").click();
  await expect(dialog).toContainText(/1 of 10 tasks placed.*unfinished/s);
  await expect(app.button("Copy the link")).toBeDisabled();
  await page.keyboard.press("Escape");

  await page.locator(".canvas.arranging").focus();
  for (let task = 2; task <= 10; task++) await page.keyboard.press("n");
  await app.button("Hand in").click();
  await page.keyboard.type("Zoë, row 7\n");
  await expect(dialog).toContainText(/Valid, and meets the goal.*Link copied/s);
  await expect(dialog.getByRole("alert")).toHaveCount(0);
  expect(await seriousViolations(page)).toEqual([]);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(contentsOf(link).project.schedule.name).toBe("Zoë, row 7");
  await page.keyboard.press("Escape");

  await app.button("Show the answers").click();
  await app.choose("frontier");
  await app.tab("Compare algorithms");
  await app.button("Hand in").click();
  await expect(dialog.getByLabel("Link")).toHaveValue(link);
  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Save as a file").click()]);
  expect(download.suggestedFilename()).toMatch(/^Zoë-row-7-.*\.json$/);
  expect(JSON.parse(readFileSync(await download.path()))).toEqual(contentsOf(link).project);
});

test("the exercise's dialog keeps its button under the pointer, closes on Escape, and leads to marking", async ({ app, page, context }) => {
  await app.tab("Marking");
  await app.button("Set as an exercise…").click();
  await expect(page.locator("[data-feasible=true]")).toContainText(/Frontier finishes in [\d.]+ ms and uses an energy of [\d.]+ mJ/);
  const [make, deadline] = [app.button("Make the link"), page.getByLabel("Finish by")];
  const place = await make.boundingBox();
  for (const [text, sign] of [["soon", "[aria-invalid=true]"], ["10", "[data-feasible=false]"]]) {
    await app.type(deadline, text);
    await expect(page.locator(sign)).toBeVisible();
    expect(await make.boundingBox()).toEqual(place);
  }
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);

  for (const leave of [() => page.keyboard.press("Escape"), () => app.button("Open the exercise for marking").click()]) {
    await app.button("Set as an exercise…").click();
    await deadline.fill("300");
    await page.mouse.click(...(await app.point(make)), { delay: 150 });
    await expect(page.getByRole("dialog")).toContainText(/Finish by 300 ms.*Link copied/s);
    await leave();
    await expect(page.getByRole("dialog")).toHaveCount(0);
  }

  const student = await new App(await context.newPage()).visit(await page.evaluate(() => navigator.clipboard.readText()));
  await student.button("Place Camera").click();
  await student.button("Hand in").click();
  await student.page.getByLabel("Your name").fill("Row 1");
  const link = await student.page.getByLabel("Link", { exact: true }).inputValue();
  await app.button("Paste links…").click();
  await page.getByRole("dialog").getByRole("textbox").fill(link);
  await app.button("Mark them").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(rows(page)).toHaveText([/^Row 1noinvalid–.*is not scheduled \(and 8 more\)/]);
});
