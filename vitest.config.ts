import { defineConfig } from "vitest/config";
import { SlowFirst } from "./testing/sequencer";

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: `${import.meta.dirname}/` },
      { find: "server-only", replacement: `${import.meta.dirname}/node_modules/server-only/empty.js` },
    ],
  },
  test: {
    include: ["{app,cli,components,lib,sandbox,scripts,soak,testing}/**/*.test.ts"],
    globalSetup: "testing/global-setup.ts",
    // Loading the portal takes seconds, and each test has its own database and folder anyway.
    isolate: false,
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
    execArgv: process.env.REHITA_TEST_NODE_FLAGS?.split(" "),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
