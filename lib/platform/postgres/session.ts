import type pg from "pg";
import { Problem } from "@/lib/platform/problem";

/**
 * Prisma reads instants correctly only in UTC, and `pg` only in the ISO style. They are set by a statement, since
 * `?options=` in the address would replace a start-up option, and a pooler refuses or drops one.
 * Gives true if a pooler stands between us and the server.
 */
export async function prepareSession(client: pg.ClientBase): Promise<boolean> {
  await client.query("SET timezone = 'UTC'; SET datestyle = 'ISO'");
  const { rows } = await client.query<{ zone: string; pid: number }>(
    "SELECT current_setting('TimeZone') AS zone, pg_backend_pid() AS pid",
  );
  if (rows[0]?.zone !== "UTC") throw sharedSessions();
  // A pooler greets each client with a process id of its own making.
  return !("processID" in client) || client.processID !== rows[0].pid;
}

/** Our locks last as long as a session, so two clients must each keep a server process to themselves. */
export async function requireOwnSessions(one: pg.Client, other: pg.Client): Promise<void> {
  const seen = new Map<pg.Client, number | undefined>();
  // In this order it shows whether a pooler hands out its latest connection or takes them in turn.
  for (const client of [one, one, other, other, one]) {
    const pid = (await client.query<{ pid: number }>("SELECT pg_backend_pid() AS pid")).rows[0]?.pid;
    if ((seen.get(client) ?? pid) !== pid) throw sharedSessions();
    seen.set(client, pid);
  }
  if (seen.get(one) === seen.get(other)) throw sharedSessions();
}

function sharedSessions(): Problem {
  return new Problem(
    "DATABASE_URL leads to a pooler that shares sessions between its clients, which would break Rehita's locks. " +
      "Set pool_mode = session in PgBouncer, or connect to PostgreSQL directly.",
  );
}
