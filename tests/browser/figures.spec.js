import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { HEFT, cliText, expect, test } from "./harness.js";
import { spoiltLabels } from "./looks.js";

const COLUMN_MM = 89;
const MM_PER_PIXEL = 25.4 / 96;
const POINTS_PER_PIXEL = 0.75;

/** Opens a saved figure by itself, and reads what a printer would make of it. */
async function printed(context, svg) {
  const page = await context.newPage();
  await page.setContent(`<div class="${svg.includes("Gantt") || svg.includes("Task graph") ? "" : "plot"}">${svg}</div>`);
  const figure = await page.evaluate(() => {
    const texts = [...document.querySelectorAll("text")];
    const lines = [...document.querySelectorAll("g:has([data-point])")].map((group) => {
      const marker = group.querySelector("[data-point]");
      return { dashes: group.firstChild.getAttribute("stroke-dasharray"), id: marker.dataset.point };
    });
    const width = document.querySelector("svg").getBoundingClientRect().width;
    return { width, lines, words: texts.map((text) => text.textContent), type: Math.min(...texts.map((text) => parseFloat(getComputedStyle(text).fontSize))) };
  });
  const spoilt = await spoiltLabels(page.locator("svg"));
  await page.close();
  return { ...figure, spoilt, millimetres: figure.width * MM_PER_PIXEL, points: figure.type * POINTS_PER_PIXEL };
}

test("figures are a column wide, with legible type, a legend, and lines that differ in grey", async ({ app, page, context }) => {
  await app.menu("Examples", "HEFT example");
  await app.settled();
  const save = async (chart) => printed(context, String(await app.download(`Save ${chart}`, "SVG")));
  const [curve, gantt, graph] = [await save("Energy against reliability"), await save("Gantt chart"), await save("Task graph")];
  for (const figure of [curve, gantt, graph]) {
    expect(figure.millimetres).toBeCloseTo(COLUMN_MM, 0);
    expect(figure.spoilt).toEqual([]);
  }
  expect(curve.points).toBeGreaterThan(7.5);
  expect(gantt.points).toBeGreaterThanOrEqual(6);
  expect(curve.words).toEqual(expect.arrayContaining(["MERT", "EAFTS", "Frontier", "Frontier with backups", "Lower bound"]));
  expect(new Set(curve.lines.map((line) => line.dashes)).size).toBe(4);

  const png = await app.download("Save Energy against reliability", "PNG");
  const chunk = png.indexOf("pHYs");
  expect((1000 * png.readUInt32BE(16)) / png.readUInt32BE(chunk + 4)).toBeCloseTo(COLUMN_MM, 0);
  expect(png.readUInt32BE(chunk + 13)).toBe(crc32(png.subarray(chunk, chunk + 13)));

  await app.button("Save Gantt chart").click();
  await page.getByLabel("Whole page").check();
  await page.keyboard.press("Escape");
  const wide = String(await app.download("Save Gantt chart", "SVG"));
  expect((await printed(context, wide)).millimetres).toBeCloseTo(182, 0);
  expect(cliText("chart", "gantt", HEFT, "--reliability", "0.95", "--wide").trim()).toBe(wide);
});

test("the experiment's figures give the paper's two grids of η half of the axis each", async ({ app, page, context }) => {
  await app.tab("Experiment");
  await page.locator("select[name=graph]").selectOption("gauss");
  await app.type("gauss ρ: matrix rows", "8");
  await app.type("Processors", "4");
  await app.type("Instances", "2");
  await app.button("Run the experiment").click();
  await expect(page.locator("[data-experiment=complete] .plot")).toHaveCount(3);
  const across = await page.locator(".plot").first().locator("[data-point=mert]").evaluateAll((all) => all.map((marker) => marker.getBBox().x));
  // From 0.9 to 0.99 in ten points, and on to 0.999 in nine.
  expect(across).toHaveLength(19);
  expect((across[9] - across[0]) / (across[18] - across[0])).toBeCloseTo(0.5, 2);
  for (const panel of ["energy, single copies", "energy, with replicas"]) {
    const figure = await printed(context, String(await app.download(`Save Gaussian elimination: ${panel}`, "SVG")));
    expect(figure.words).toEqual(expect.arrayContaining(["Reliability ratio η", "Energy", "Frontier"]));
    expect(new Set(figure.lines.map((line) => line.dashes)).size).toBe(figure.lines.length);
    expect(figure.spoilt).toEqual([]);
  }
});

test("a chart that is saved while it is being computed is saved whole", async ({ app, page }) => {
  await app.menu("Examples", "Camera pipeline");
  await app.button("Save Energy against reliability").click();
  const saving = page.waitForEvent("download");
  await app.button("Data as CSV").click();
  await expect(page.getByText("Saving once it is complete")).toBeVisible();
  const early = readFileSync(await (await saving).path(), "utf8");
  await app.settled();
  expect(early).toBe(String(await app.download("Save Energy against reliability", "CSV")));
});

test("a figure can leave out the target line and the ring", async ({ app, page, context }) => {
  const save = async () => String(await app.download("Save Energy against reliability", "SVG"));
  const marked = await printed(context, await save());
  await app.button("Save Energy against reliability").click();
  await page.getByLabel("With the target line and the ring").uncheck();
  await page.keyboard.press("Escape");
  const svg = await save();
  const plain = await printed(context, svg);
  expect(marked.words.filter((word) => !plain.words.includes(word)).sort()).toEqual(["This schedule", "target"]);
  expect(svg).not.toContain("data-target");
  expect(plain.lines).toEqual(marked.lines);
  await expect(page.locator(".plot [data-target]"), "the page keeps its own").toHaveCount(1);
});
