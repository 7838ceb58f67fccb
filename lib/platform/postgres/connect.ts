import pg from "pg";
import { Problem } from "@/lib/platform/problem";
import { prepareSession, requireOwnSessions } from "./session";

/** What to do about a failure, by its code or its words. */
const remedies: [RegExp, string][] = [
  [
    /SELF_SIGNED_CERT|UNABLE_TO_VERIFY_LEAF|UNABLE_TO_GET_ISSUER/,
    "Its certificate is not trusted, and sslmode=require checks that too. For a private CA, put " +
      "sslmode=verify-full&sslrootcert=/path/to/ca.pem in DATABASE_URL.",
  ],
  [/ERR_TLS_CERT_ALTNAME_INVALID/, "In DATABASE_URL, call the server by the name that its certificate has."],
  [/CERT_HAS_EXPIRED/, "Renew the server's certificate."],
  [/does not support SSL/, "It has no TLS. Turn that on at the server, or put sslmode=disable in DATABASE_URL."],
  [/SSL required|no encryption|is insecure/, "It may take only TLS. Add sslmode=verify-full to DATABASE_URL."],
  [/, open '/, "Check the files that sslrootcert, sslcert and sslkey name in DATABASE_URL."],
  [/unsupported startup parameter.*options/, "Take options= out of DATABASE_URL, since the pooler cannot pass it on."],
  [/query_wait_timeout/, "The pooler has no connection to spare. Raise its default_pool_size."],
];

function unreachable(cause: unknown): Problem {
  if (cause instanceof Problem) return cause;
  const { message, code } = cause as NodeJS.ErrnoException;
  const remedy = remedies.find(([sign]) => sign.test(`${code} ${message}`))?.[1] ?? "Check DATABASE_URL.";
  return new Problem(`The database cannot be reached: ${message || code}. ${remedy}`, { cause });
}

function clientFor(url: string): pg.Client {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 15_000, keepAlive: true });
    // A lost connection also fails the query in hand, which is where it is dealt with.
    return client.on("error", () => undefined);
  } catch (cause) {
    throw unreachable(cause);
  }
}

/** One connection, in UTC and with a session of its own, or a Problem that says why not without repeating a password. */
export async function connect(url: string): Promise<pg.Client> {
  const client = clientFor(url);
  try {
    await client.connect();
    if (await prepareSession(client)) {
      const other = clientFor(url);
      await other.connect();
      await requireOwnSessions(client, other).finally(() => other.end());
    }
    return client;
  } catch (cause) {
    void client.end();
    throw unreachable(cause);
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
  return clientFor(url).database ?? "";
}

/** The address of another database on the same server. */
export function withDatabaseName(url: string, name: string): string {
  // Not through URL, which refuses the empty host of an address that names a socket.
  return url.replace(/^([^/]+\/\/[^/?]*)[^?]*/, (_, server: string) => `${server}/${encodeURIComponent(name)}`);
}
