import { createHash, randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { Problem } from "@/lib/platform/problem";
import { withConnection } from "./connect";

// The lock and the table are Prisma's own, so `prisma migrate` can be used on the same database.
const MIGRATION_LOCK = 72707369;
const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY NOT NULL,
  checksum VARCHAR(64) NOT NULL,
  finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL,
  logs TEXT,
  rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
  applied_steps_count INTEGER NOT NULL DEFAULT 0
)`;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

type AppliedMigration = Omit<Migration, "sql">;

/** Applies each `folder/NAME/migration.sql` that is new, in order and each as one transaction. Returns their names. */
export async function migrate(databaseUrl: string, folder: string): Promise<string[]> {
  const migrations = readMigrations(folder);
  return withConnection(databaseUrl, async (client) => {
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    await beginHistory(client);
    const pending = findPending(migrations, await readApplied(client));
    for (const migration of pending) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    return pending.map(({ name }) => name);
  });
}

export async function beginHistory(client: pg.Client): Promise<void> {
  await client.query(HISTORY_TABLE).catch((cause: Error) => {
    throw new Problem(`The database cannot be set up: ${cause.message}.`, { cause });
  });
}

export async function hasTable(client: pg.Client, name: string): Promise<boolean> {
  const { rowCount } = await client.query("SELECT WHERE to_regclass(quote_ident($1)) IS NOT NULL", [name]);
  return rowCount === 1;
}

export async function readApplied(client: pg.Client): Promise<AppliedMigration[]> {
  if (!(await hasTable(client, "_prisma_migrations"))) return [];
  const { rows } = await client.query<AppliedMigration>(
    `SELECT migration_name AS name, checksum FROM _prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

/** Refuses a history that a newer release wrote. `holder` is what holds that history. */
export function findPending(
  migrations: Migration[],
  applied: AppliedMigration[],
  holder = "The database",
): Migration[] {
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Problem(
        `${holder} is from a newer release: it has migration ${name}, which this one lacks. Upgrade Rehita.`,
      );
    }
    if (known.checksum !== checksum) throw new Problem(`Migration ${name} has been edited since it was applied.`);
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
}

/** Call it inside a transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  try {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksum, name],
    );
  } catch (cause) {
    throw new Problem(`Migration ${name} failed and was undone: ${(cause as Error).message}.`, { cause });
  }
}

export function readMigrations(folder: string): Migration[] {
  return readdirSync(folder)
    .filter((name) => existsSync(join(folder, name, "migration.sql")))
    .sort()
    .map((name) => {
      // Git may change line endings on checkout, which is no edit.
      const sql = readFileSync(join(folder, name, "migration.sql"), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });
}
