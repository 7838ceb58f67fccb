import type { Transaction } from "@/lib/platform/database";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import type { DomainRecord } from "@/lib/registry/model";

/**
 * Caches what a read found, and gives the names that it stored. A domain that is new to us keeps the choice at expiry
 * that the registry holds for it, so that bringing in a portfolio changes nobody's billing.
 */
export async function takeInDomains(
  tx: Transaction,
  connectionId: string,
  records: DomainRecord[],
  { askedAt, now }: { askedAt: Date; now: Date },
): Promise<string[]> {
  if (records.length === 0) return [];
  const names = records.map(({ name }) => name);
  const rows = await tx.domain.findMany({ where: { name: { in: names } }, select: { name: true } });
  const known = new Set(rows.map(({ name }) => name));
  const stored = await cacheDomains(tx, connectionId, records, { askedAt });
  const adopted = stored.filter((name) => !known.has(name));
  if (adopted.length > 0) {
    await tx.$executeRaw`
      UPDATE "Domain" SET "adoptedAt" = ${now},
        "atExpiry" = CASE WHEN "registryTermMonths" = 0 THEN 'cancel'::"AtExpiry" ELSE 'renew' END,
        "renewalTermMonths" = coalesce(nullif("registryTermMonths", 0), "renewalTermMonths")
      WHERE name = ANY(${adopted}::text[]) AND "customerId" IS NULL`;
  }
  return stored;
}
