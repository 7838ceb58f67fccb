import { Prisma, type Transaction } from "@/lib/platform/database";

/** Those of our domains that have one host as a name server. */
export interface HostUsers {
  host: string;
  /** The domain that the host is under. */
  parent: string;
  count: number;
  /** The first few, by name. */
  domains: { name: string; unicodeName: string }[];
}

const LISTED = 10;

export function hostUsersQuery(parents: string[], listed: number = LISTED, connectionId?: string): Prisma.Sql {
  const atRegistry = connectionId ? Prisma.sql`AND "connectionId" = ${connectionId}::uuid` : Prisma.empty;
  // Materialised, or the planner would work out names_above() again for each pair of rows.
  return Prisma.sql`
    WITH users AS MATERIALIZED (
      SELECT name, "unicodeName", "nameServers" FROM "Domain"
      WHERE names_above("nameServers") && ${parents}::text[] AND status IN ('active', 'cancelled') ${atRegistry}
    ), uses AS MATERIALIZED (
      SELECT name, "unicodeName", server ->> 'host' AS host
      FROM users, jsonb_array_elements("nameServers") server
    ), hosts AS (
      SELECT host, parent FROM (SELECT DISTINCT host FROM uses) used,
        unnest(names_above(jsonb_build_array(jsonb_build_object('host', host)))) parent
      WHERE parent = ANY (${parents}::text[])
    ), ranked AS (
      SELECT host, parent, name, "unicodeName", row_number() OVER (PARTITION BY host, parent ORDER BY name) AS place
      FROM uses JOIN hosts USING (host) WHERE name <> ALL (${parents}::text[])
    )
    SELECT host, parent, count(*)::int AS count,
      jsonb_agg(jsonb_build_object('name', name, 'unicodeName', "unicodeName") ORDER BY name)
        FILTER (WHERE place <= ${listed}) AS domains
    FROM ranked GROUP BY host, parent ORDER BY parent, host`;
}

/**
 * Which of our other domains use hosts under `parents` (xn-- forms). A domain in `parents` is never counted as a
 * user, and a host that no other domain uses is left out. No registry says which of other registrars' domains do.
 */
export async function findHostUsers(
  db: Transaction,
  parents: string[],
  listed?: number,
  connectionId?: string,
): Promise<HostUsers[]> {
  return parents.length === 0 ? [] : db.$queryRaw<HostUsers[]>(hostUsersQuery(parents, listed, connectionId));
}
