// The four places, and the views within them.

import { readFileSync } from "node:fs";
import { HEFT, VIEWS, expect, test } from "./harness.js";
import { fragmentOf } from "./links.js";

const openTabs = (page) => page.getByRole("tab", { selected: true });

test("there are four places, and each says what it is for and shows its own views alone", async ({ app, page }) => {
  const places = Object.keys(VIEWS);
  await expect(page.getByRole("tab")).toHaveText(places);
  const purposes = new Set();
  for (const [place, views] of Object.entries(VIEWS)) {
    await page.getByRole("tab", { name: place, exact: true }).click();
    await expect(page.getByRole("tab")).toHaveText(views.length > 1 ? [...places, ...views] : places);
    purposes.add(await page.locator(".tab-row .hint").innerText());
  }
  expect(purposes.size).toBe(4);

  await expect(page.getByRole("list", { name: "Lessons" }).getByRole("button")).toHaveCount(8);
  await app.tab("Faults");
  await page.getByRole("tab", { name: "Learn" }).press("ArrowLeft");
  await expect(openTabs(page)).toHaveText(["Explore", "Compare algorithms"]);
  await page.keyboard.press("ArrowRight");
  await expect(openTabs(page), "a place opens where it was left").toHaveText(["Learn", "Faults"]);
});

test("a link to any of the nine earlier tabs opens on its view", async ({ app, page, site }) => {
  const project = JSON.parse(readFileSync(HEFT));
  const opened = {
    steps: ["Learn", "Step through"],
    own: ["Learn", "Try it yourself"],
    faults: ["Learn", "Faults"],
    compare: ["Explore", "Compare algorithms"],
    curves: ["Explore", "Cost of reliability"],
    front: ["Explore", "Cost of speed"],
    experiment: ["Explore", "Experiment"],
    platform: ["Model", "Processors and times"],
    schedule: ["Schedule"],
  };
  for (const [tab, names] of Object.entries(opened)) {
    await app.visit(site + fragmentOf(project, { tab }));
    await expect(openTabs(page)).toHaveText(names);
  }
});
