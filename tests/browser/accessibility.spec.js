import { ALL_VIEWS, expect, fixture, test } from "./harness.js";
import { seriousViolations } from "./looks.js";

const PHONE = { width: 390, height: 844 };
const PROJECTOR = { width: 1280, height: 720 };
const DESK = { width: 1440, height: 900 };

test("each layout is clean at each size, in both themes", async ({ app, page }) => {
  test.slow();
  await app.lesson("When replicas");
  await app.tab("Schedule");
  for (const layout of ["plain", "presenting", "embedded"]) {
    if (layout === "presenting") await app.button("Present").click();
    if (layout === "embedded") await app.visit(page.url().replace("#", "?embed#"));
    for (const viewport of [PHONE, PROJECTOR, DESK]) {
      await page.setViewportSize(viewport);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
        await app.settled();
        expect.soft(await seriousViolations(page), `${layout}, ${viewport.width} wide, ${colorScheme}`).toEqual([]);
      }
    }
  }
});

for (const screen of [{ colorScheme: "light", viewport: PROJECTOR }, { colorScheme: "dark", viewport: PHONE }]) {
  test.describe(`${screen.colorScheme}, ${screen.viewport.width} wide`, () => {
    test.use(screen);

    test("no view has a serious accessibility issue or scrolls sideways", async ({ app, page }) => {
      test.slow();
      const check = async (view) => {
        await app.settled();
        expect.soft(await seriousViolations(page), view).toEqual([]);
        expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(screen.viewport.width);
      };
      await app.lesson("How far a heuristic");
      for (const tab of ALL_VIEWS) {
        await app.tab(tab);
        await check(tab);
      }
      await app.menu("Examples", "Camera pipeline");
      await page.getByLabel("Runs on").selectOption("juno-r0");
      await app.tab("Processors and times");
      await check("a chip");
      await app.menu("Examples", "Drone flight");
      await app.open(fixture("formats/plans.xlsx"));
      await check("a question about sheets");
      await app.open(fixture("inputs/flowchart.mmd"));
      await check("an import with no times");
      await app.open(fixture("formats/diamond.dot"));
      await app.bars.first().click();
      await app.target("0.9999");
      await app.choose("mert");
      await page.getByText("Advanced", { exact: true }).click();
      await app.button("Export").click();
      await check("an import, a selection, a miss and a menu");
      const dialogs = [["Help"], ["Your board…"], ["Share"], ["Open", "Recent"], ["Open", "Pasted"], ["Examples", "Generate"], ["Save Gantt chart", "Show as a table"]];
      await page.keyboard.press("Escape");
      for (const [name, item] of dialogs) {
        await (item ? app.menu(name, item) : app.button(name).click());
        await check(item ?? name);
        await page.keyboard.press("Escape");
        await expect(page.getByRole("dialog")).toHaveCount(0);
      }
    });
  });
}
