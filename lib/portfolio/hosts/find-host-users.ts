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

export function hostUsersQuery(parents: string[], listed: number = LISTED): Prisma.Sql {
  // One look in the index for each parent. Given thousands at once, or without OFFSET, the planner reads every domain.
  return Prisma.sql`
    WITH parents AS (SELECT DISTINCT unnest(${parents}::text[]) AS parent), uses AS (
      SELECT host, parent, name, "unicodeName", row_number() OVER (PARTITION BY parent, host ORDER BY name) AS place
      FROM parents, LATERAL (
        SELECT name, "unicodeName", "nameServers" FROM "Domain"
        WHERE names_above("nameServers") @> ARRAY[parent] AND status IN ('active', 'cancelled') OFFSET 0
      ) users, jsonb_to_recordset("nameServers") AS server (host text)
      WHERE right('.' || host, length(parent) + 1) = '.' || parent AND name NOT IN (SELECT parent FROM parents)
    )
    SELECT host, parent, count(*)::int AS count,
      jsonb_agg(jsonb_build_object('name', name, 'unicodeName', "unicodeName") ORDER BY name)
        FILTER (WHERE place <= ${listed}) AS domains
    FROM uses GROUP BY parent, host ORDER BY parent, host`;
}

/**
 * Which of our other domains use hosts under `parents` (xn-- forms). A domain in `parents` is never counted as a
 * user, and a host that no other domain uses is left out. No registry says which of other registrars' domains do.
 */
export async function findHostUsers(db: Transaction, parents: string[], listed?: number): Promise<HostUsers[]> {
  return parents.length === 0 ? [] : db.$queryRaw<HostUsers[]>(hostUsersQuery(parents, listed));
}
