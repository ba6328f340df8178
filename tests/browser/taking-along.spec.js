import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/server.js";
import { driverOfPage } from "../engines/drivers.js";
import { mainJob } from "../engines/main-job.js";
import { App, expect, test } from "./harness.js";

const driverOf = (page) => driverOfPage(page, (selector, path) => page.locator(selector).setInputFiles(path));

test("the main job runs from a host", ({ page, site }) => mainJob(driverOf(page), site));

test("the downloaded file does the main job alone on a disk, and shares no file address", async ({ app, page, context }, info) => {
  await app.button("Share").click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download dagwatt as one file" }).click()]);
  const file = info.outputPath("a folder", download.suggestedFilename());
  await download.saveAs(file);

  const disk = new App(await context.newPage());
  const requests = [];
  disk.page.on("request", (request) => requests.push(request.url().split("#")[0]));
  // The hosted page would otherwise still be filling its offline cache.
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await mainJob(driverOf(disk.page), pathToFileURL(file).href);
  expect(new Set(requests.filter((url) => !url.startsWith("blob:")))).toEqual(new Set([pathToFileURL(file).href]));
  expect(String(await disk.download("Save Gantt chart", "PNG"))).toContain("PNG");

  await disk.button("Help").click();
  await expect(disk.page.getByText("Glossary", { exact: true })).toBeVisible();
  await expect(disk.page.getByRole("link", { name: "the whole manual" }), "no manual lies beside the file").toHaveCount(0);
  await disk.page.keyboard.press("Escape");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await disk.button("Share").click();
  const dialog = disk.page.getByRole("dialog");
  await expect(dialog).toContainText("no link that others can open");
  await disk.button("Copy the code").click();
  await expect(dialog).toContainText("Code copied");
  expect(await dialog.innerHTML()).not.toContain("file:");

  await page.keyboard.press("Escape");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^#v1\.[\w-]+$/);
  await page.keyboard.press("Control+v");
  await expect(app.nodes).toHaveCount(11);
  expect(await app.figures()).toEqual(await disk.figures());
});

for (const sandbox of ["", 'sandbox="allow-scripts"']) {
  test(`the snippet shows a compact, working view in another site's page ${sandbox}`, async ({ app, page, context, complaints }, info) => {
    await app.menu("Examples", "HEFT example");
    await app.type("Project name", 'Quotes " and <tags>');
    await app.button("Share").click();
    const snippet = await page.getByLabel("Snippet to embed").inputValue();
    mkdirSync(info.outputPath("course"));
    // Below the fold, where the browser draws no frames for it until the reader scrolls.
    writeFileSync(info.outputPath("course", "index.html"), `<link rel="icon" href="data:,"><div style="width: 800px; margin: 300vh 0 50vh">${snippet.replace("<iframe", `<iframe ${sandbox}`)}</div>`);
    const course = await serve(info.outputPath("course"));
    const host = await context.newPage();
    await host.goto(course.url, { waitUntil: "networkidle" });
    await host.locator("iframe").scrollIntoViewIfNeeded();
    await expect(host.locator("iframe")).toHaveAttribute("title", 'dagwatt: Quotes " and <tags>');

    const frame = host.frameLocator("iframe");
    await expect(frame.locator("[data-metric=energy]")).toHaveAttribute("data-value", String((await app.figures()).energy));
    await expect(frame.getByRole("region", { name: "Gantt chart" })).toBeInViewport({ ratio: 1 });
    await expect(frame.getByRole("tab")).toHaveCount(0);
    const entries = await host.evaluate(() => history.length);
    await frame.locator("input[name=reliability]").fill("0.999");
    await host.keyboard.press("Enter");
    await expect.poll(() => frame.locator("[data-task]").count()).toBeGreaterThan(10);
    await expect(frame.getByRole("alert")).toHaveCount(0);
    expect(await host.evaluate(() => history.length)).toBe(entries);
    expect(await frame.locator("html").evaluate((root) => root.scrollHeight - root.clientHeight)).toBe(0);
    expect(await page.evaluate(() => localStorage.length), "the slide saves nothing").toBe(1);

    if (sandbox) {
      await expect(frame.locator("html").evaluate(() => localStorage)).rejects.toThrow(/sandboxed/);
      // The browser reports the modules that it was refused, before the frame turns to the single file.
      complaints.splice(0, Infinity, ...complaints.filter((complaint) => !/CORS policy|ERR_FAILED/.test(complaint)));
    } else {
      const [whole] = await Promise.all([context.waitForEvent("page"), frame.getByRole("link", { name: "Open in dagwatt" }).click()]);
      await expect(whole.locator("input[name=reliability]")).toHaveValue("0.999");
      await expect(whole.getByRole("tab").first()).toBeVisible();
    }
    course.close();
  });
}
