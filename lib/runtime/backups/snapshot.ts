import pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { readApplied } from "@/lib/platform/postgres/migrate";
import type { DatabaseContents, Table } from "./manifest";

/** Rows as text mean the same on any server, and no time-out that a server sets cuts a long copy short. */
export const COPY_SETTINGS = `SET client_encoding = 'UTF8'; SET timezone = 'UTC'; SET datestyle = 'ISO';
  SET intervalstyle = 'postgres'; SET extra_float_digits = 3; SET row_security = off;
  SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0`;

export const quote = pg.escapeIdentifier;
export const copyTarget = ({ name, columns }: Table): string => `${quote(name)} (${columns.map(quote).join(", ")})`;

/** For a query's WHERE: what is in our schema, and is no extension's. */
export const isOurs = (oid: string, namespace: string): string =>
  `${namespace} = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
   AND ${oid} NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`;

export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT c.relname AS name, array_agg(a.attname::text ORDER BY a.attnum) AS columns
     FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
     WHERE c.relkind = 'r' AND ${isOurs("c.oid", "c.relnamespace")}
       AND a.attnum > 0 AND NOT a.attisdropped AND a.attgenerated = ''
     GROUP BY c.relname ORDER BY c.relname`,
  );
  return rows;
}

/** From here on the client sees the database as it is at this instant, and holds up no write. */
export async function beginSnapshot(client: pg.Client): Promise<DatabaseContents> {
  await client.query(COPY_SETTINGS);
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  const tables = await listTables(client);
  // A migration that rewrote a table would leave it empty to this snapshot, so any migration waits.
  if (tables.length > 0)
    await client.query(`LOCK ${tables.map(({ name }) => quote(name)).join()} IN ACCESS SHARE MODE`);

  const { rows } = await client.query<{ name: string }>(
    `SELECT relname AS name FROM pg_class WHERE relkind = 'S' AND ${isOurs("oid", "relnamespace")}`,
  );
  const sequences: DatabaseContents["sequences"] = [];
  for (const { name } of rows) {
    // A sequence is outside any snapshot. Read after it began, it is at or past every number in it.
    const state = await client.query<{ value: string; used: boolean }>(
      `SELECT last_value::text AS value, is_called AS used FROM ${quote(name)}`,
    );
    sequences.push(...state.rows.map((row) => ({ name, ...row })));
  }
  return { migrations: await readApplied(client), tables, sequences };
}

/** Nothing is asked until the first chunk is wanted. */
export async function* readRows(client: pg.Client, table: Table): AsyncGenerator<Buffer> {
  yield* client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`)) as AsyncIterable<Buffer>;
}
