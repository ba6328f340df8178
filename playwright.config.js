import { defineConfig } from "@playwright/test";
import { LAUNCH_OPTIONS } from "./scripts/lib/chromium.js";

export default defineConfig({
  testDir: "tests/browser",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  workers: 1,
  reporter: "list",
  use: { launchOptions: LAUNCH_OPTIONS, viewport: { width: 1440, height: 900 }, actionTimeout: 30_000 },
});
