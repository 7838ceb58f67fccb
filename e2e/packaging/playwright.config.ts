import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

// Apart from `npm test`, since it is slow and installs from the npm registry.
export default defineConfig(base, {
  testDir: ".",
  testIgnore: [],
  globalSetup: "../support/find-browser.ts",
  outputDir: "../../test-results/packaging",
  fullyParallel: true,
  timeout: 20 * 60_000,
});
