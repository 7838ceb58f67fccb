import { Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

/** Everyone, and every event, that the log holds. */
export async function listAuditChoices({ db }: Platform): Promise<{ people: string[]; events: string[] }> {
  // Hops along the index from one value to the next, where DISTINCT would read every entry.
  async function distinct(column: Prisma.Sql): Promise<string[]> {
    const rows = await db.$queryRaw<{ value: string }[]>`
      WITH RECURSIVE seen(value) AS (
        SELECT min(${column}) FROM "AuditEntry"
        UNION ALL
        SELECT (SELECT min(${column}) FROM "AuditEntry" WHERE ${column} > value) FROM seen WHERE value IS NOT NULL)
      SELECT value FROM seen WHERE value IS NOT NULL LIMIT 500`;
    return rows.map(({ value }) => value);
  }
  const [people, events] = await Promise.all([distinct(Prisma.sql`"actorName"`), distinct(Prisma.sql`event`)]);
  return { people, events };
}
