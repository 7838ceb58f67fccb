import { query, type Transaction } from "@/sandbox/engine/transaction";

/** A zone file or a report. Only the latest of each is kept. */
interface StoredFile {
  name: string;
  /** A zone file's. */
  serial: number | null;
  madeAt: Date;
}

const columns = `name, serial::float8 AS serial, made_at AS "madeAt"`;

export function listFiles(tx: Transaction): Promise<StoredFile[]> {
  return query(tx, `SELECT ${columns} FROM files ORDER BY name`);
}

export async function loadFile(tx: Transaction, name: string): Promise<(StoredFile & { content: string }) | undefined> {
  const sql = `SELECT ${columns}, content FROM files WHERE name = $1`;
  return (await query<StoredFile & { content: string }>(tx, sql, [name]))[0];
}

export async function saveFile(tx: Transaction, name: string, content: string, serial?: number): Promise<void> {
  await query(
    tx,
    `INSERT INTO files (name, content, serial, made_at) VALUES ($1, $2, $3, $4)
     ON CONFLICT (name) DO UPDATE SET content = $2, serial = $3, made_at = $4`,
    [name, content, serial, tx.now],
  );
}
