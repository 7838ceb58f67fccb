import { randomBytes } from "node:crypto";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { databaseName, withConnection } from "@/lib/platform/postgres/connect";
import { applyMigration, beginHistory, readMigrations } from "@/lib/platform/postgres/migrate";
import type { Portal } from "@/lib/registry/operations/portal";
import { openBackup } from "@/lib/runtime/backups/open-backup";
import { restoreBackup, type RestoreOptions } from "@/lib/runtime/backups/restore-backup";
import { readChecklist, resume } from "@/lib/runtime/backups/resume";
import { listTables, quote } from "@/lib/runtime/backups/snapshot";
import type { Stores } from "@/lib/runtime/backups/stores";
import { portalMigrations } from "@/lib/runtime/installation/open-database";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { createTestDatabase } from "./database";
import { Desk, staff, type TestClock } from "./fixtures";

export const query = (url: string, sql: string, values?: unknown[]) =>
  withConnection(url, async (client) => (await client.query(sql, values)).rows);

/** An empty database, and the address of it for an owner who is no superuser. */
async function plainDatabase(): Promise<string> {
  const { url, drop } = await createTestDatabase("empty");
  onTestFinished(drop);
  const owner = `owner_${randomBytes(6).toString("hex")}`;
  await query(url, `CREATE ROLE ${owner} LOGIN PASSWORD 'kea'; ALTER DATABASE ${databaseName(url)} OWNER TO ${owner}`);
  return url.replace(/\/\/.*@/, `//${owner}:kea@`);
}

export async function emptyStores(dataDir: string): Promise<Stores> {
  const sandboxFolder = join(mkdtempSync(join(dataDir, "restored-")), "sandbox");
  return { portalUrl: await plainDatabase(), sandboxUrl: await plainDatabase(), sandboxFolder };
}

export async function restoreFile(
  file: string,
  dataDir: string,
  stores: Stores,
  options: Partial<RestoreOptions> = {},
) {
  const backup = await openBackup(file, join(dataDir, "master.key"));
  return restoreBackup(backup, stores, { replace: false, ...options }).finally(backup.close);
}

/** A desk at the restored portal, which speaks to the same registry. */
export function deskAt({ config, log }: Portal, { portalUrl }: Stores, clock: TestClock): Desk {
  const portal = openPortal({ config, log, databaseUrl: portalUrl, realTime: () => clock.now });
  onTestFinished(() => closePortal(portal));
  return new Desk(portal, clock);
}

export async function resumeAnyway(portal: Portal): Promise<void> {
  await resume(portal, staff, { ...(await readChecklist(portal))!.next, anyway: true });
}

/** Every row of every table, as sorted JSON text. */
export function rowsOf(url: string): Promise<Record<string, string[]>> {
  return withConnection(url, async (client) => {
    const tables: Record<string, string[]> = {};
    for (const { name } of await listTables(client)) {
      const { rows } = await client.query(`SELECT to_jsonb(t)::text AS line FROM ${quote(name)} t ORDER BY 1`);
      tables[name] = rows.map(({ line }) => line);
    }
    return tables;
  });
}

/** The indexes, constraints, triggers and enums. */
export async function rulesOf(url: string): Promise<string[]> {
  const rows = await query(
    url,
    `SELECT indexdef AS rule FROM pg_indexes WHERE schemaname = 'public'
     UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
     UNION ALL SELECT tgenabled::text || pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
     UNION ALL SELECT enumtypid::regtype || string_agg(enumlabel, ' ' ORDER BY enumsortorder) FROM pg_enum GROUP BY enumtypid`,
  );
  return rows.map(({ rule }) => rule).sort();
}

/** Fills a database with the schema that was first released, and with as much of another's rows as that can hold. */
export async function copyToFirstRelease(from: string, to: string): Promise<void> {
  const rows = await rowsOf(from);
  await withConnection(to, async (client) => {
    await beginHistory(client);
    for (const migration of readMigrations(portalMigrations())) {
      if (migration.name <= "20261221160540_reconciliation") await applyMigration(client, migration);
    }
    await client.query("SET session_replication_role = replica");
    for (const name of ["Installation", "Connection", "Price", "Customer", "Handle", "Domain", "Operation", "Charge"]) {
      await client.query(`INSERT INTO "${name}" SELECT * FROM jsonb_populate_recordset(NULL::"${name}", $1)`, [
        `[${rows[name]!.join()}]`,
      ]);
    }
    await client.query(`INSERT INTO "Zone" SELECT 'nz', "connectionId" FROM "Domain" LIMIT 1`);
    await client.query(`SELECT setval('"Operation_position_seq"', 1000); UPDATE "Installation" SET mode = 'live'`);
  });
}
