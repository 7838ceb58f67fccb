import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "e2e",
  testIgnore: "packaging/**",
  globalSetup: "./e2e/support/global-setup.ts",
  // Runs side by side would otherwise empty each other's results.
  outputDir: `test-results/${(process.env.NEXT_DIST_DIR || ".next").replace(/^\./, "")}`,
  // Each has a portal to itself. One that is already running cannot be shared.
  workers: process.env.REHITA_E2E_URL ? 1 : 3,
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only at its second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  projects: [{ name: "portal" }],
  use: {
    locale: "en-NZ",
    timezoneId: "Pacific/Auckland",
    // Playwright waits for a moving button to come to rest, and each frame is drawn in software.
    contextOptions: { reducedMotion: "reduce" },
    // Or a long journey would spend all its time waiting for one missing button.
    actionTimeout: 60_000,
    screenshot: "only-on-failure",
    trace: "on-first-retry",
  },
});
