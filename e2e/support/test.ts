import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test as base, expect } from "@playwright/test";
import type { startSandbox } from "@/sandbox/start-sandbox";
import { copyDataFolder, type LaunchOptions, PortalProcess } from "@/testing/portal-process";
import { scratchFolder } from "@/testing/scratch";
import { launchOptions } from "./find-browser";

export { expect };
export { databaseUrlOf } from "@/testing/portal-process";

export type Connections = Awaited<ReturnType<typeof startSandbox>>["connections"];

/** Read it again after a restart, when the sandbox may be on another port. */
export function readConnections(dataDir: string): Connections {
  return JSON.parse(readFileSync(join(dataDir, "sandbox/connections.json"), "utf8"));
}

interface Fixtures {
  /** The data folder of the portal that the tests share. */
  dataDir: string;
  /** How to reach that portal's sandbox. */
  connections: Connections;
  /** A test fails on any error in the browser's console but those it allows. */
  allowConsoleError: (pattern: RegExp) => void;
  /** Makes a portal that is not yet started, in a 0700 folder with a space in its path: empty, or with the sample data. */
  newPortal: (options?: LaunchOptions & { sample?: boolean }) => Promise<PortalProcess>;
  /** A running sandbox portal of the test's own, at `ownPortal.url`, to `kill()` and `start()` again. */
  ownPortal: PortalProcess;
}

export const test = base.extend<Fixtures, { sharedPortal: undefined }>({
  // One for each of Playwright's workers, since a test may move its calendar or switch on a fault.
  sharedPortal: [
    async ({}, use, { project, workerIndex }) => {
      const seed = process.env.REHITA_E2E_SEED;
      if (!seed) return use(undefined);
      const scratch = scratchFolder("rehita-e2e-");
      const portal = await PortalProcess.on(join(scratch, "shared"));
      try {
        copyDataFolder(seed, portal.dataDir);
        await portal.start();
        Object.assign(process.env, { REHITA_E2E_URL: portal.url, REHITA_DATA_DIR: portal.dataDir });
        await use(undefined);
      } finally {
        await portal.dispose();
        rmSync(scratch, { recursive: true });
        mkdirSync(project.outputDir, { recursive: true });
        writeFileSync(join(project.outputDir, `portal-${workerIndex}.log`), portal.run?.stderr ?? "");
      }
    },
    { scope: "worker", auto: true, timeout: 300_000 },
  ],
  launchOptions: [({}, use) => use(launchOptions(JSON.parse(process.env.REHITA_E2E_BROWSER!))), { scope: "worker" }],
  baseURL: ({}, use) => use(process.env.REHITA_E2E_URL),
  dataDir: ({}, use) => use(resolve(process.env.REHITA_DATA_DIR ?? "rehita-data")),
  connections: ({ dataDir }, use) => use(readConnections(dataDir)),

  allowConsoleError: [
    async ({ context }, use) => {
      // A page polls while it is open, so one whose session a test has just ended may be told so.
      const allowed = [/status of 401.*\/api\//];
      const errors: string[] = [];
      context.on("weberror", (event) => errors.push(String(event.error())));
      context.on("console", (message) => {
        if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
      });
      await use((pattern) => allowed.push(pattern));
      const unexpected = errors.filter((error) => !allowed.some((pattern) => pattern.test(error)));
      expect(unexpected, "errors in the browser's console").toEqual([]);
    },
    { auto: true },
  ],

  newPortal: async ({ browser }, use, testInfo) => {
    testInfo.slow();
    const scratch = scratchFolder("rehita e2e ");
    const seed = process.env.REHITA_E2E_SEED;
    // Beside a portal that was already running there may be no build, so these run as `npm run dev` does.
    const dev = seed ? {} : { REHITA_TEST_DEV: "1", NEXT_DIST_DIR: `${process.env.NEXT_DIST_DIR ?? ".next"}-e2e` };
    const portals: PortalProcess[] = [];
    await use(async ({ sample, ...options } = {}) => {
      const dataDir = join(scratch, `data ${portals.length}`);
      if (sample && seed) copyDataFolder(seed, dataDir);
      portals.push(await PortalProcess.on(dataDir, { ...options, env: { ...dev, ...options.env } }));
      return portals.at(-1)!;
    });
    // A page that is still polling would put its portal's end in the console as an error. A failed test keeps its page.
    if (testInfo.status === testInfo.expectedStatus) {
      for (const page of browser.contexts().flatMap((context) => context.pages())) await page.close();
    }
    for (const portal of portals) {
      await portal.dispose();
      const failed = testInfo.status !== testInfo.expectedStatus;
      if (failed && portal.run) await testInfo.attach("portal", { body: portal.run.stdout + portal.run.stderr });
    }
    rmSync(scratch, { recursive: true });
  },

  ownPortal: async ({ newPortal }, use) => {
    const portal = await newPortal({ sample: true });
    await portal.start();
    await use(portal);
  },
});
