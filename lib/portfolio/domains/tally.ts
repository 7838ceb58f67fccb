import type { Database, Prisma, TallyFacet } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

/** Each facet counts a domain once at most, so a sum is over one of them. */
export async function sumTally(
  db: Database,
  where: Prisma.DomainTallyWhereInput & { facet: TallyFacet },
): Promise<number> {
  return (await db.domainTally.aggregate({ where, _sum: { count: true } }))._sum.count ?? 0;
}

/** Keeps the tally short. It changes no sum, so the counts are right even if it never runs. */
export async function foldTally({ db }: Platform): Promise<void> {
  await db.$executeRaw`
    WITH folded AS (
      DELETE FROM "DomainTally" WHERE (facet, label, status, "atExpiry") IN (
        SELECT facet, label, status, "atExpiry" FROM "DomainTally" GROUP BY 1, 2, 3, 4 HAVING count(*) > 1)
      RETURNING *)
    INSERT INTO "DomainTally" (facet, label, status, "atExpiry", count)
    SELECT facet, label, status, "atExpiry", sum(count) FROM folded GROUP BY 1, 2, 3, 4 HAVING sum(count) <> 0`;
}
