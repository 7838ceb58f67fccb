import { monthsBetween } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import type { DomainRecord, Grace } from "@/lib/registry/model";

export interface PastRenewal {
  /** A person's name, or "The registry" for an automatic renewal. */
  by: string;
  at: Date;
  termMonths: number;
  from: Date;
  to: Date;
  automatic: boolean;
}

/** The latest renewal that we know of and that has not been refunded. */
export async function lastRenewal(db: Transaction, name: string): Promise<PastRenewal | undefined> {
  const charge = await db.charge.findFirst({
    where: { domain: { name }, kind: { in: ["renewal", "autoRenewal"] }, refund: null },
    orderBy: [{ chargedAt: "desc" }, { periodEnd: "desc" }],
    include: { operation: { select: { actorName: true } } },
  });
  // The registry's own renewal is charged a moment after it is seen, and not at all if it is to be undone.
  const [seen] = await db.$queryRaw<{ from: Date; to: Date }[]>`
    SELECT m."from", m."to" FROM "ExpiryMove" m JOIN "Domain" d ON d.id = m."domainId"
    WHERE d.name = ${name} AND m."from" < m."to" AND m."to" = d."expiresAt"`;
  if (seen && !(charge && charge.periodEnd >= seen.to)) {
    return {
      ...seen,
      by: "The registry",
      at: seen.from,
      termMonths: monthsBetween(seen.from, seen.to),
      automatic: true,
    };
  }
  if (!charge) return undefined;
  const { chargedAt: at, termMonths, periodStart: from, periodEnd: to } = charge;
  return {
    by: charge.operation?.actorName ?? "The registry",
    at,
    termMonths,
    from,
    to,
    automatic: charge.kind === "autoRenewal",
  };
}

export async function explainMovedExpiry(db: Transaction, found: DomainRecord, expected: Date): Promise<string> {
  const moved = `from ${spellDate(expected)} to ${spellDate(found.expiresAt)}`;
  const known = await lastRenewal(db, found.name);
  if (known?.to.getTime() === found.expiresAt.getTime()) {
    return `${known.by} renewed it on ${spellDateAndTime(known.at)}, which moved the expiry ${moved}.`;
  }
  const { changed } = found;
  if (!changed) return `The expiry has moved ${moved} at the registry.`;
  // Some registries do not mark their own renewal, which then shows only in its grace period.
  const isIn = (grace: Grace["kind"]): boolean => found.graces?.some(({ kind }) => kind === grace) ?? false;
  if (expected <= changed.at && isIn("autoRenewal") && !isIn("renewal")) {
    return `The expiry has moved ${moved}, by the registry's automatic renewal.`;
  }
  const by = changed.automatic ? "the registry's automatic renewal" : `registrar ${changed.registrarId ?? "unknown"}`;
  return `The expiry has moved ${moved}. The last change was by ${by}, on ${spellDateAndTime(changed.at)}.`;
}
