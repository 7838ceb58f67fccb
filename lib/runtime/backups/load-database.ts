import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { applyMigration, beginHistory, findPending, type Migration } from "@/lib/platform/postgres/migrate";
import type { BackupReader } from "./backup-file";
import type { DatabaseContents } from "./manifest";
import { copyTarget, isOurs, listTables, quote } from "./snapshot";

export interface Loaded {
  /** The migrations that the backup was older than. */
  migrated: string[];
  /** Tables that somebody else had put in the database, whose shape no migration gives. */
  strangers: string[];
}

/**
 * Replaces all that a database holds: migrates it to where the backup stood, loads the rows, and migrates on.
 * Call it inside a transaction. It needs only to own the tables.
 */
export async function loadDatabase(
  client: pg.Client,
  contents: DatabaseContents,
  reader: BackupReader,
  known: Migration[],
): Promise<Loaded> {
  const migrations = foldEnumValues(known);
  const later = findPending(migrations, contents.migrations);
  await dropEverything(client);
  await beginHistory(client);
  for (const migration of migrations.filter((each) => !later.includes(each))) await applyMigration(client, migration);

  const tables = (await listTables(client)).map(({ name }) => name);
  const putBack = await setRulesAside(client, tables);
  // Migrations add some rows of their own, which the backup has too.
  await client.query(`TRUNCATE ${tables.map(quote).join()}`);
  const strangers: string[] = [];
  for (const table of contents.tables) {
    if (tables.includes(table.name)) {
      await pipeline(reader.section(), client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
    } else {
      strangers.push(table.name);
      for (const rows = reader.section(); !(await rows.next()).done;);
    }
  }
  for (const { name, value, used } of contents.sequences) {
    await client.query("SELECT setval(to_regclass(quote_ident($1)), $2, $3)", [name, value, used]);
  }
  await putBack();

  await client.query(`ANALYZE ${tables.map(quote).join()}`);
  for (const migration of later) await applyMigration(client, migration);
  return { migrated: later.map(({ name }) => name), strangers };
}

/** Before version 17, PostgreSQL cannot use a value in the transaction that added it, so each enum starts whole. */
export function foldEnumValues(migrations: Migration[]): Migration[] {
  const adding = /ALTER TYPE ("\w+") ADD VALUE ('\w+');/g;
  const added = migrations.flatMap(({ sql }) => [...sql.matchAll(adding)]);
  const withValues = (start: string, type: string): string =>
    [start, ...added.filter(([, name]) => name === type).map(([, , value]) => value)].join(", ");
  return migrations.map((migration) => ({
    ...migration,
    sql: migration.sql.replace(adding, "").replace(/CREATE TYPE ("\w+") AS ENUM \([^)]*/g, withValues),
  }));
}

/** One by one, since the schema itself, and pg_trgm in it, may be the server's admin's. */
async function dropEverything(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ sql: string }>(`
    SELECT format('DROP TABLE IF EXISTS %s CASCADE', oid::regclass) AS sql, 1 AS turn
      FROM pg_class WHERE relkind = 'r' AND ${isOurs("oid", "relnamespace")}
    UNION ALL SELECT format('DROP SEQUENCE IF EXISTS %s CASCADE', oid::regclass), 2
      FROM pg_class WHERE relkind = 'S' AND ${isOurs("oid", "relnamespace")}
    UNION ALL SELECT format('DROP ROUTINE IF EXISTS %s CASCADE', oid::regprocedure), 3
      FROM pg_proc WHERE ${isOurs("oid", "pronamespace")}
    UNION ALL SELECT format('DROP TYPE IF EXISTS %s CASCADE', oid::regtype), 4
      FROM pg_type WHERE typtype = 'e' AND ${isOurs("oid", "typnamespace")}
    ORDER BY turn`);
  for (const { sql } of rows) await client.query(sql);
}

/**
 * Triggers would refuse, change or add rows, foreign keys would need an order, and indexes are quicker made last.
 * Gives the way to put them back, which checks every key.
 */
async function setRulesAside(client: pg.Client, tables: string[]): Promise<() => Promise<void>> {
  const { rows } = await client.query<{ off: string; back: string }>(
    `WITH ours AS (SELECT to_regclass(quote_ident(name)) AS id FROM unnest($1::text[]) name)
     SELECT format('ALTER TABLE %s DISABLE TRIGGER USER', id) AS off,
            format('ALTER TABLE %s ENABLE TRIGGER USER', id) AS back, 1 AS turn
       FROM ours
     UNION ALL SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', id, conname),
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', id, conname, pg_get_constraintdef(c.oid)), 2
       FROM ours JOIN pg_constraint c ON conrelid = id WHERE contype = 'f'
     UNION ALL SELECT format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid), 3
       FROM ours JOIN pg_index ON indrelid = id
       WHERE indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype <> 'f')
     ORDER BY turn`,
    [tables],
  );
  for (const { off } of rows) await client.query(off);
  return async () => {
    for (const { back } of rows.toReversed()) await client.query(back);
  };
}
