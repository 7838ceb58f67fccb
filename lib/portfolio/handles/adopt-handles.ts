// A registry copies a transferred domain's contacts to us under new ids, and says nothing of them.
import type { Transaction } from "@/lib/platform/database";
import type { DomainRecord, HandleRecord } from "@/lib/registry/model";
import type { Registry } from "@/lib/registry/registry";
import { cacheHandles, handlesNamedBy } from "./cache-handles";

/** The handles of these domains that belong to no customer, whether or not a sync has cached them. */
export async function readNewHandles(
  db: Transaction,
  { connectionId, registry }: { connectionId: string; registry: Registry },
  domains: DomainRecord[],
): Promise<HandleRecord[]> {
  const used = handlesNamedBy(domains);
  if (used.size === 0) return [];
  const owned = await db.handle.findMany({
    where: { connectionId, handleId: { in: [...used] }, customerId: { not: null } },
    select: { handleId: true },
  });
  for (const { handleId } of owned) used.delete(handleId);
  return used.size > 0 ? [...(await registry.readHandles([...used])).values()] : [];
}

/** Caches them, and gives each to the customer whose domains alone use it. */
export async function adoptHandles(
  tx: Transaction,
  connectionId: string,
  handles: HandleRecord[],
  askedAt: Date,
): Promise<void> {
  if (handles.length === 0) return;
  await cacheHandles(tx, connectionId, handles, askedAt);
  await tx.$executeRaw`
    UPDATE "Handle" h SET "customerId" = (
      SELECT min(d."customerId"::text)::uuid FROM "Domain" d
      WHERE d."connectionId" = h."connectionId" AND d."handleIds" @> ARRAY[h."handleId"]
      HAVING count(DISTINCT d."customerId") = 1)
    WHERE h."connectionId" = ${connectionId}::uuid AND h."customerId" IS NULL
      AND h."handleId" = ANY(${handles.map(({ handleId }) => handleId)}::text[])`;
}
