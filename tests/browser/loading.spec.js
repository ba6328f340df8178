// What a first visit downloads.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { App, expect, test } from "./harness.js";

test("the page, with every algorithm and tab, is one module and no more than 1,050 kB", async ({ page, site }) => {
  const files = [];
  page.on("requestfinished", (request) => request.url().startsWith(site) && files.push(request.url().slice(site.length) || "index.html"));
  const app = await new App(page).visit(site);
  await expect(app.bars).toHaveCount(10);
  await app.choose("frontier");
  await app.tab("Processors and times");
  await expect(app.card("Processors")).toBeVisible();

  expect(files.filter((file) => file.endsWith(".wasm"))).toHaveLength(1);
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`), { level: 9 }).length, 0);
  expect(bytes).toBeLessThan(1_050_000);
});
