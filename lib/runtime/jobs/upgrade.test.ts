import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { listBulkJobs } from "@/lib/bulk/actions/get-bulk-job";
import { listRecentImports } from "@/lib/bulk/imports/list-import-rows";
import { createDatabase, createPool } from "@/lib/platform/database";
import { migrate } from "@/lib/platform/postgres/migrate";
import { listSyncRuns } from "@/lib/portfolio/sync/list-syncs";
import { portalMigrations } from "@/lib/runtime/installation/open-database";
import { createTestDatabase } from "@/testing/database";
import { test } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { jobKinds } from "./kinds";

const id = (n: string): string => `('00000000-0000-7000-8000-' || lpad((${n})::text, 12, '0'))::uuid`;

/** One of each in every state, as they were stored before they had a Job. */
const earlierWork = `
  INSERT INTO "SyncRun" ("connectionId", "reportOnly", "actorName", state, expected, domains, handles, "startedAt", "finishedAt")
  SELECT ${id("0")}, false, 'Mere', state, 9, 3, 1, now(), CASE WHEN state <> 'running' THEN now() END
  FROM unnest(enum_range(NULL::"SyncState")) state;

  INSERT INTO "BulkJob" (id, action, source, state, "createdByName", "createdAt", "startedAt", "startedByName", "stoppedByName", "endedAt")
  SELECT ${id("n")}, '{"type": "cancel"}', state, state, 'Mere', now(), CASE WHEN n > 3 THEN now() END,
    CASE WHEN n > 3 THEN 'Tama' END, CASE WHEN n IN (5, 6) THEN 'Hine' END, CASE WHEN n > 5 THEN now() END
  FROM unnest(enum_range(NULL::"BulkJobState")) WITH ORDINALITY AS s (state, n);
  INSERT INTO "BulkRow" ("jobId", position, label, state) VALUES (${id("5")}, 1, 'kea.nz', 'done'), (${id("5")}, 2, 'tui.nz', 'ready');

  INSERT INTO "Import" (id, kind, "fileName", layout, state, total, "atLine", handled, reason, "actorName", "createdAt", "touchedAt")
  SELECT ${id("10 + n")}, 'customers', state, '{"sheet": "", "headerLine": 1, "headers": ["name", "email"], "notes": [], "mapping": {"name": 0, "email": 1}}',
    state, 2, 2, 1, CASE WHEN n IN (4, 5, 6) THEN 'A move' END, 'Mere', now(), now()
  FROM unnest(enum_range(NULL::"ImportState")) WITH ORDINALITY AS s (state, n);
  INSERT INTO "ImportRow" ("importId", line, "values", applied) VALUES
    (${id("14")}, 2, '{"name": "Kea Ltd", "email": "kea@example.com"}', true),
    (${id("14")}, 3, '{"name": "Tui Ltd", "email": "tui@example.com"}', false);`;

test("work from before there were jobs stands as it stood, and carries on", async ({ portal, onTestFinished }) => {
  const [database, earlier] = [await createTestDatabase("empty"), mkdtempSync(join(tmpdir(), "rehita-migrations-"))];
  const pool = createPool(database.url, portal.log);
  onTestFinished(async () => {
    rmSync(earlier, { recursive: true });
    await pool.end();
    await database.drop();
  });
  const filter = (path: string): boolean => !/^\d/.test(basename(path)) || basename(path) < "20261225172214_jobs";
  cpSync(portalMigrations(), earlier, { recursive: true, filter });
  await migrate(database.url, earlier);
  await pool.query(earlierWork);
  await migrate(database.url, portalMigrations());
  const upgraded = { ...portal, pool, db: createDatabase(pool) };

  expect((await listSyncRuns(upgraded, {})).rows.map(({ job }) => job)).toMatchObject(
    ["stopped", "done", "running"].map((state) => ({ state, actorName: "Mere", done: 4, total: 9 })),
  );
  const bulkJobs = (await listBulkJobs(upgraded, {})).rows;
  expect(bulkJobs.map(({ state }) => state)).toEqual(bulkJobs.map(({ source }) => source));
  expect(bulkJobs).toHaveLength(6);
  const imports = await listRecentImports(upgraded);
  expect(imports.map(({ state }) => state)).toEqual(imports.map(({ fileName }) => fileName));
  expect(imports).toHaveLength(7);

  for (const kind of jobKinds.filter(({ name }) => /imports|bulk/.test(name))) await workJobs(upgraded, kind);
  const header = (where: object) => upgraded.db.job.findFirst({ where });
  expect(await header({ bulk: { source: "stopping" } })).toMatchObject({
    state: "stopped",
    actorName: "Tama",
    done: 1,
    total: 2,
  });
  expect(await header({ import: { fileName: "running" } })).toMatchObject({ state: "done", done: 2, total: 2 });
  expect(await upgraded.db.customer.findMany()).toMatchObject([{ name: "Tui Ltd" }]);
});
