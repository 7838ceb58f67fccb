import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Short files whose tests are slow. With no earlier run to go by, vitest would leave them to end the run alone. */
const SLOW = /\/cli\/|\/contract\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: `${import.meta.dirname}/` },
      { find: "server-only", replacement: `${import.meta.dirname}/node_modules/server-only/empty.js` },
      {
        find: /^@prisma\/client\/runtime\/query_compiler_fast_bg\.postgresql\.mjs$/,
        replacement: `${import.meta.dirname}/testing/query-compiler.js`,
      },
    ],
  },
  test: {
    include: ["{app,cli,components,lib,sandbox,scripts,server,soak,testing}/**/*.test.ts"],
    globalSetup: "testing/global-setup.ts",
    // Loading the portal takes seconds, and each test has its own database and folder anyway.
    isolate: false,
    // One more than two cores, since a test also waits: for mail, a poll or a time-out.
    maxWorkers: 3,
    experimental: { fsModuleCache: true },
    sequence: { sequencer: SlowFirst },
    execArgv: process.env.REHITA_TEST_NODE_FLAGS?.split(" "),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
