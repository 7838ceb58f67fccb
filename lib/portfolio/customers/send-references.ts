import { portalActor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import { type Domain, Prisma, type Transaction } from "@/lib/platform/database";
import { keepReference } from "@/lib/portfolio/domains/assign-customer";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";

const PER_TRANSACTION = 200;

/** Whether the registry of the domain `d` stores a reference. */
async function holdsReference(db: Transaction): Promise<Prisma.Sql> {
  const endings = (await servedZones(db)).flatMap(({ policy }) => (policy.can.holdReference ? `%.${policy.zone}` : []));
  return Prisma.sql`d.name LIKE ANY(${endings}::text[])`;
}

/** Notes, in one statement, that a customer's domains are to get their reference, and says how many they are. */
export async function markReferenceDue(tx: Transaction, customerId: string): Promise<number> {
  return tx.$executeRaw`
    INSERT INTO "ReferenceDue" ("domainId")
    SELECT id FROM "Domain" d
    WHERE "customerId" = ${customerId}::uuid AND status IN ('active', 'cancelled') AND ${await holdsReference(tx)}
    ON CONFLICT ("domainId") DO UPDATE SET "triedAt" = NULL`;
}

// While a write is open, the cache does not tell what the registry will end up holding.
const idle = Prisma.sql`NOT EXISTS (
  SELECT FROM "Operation" o WHERE o.subject = 'domain:' || d.name AND o.state NOT IN ('done', 'refused'))`;

/**
 * Queues the writes for references that are due. A locked or cancelled domain keeps its place until it can be
 * changed, and one that the registry refuses is tried again a day later.
 */
export async function sendReferences(portal: Portal, signal: AbortSignal): Promise<void> {
  const now = await portal.clock.now();
  // By ctid, so that a row which is marked again while this runs is spared.
  await portal.db.$executeRaw`
    DELETE FROM "ReferenceDue" WHERE ctid = ANY(ARRAY(
      SELECT r.ctid FROM "ReferenceDue" r
      JOIN "Domain" d ON d.id = r."domainId" LEFT JOIN "Customer" c ON c.id = d."customerId"
      WHERE d.status NOT IN ('active', 'cancelled') OR c.id IS NULL OR (d."registrantRef" = c.reference AND ${idle})
        OR NOT ${await holdsReference(portal.db)}
      FOR UPDATE OF r SKIP LOCKED))`;

  for (let more = true; more && !signal.aborted;) {
    more = await portal.db.$transaction(async (tx) => {
      const due = await tx.$queryRaw<Domain[]>`
        SELECT d.* FROM "ReferenceDue" r JOIN "Domain" d ON d.id = r."domainId" JOIN "Customer" c ON c.id = d."customerId"
        WHERE d.status = 'active' AND d."lockedAt" IS NULL AND d."registrantRef" IS DISTINCT FROM c.reference
          AND (r."triedAt" IS NULL OR r."triedAt" <= ${new Date(now.getTime() - DAY_MS)}) AND ${idle}
        LIMIT ${PER_TRANSACTION} FOR UPDATE OF r SKIP LOCKED`;
      const draft = { platform: portal, tx, actor: portalActor, now, background: true };
      for (const domain of due) await keepReference(draft, domain);
      await tx.referenceDue.updateMany({
        where: { domainId: { in: due.map(({ id }) => id) } },
        data: { triedAt: now },
      });
      return due.length === PER_TRANSACTION;
    });
  }
}

export interface ReferenceProgress {
  sending: number;
  /** Locked or cancelled. */
  waiting: number;
  refused: number;
}

/** The customer's domains that do not have their reference yet. */
export async function referenceProgress(db: Transaction, customerId: string): Promise<ReferenceProgress> {
  const rows = await db.$queryRaw<{ stage: keyof ReferenceProgress; domains: number }[]>`
    SELECT count(*)::int AS domains, CASE
      WHEN d.status = 'cancelled' OR d."lockedAt" IS NOT NULL THEN 'waiting'
      WHEN r."triedAt" IS NOT NULL AND ${idle} THEN 'refused' ELSE 'sending' END AS stage
    FROM "ReferenceDue" r JOIN "Domain" d ON d.id = r."domainId" JOIN "Customer" c ON c.id = d."customerId"
    WHERE c.id = ${customerId}::uuid AND d.status IN ('active', 'cancelled')
      AND d."registrantRef" IS DISTINCT FROM c.reference
    GROUP BY stage`;
  const progress = { sending: 0, waiting: 0, refused: 0 };
  for (const { stage, domains } of rows) progress[stage] = domains;
  return progress;
}
