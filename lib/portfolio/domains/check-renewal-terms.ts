import { portalActor } from "@/lib/platform/audit";
import type { Portal } from "@/lib/registry/operations/portal";
import { keepRenewalTerm } from "./keep-renewal-term";

const PER_TRANSACTION = 100;

/** Queues a write for each domain whose term at the registry is not the one that its customer chose. */
export async function checkRenewalTerms(portal: Portal, signal: AbortSignal): Promise<void> {
  const now = await portal.clock.now();
  const wrong = await portal.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Domain"
    WHERE status = 'active' AND "lockedAt" IS NULL
      AND "registryTermMonths" <> CASE "atExpiry" WHEN 'cancel' THEN 0 ELSE "renewalTermMonths" END
    ORDER BY "expiresAt"`;

  for (let at = 0; at < wrong.length && !signal.aborted; at += PER_TRANSACTION) {
    const ids = wrong.slice(at, at + PER_TRANSACTION).map(({ id }) => id);
    await portal.db.$transaction(async (tx) => {
      const draft = { platform: portal, tx, actor: portalActor, now, background: true };
      const domains = await tx.domain.findMany({ where: { id: { in: ids } }, orderBy: { expiresAt: "asc" } });
      for (const domain of domains) await keepRenewalTerm(draft, domain);
    });
  }
}
