import pg from "pg";
import { Problem } from "@/lib/platform/problem";

/** One connection, or a Problem that says why not without repeating the address's password. */
export async function connect(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 15_000, keepAlive: true });
    // A lost connection also fails the query in hand, which is where it is dealt with.
    client.on("error", () => undefined);
    await client.connect();
    return client;
  } catch (cause) {
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Problem(`The database cannot be reached: ${message || code}. Check DATABASE_URL.`, { cause });
  }
}

export async function withConnection<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

export function databaseName(url: string): string {
  const { database = "" } = new pg.Client({ connectionString: url });
  return database;
}

/** The address of another database on the same server. */
export function withDatabaseName(url: string, name: string): string {
  // Not through URL, which refuses the empty host of an address that names a socket.
  return url.replace(/^([^/]+\/\/[^/?]*)[^?]*/, (_, server: string) => `${server}/${encodeURIComponent(name)}`);
}
