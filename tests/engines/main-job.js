// What most people come to do, written for any browser: see an answer, open files, try each algorithm,
// draw, go back, and reopen the link.
//
// A driver has goto(url), evaluate(function, argument), upload(selector, path), press(...keys held
// together), click(point) and drag(from, to).

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { HEFT, cli, figuresOf, fixture } from "../command-line.js";

const PATIENCE_MS = 60_000;

async function eventually(read, expected, what) {
  const end = Date.now() + PATIENCE_MS;
  // A page that is still loading may refuse to be read.
  const attempt = () => read().catch(String);
  while (Date.now() < end && !isDeepStrictEqual(await attempt(), expected)) await pause(50);
  assert.deepEqual(await attempt(), expected, what);
}

function actionsOf(driver) {
  const middleOf = (selector) =>
    driver.evaluate((selector) => {
      const element = document.querySelector(selector);
      element.scrollIntoView({ block: "nearest" });
      const { x, y, width, height } = element.getBoundingClientRect();
      return [Math.round(x + width / 2), Math.round(y + height / 2)];
    }, selector);
  return {
    middleOf,
    count: (selector) => () => driver.evaluate((selector) => document.querySelectorAll(selector).length, selector),
    figures: () =>
      driver.evaluate(() => {
        const shown = document.querySelectorAll("main[aria-busy=false] [data-metric]");
        return Object.fromEntries([...shown].map(({ dataset }) => [dataset.metric, Number(dataset.value)]));
      }),
    open: (file) => driver.upload("input[type=file]", resolve(file)),
    choose: (algorithm) =>
      driver.evaluate((value) => {
        const select = Object.assign(document.querySelector("select[name=algorithm]"), { value });
        select.dispatchEvent(new Event("change", { bubbles: true }));
      }, algorithm),
    async target(text) {
      await driver.click(await middleOf("input[name=reliability]"));
      await driver.press("Control", "a");
      for (const key of [...text, "Enter"]) await driver.press(key);
    },
  };
}

export async function mainJob(driver, url) {
  const { middleOf, count, figures, open, choose, target } = actionsOf(driver);
  const expected = (...args) => figuresOf(cli("schedule", ...args, "--json"));

  await driver.goto(url);
  await eventually(count("[data-task][data-processor]"), 10, "the first example's bars");
  await eventually(count("[data-series]"), 3, "its curves");

  const workbook = fixture("formats/kitchen.xlsx");
  await open(workbook);
  await eventually(figures, expected(workbook), "a workbook");

  await open(HEFT);
  await eventually(figures, expected(HEFT), "a project file");
  await target("0.975");
  const algorithms = await driver.evaluate(() => [...document.querySelectorAll("select[name=algorithm] option")].map(({ value }) => value));
  assert.ok(algorithms.length > 10);
  for (const algorithm of algorithms) {
    await choose(algorithm);
    await eventually(figures, expected(HEFT, "--algorithm", algorithm, "--reliability", "0.975"), algorithm);
  }

  // A notice that has just gone leaves the graph more room, and its nodes move when it is drawn again.
  const fillsItsPane = () => [...document.querySelectorAll(".canvas.drawing")].every((pane) => pane.clientHeight === pane.firstChild.height.baseVal.value);
  await eventually(() => driver.evaluate(fillsItsPane), true, "the graph at its size");
  await driver.drag(await middleOf("[data-handle=T3]"), await middleOf("[data-node=T9] rect"));
  await eventually(count("[data-edge]"), 16, "an edge drawn from a handle");
  await driver.click(await middleOf("[data-node=T7] rect"));
  await driver.press("Control", "c");
  await driver.press("Control", "v");
  await eventually(count("[data-node]"), 11, "a task copied and pasted");

  const address = () => driver.evaluate(() => location.href);
  await eventually(async () => cli("convert", await address()).tasks.length, 11, "the link in the address");
  const link = await address();
  await eventually(figures, expected(link), "the edited graph");

  await driver.evaluate(() => history.back());
  await eventually(figures, expected(workbook), "the project before");
  await driver.goto("about:blank");
  await driver.goto(link);
  await eventually(figures, expected(link), "the link, opened afresh");
}

/** Changes the view faster than a browser lets the address change, and then reads the address. */
export async function addressKeepsUp(driver, url) {
  const CHANGES = 260;
  const { count } = actionsOf(driver);
  await driver.goto("about:blank");
  await driver.goto(url);
  await eventually(count("main[aria-busy=false] [data-node]"), 10, "the first example");
  await driver.evaluate(async (changes) => {
    for (let change = 0; change < changes; change++) {
      document.querySelector(".canvas.drawing").dispatchEvent(new KeyboardEvent("keydown", { key: change % 2 ? "ArrowLeft" : "ArrowRight", bubbles: true }));
      await new Promise((resume) => setTimeout(resume));
    }
    document.querySelector(".canvas.drawing").dispatchEvent(new KeyboardEvent("keydown", { key: "n", bubbles: true }));
  }, CHANGES);
  await eventually(async () => cli("convert", await driver.evaluate(() => location.href)).tasks.length, 11, "the link in the address");
}
