import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "e2e",
  testIgnore: "packaging/**",
  globalSetup: "./e2e/support/global-setup.ts",
  // Runs side by side would otherwise empty each other's results.
  outputDir: `test-results/${(process.env.NEXT_DIST_DIR || ".next").replace(/^\./, "")}`,
  // The tests share one sandbox, with its calendar and its faults.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only at its second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  projects: [{ name: "portal" }],
  use: { locale: "en-NZ", timezoneId: "Pacific/Auckland", screenshot: "only-on-failure", trace: "retain-on-failure" },
});
