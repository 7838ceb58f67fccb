import type pg from "pg";
import type { Secrets } from "@/lib/platform/secrets";

/** Every row of every table, as text. With `secrets`, whatever is sealed is opened. */
export async function dumpDatabase(db: Pick<pg.Pool, "query">, secrets?: Secrets): Promise<string> {
  const tables = await db.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  const lines: string[] = [];
  for (const { tablename } of tables.rows) {
    const { rows } = await db.query(`SELECT row_to_json(t)::text AS line FROM "${tablename}" t`);
    lines.push(...rows.map(({ line }) => line));
  }
  const dump = lines.join("\n");
  return secrets ? dump.replace(/v1\.[0-9a-f]{8}\.[A-Za-z0-9+/=]+/g, (sealed) => secrets.open(sealed)) : dump;
}
