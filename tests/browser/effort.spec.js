// Asking Frontier for a longer search.

import { cli, expect, figuresOf, fixture, test } from "./harness.js";

const FFT = fixture("fft5-m32.json");

test("Search harder gives the command line's answer at four times the effort, and a reload keeps it", async ({ app, page }) => {
  await app.open(FFT);
  await expect(app.button("Search harder")).toHaveCount(0);
  await page.getByRole("radio", { name: "Fastest" }).check();
  await app.idle();
  const usual = await app.figures();
  await app.button("Search harder").click();
  await app.idle();
  const harder = figuresOf(cli("schedule", FFT, "--fastest", "--effort", "4", "--json"));
  expect(await app.figures()).toEqual(harder);
  expect(harder).not.toEqual(usual);

  await page.reload();
  await app.idle();
  await expect(page.getByLabel("Search effort")).toHaveValue("4");
  expect(await app.figures()).toEqual(harder);
});

test("a schedule that is proved optimal offers no longer search", async ({ app, page }) => {
  await app.open(fixture("heft-example.json"));
  await page.getByRole("radio", { name: "Fastest" }).check();
  await expect(page.getByRole("region", { name: "Result" })).toContainText(/(?<!from )optimal/);
  await expect(app.button("Search harder")).toHaveCount(0);
});
