import type pg from "pg";
import type { Secrets } from "@/lib/platform/secrets";

/** Small, since one value may be a megabyte of an upload. */
const BATCH = 50;

/** The names are quoted, ready for SQL. */
interface TextColumn {
  table: string;
  column: string;
  type: string;
}

export interface Resealing {
  resealed: number;
  /** Text that looked sealed and did not open. It is left as it was. */
  unreadable: number;
}

/** Every column that can hold text, JSON and arrays included. None is chosen by name, so none can be forgotten. */
export async function textColumns(client: pg.ClientBase): Promise<TextColumn[]> {
  const { rows } = await client.query<TextColumn>(`
    SELECT c.oid::regclass::text AS table, quote_ident(a.attname) AS column, format_type(a.atttypid, a.atttypmod) AS type
    FROM pg_class c
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped AND a.attgenerated = ''
    JOIN pg_type t ON t.oid = a.atttypid
    JOIN pg_type element ON element.oid = CASE WHEN t.typcategory = 'A' THEN t.typelem ELSE t.oid END
    WHERE c.relkind = 'r' AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = '"Installation"'::regclass)
      AND (element.typcategory = 'S' OR element.typname IN ('json', 'jsonb'))
    ORDER BY 1, 2`);
  return rows;
}

/** Seals under `next` whatever `old` sealed, wherever it is stored. Call it in a transaction, with no other writer. */
export async function resealAll(client: pg.ClientBase, old: Secrets, next: Secrets): Promise<Resealing> {
  const counts: Resealing = { resealed: 0, unreadable: 0 };
  const pattern = new RegExp(`${old.mark.replaceAll(".", "\\.")}[A-Za-z0-9+/]+={0,2}`, "g");
  const reseal = (text: string): string =>
    text.replace(pattern, (sealed) => {
      let secret: string;
      try {
        secret = old.open(sealed);
      } catch {
        counts.unreadable++;
        return sealed;
      }
      counts.resealed++;
      return next.seal(reseal(secret));
    });

  for (const { table, column, type } of await textColumns(client)) {
    // A table that is only ever added to may hold sealed text too, if only because somebody pasted some.
    await client.query(`ALTER TABLE ${table} DISABLE TRIGGER USER`);
    // A cursor reads the table as it stood, so it never meets a row that has been rewritten.
    await client.query(
      `DECLARE sealed NO SCROLL CURSOR FOR
       SELECT ctid::text AS place, ${column}::text AS value FROM ${table} WHERE strpos(${column}::text, $1) > 0`,
      [old.mark],
    );
    for (;;) {
      const { rows } = await client.query<{ place: string; value: string }>(`FETCH ${BATCH} FROM sealed`);
      if (rows.length === 0) break;
      await client.query(
        `UPDATE ${table} t SET ${column} = fresh.value::${type} FROM unnest($1::tid[], $2::text[]) AS fresh(place, value)
         WHERE t.ctid = ANY($1::tid[]) AND t.ctid = fresh.place`,
        [rows.map(({ place }) => place), rows.map(({ value }) => reseal(value))],
      );
    }
    await client.query(`CLOSE sealed; ALTER TABLE ${table} ENABLE TRIGGER USER`);
  }
  return counts;
}
