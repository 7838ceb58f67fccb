import pg from "pg";
import { Problem } from "@/lib/platform/problem";
import { connect, databaseName, withConnection, withDatabaseName } from "./connect";

const NO_SUCH_DATABASE = "3D000";
const ALREADY_MADE = ["42P04", "23505"];

/** Creates the database that `url` names, unless it exists. Only then is the right to create one needed. */
export async function ensureDatabase(url: string): Promise<void> {
  try {
    return await (await connect(url)).end();
  } catch (error) {
    if (((error as Error).cause as pg.DatabaseError | undefined)?.code !== NO_SUCH_DATABASE) throw error;
  }
  const name = databaseName(url);
  await withConnection(withDatabaseName(url, "postgres"), async (client) => {
    try {
      await client.query(`CREATE DATABASE ${pg.escapeIdentifier(name)} TEMPLATE template0 ENCODING 'UTF8'`);
    } catch (cause) {
      const { code = "", message } = cause as pg.DatabaseError;
      if (ALREADY_MADE.includes(code)) return;
      throw new Problem(`The database "${name}" does not exist and could not be made: ${message}.`, { cause });
    }
  });
}
