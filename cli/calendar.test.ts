import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { DAY_MS } from "@/lib/platform/calendar";
import { lockDataFolder } from "@/lib/runtime/installation/data-folder";
import { moveCalendar, followCalendar, readCalendar } from "@/lib/runtime/sandbox/calendar";
import { never, staff, test as base, TestClock } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";
import { startWorker } from "./worker";

/** The command keeps real time, so the portal and the registry start from it too. */
const test = base.extend<{ clock: TestClock }>({
  clock: ({}, use) => use(Object.assign(new TestClock(), { now: new Date() })),
});

async function advance(days: string, REHITA_DATA_DIR: string, DATABASE_URL?: string) {
  const env = { REHITA_DATA_DIR, DATABASE_URL, REHITA_LOG_LEVEL: "error" };
  const run = new Run(["calendar", "advance", days], { env });
  return { status: await run.exited, stdout: run.stdout, stderr: run.stderr };
}

test("the worker follows a move of the registry's calendar, and later moves count from there", async ({
  portal,
  sandbox,
  desk,
}) => {
  await desk.register("kea.co.nz");
  const { expiresAt } = await desk.domain("kea.co.nz");
  const worker = await startWorker(portal);
  onTestFinished(() => worker.stop());
  await sandbox.advance(370);
  await expect.poll(() => readCalendar(portal)).toMatchObject({ offsetDays: 370, daysToGo: 0 });
  await expect
    .poll(async () => (await desk.domain("kea.co.nz")).expiresAt.getTime())
    .toBeGreaterThan(expiresAt.getTime() + 360 * DAY_MS);
  await worker.stop();

  await sandbox.advance(10);
  await desk.advance(2);
  expect(await readCalendar(portal)).toMatchObject({ offsetDays: 382, daysToGo: 0 });

  // Overtaken part-way, it stops where the registry is.
  await moveCalendar(portal, staff, { days: 5 });
  await sandbox.advance(8);
  await followCalendar(portal, never);
  expect(await readCalendar(portal)).toMatchObject({ offsetDays: 390, daysToGo: 0 });
  expect(await sandbox.control("GET", "/state")).toMatchObject({ offsetDays: 390 });
});

test("calendar advance moves both sides, and has run what fell due when it returns", async ({
  portal,
  sandbox,
  desk,
  dataDir,
  databaseUrl,
}) => {
  // As a running portal does.
  onTestFinished(lockDataFolder(dataDir));
  expect(await advance("1", dataDir, databaseUrl)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("sample data"),
  });
  await portal.db.installation.updateMany({ data: { sampleLoaded: true } });
  await desk.register("kea.co.nz");
  await sandbox.advance(360);
  expect(await desk.charges("kea.co.nz")).toHaveLength(1);

  expect(await advance("8", dataDir, databaseUrl)).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^The sandbox's date is now \d+ \w+ \d{4}\.\n$/),
    stderr: "",
  });
  expect(await readCalendar(portal)).toMatchObject({ offsetDays: 368, daysToGo: 0 });
  expect(await sandbox.control("GET", "/state")).toMatchObject({ offsetDays: 368 });
  expect(await desk.charges("kea.co.nz")).toHaveLength(2);
  expect(await portal.db.routine.findUnique({ where: { name: "prune old records" } })).toMatchObject({ failure: null });

  await sandbox.control("PUT", "/faults", { down: true });
  expect(await advance("1", dataDir, databaseUrl)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("The portal will do the rest"),
  });

  await sandbox.control("PUT", "/faults", {});
  expect((await sandbox.control("GET", "/state")).offsetDays).toBe(369);
});

test("calendar advance refuses bad days, a live folder and a folder with no portal", async ({ dataDir }) => {
  for (const { status, stderr } of await Promise.all(["0", "1e2", "3661"].map((days) => advance(days, dataDir)))) {
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("a whole number of days") });
  }
  expect(await advance("1", dataDir)).toMatchObject({ status: 2, stderr: expect.stringContaining("no portal") });
  writeFileSync(join(dataDir, "mode"), "live\n");
  expect(await advance("1", dataDir)).toMatchObject({ status: 2, stderr: expect.stringContaining("is live") });
});
