import type { Transaction } from "@/lib/platform/database";
import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import type { DomainRecord } from "@/lib/registry/model";

export interface PastRenewal {
  /** A person's name, or "The registry" for an automatic renewal. */
  by: string;
  at: Date;
  termMonths: number;
  from: Date;
  to: Date;
}

/** The latest renewal that we know of and that has not been refunded. */
export async function lastRenewal(db: Transaction, name: string): Promise<PastRenewal | undefined> {
  const charge = await db.charge.findFirst({
    where: { domain: { name }, kind: { in: ["renewal", "autoRenewal"] }, refund: null },
    orderBy: [{ chargedAt: "desc" }, { periodEnd: "desc" }],
    include: { operation: { select: { actorName: true } } },
  });
  if (!charge) return undefined;
  const { chargedAt: at, termMonths, periodStart: from, periodEnd: to } = charge;
  return { by: charge.operation?.actorName ?? "The registry", at, termMonths, from, to };
}

export async function explainMovedExpiry(db: Transaction, found: DomainRecord, expected: Date): Promise<string> {
  const moved = `from ${spellDate(expected)} to ${spellDate(found.expiresAt)}`;
  const known = await lastRenewal(db, found.name);
  if (known?.to.getTime() === found.expiresAt.getTime()) {
    return `${known.by} renewed it on ${spellDateAndTime(known.at)}, which moved the expiry ${moved}.`;
  }
  const { changed } = found;
  if (!changed) return `The expiry has moved ${moved} at the registry.`;
  const by = changed.automatic ? "the registry's automatic renewal" : `registrar ${changed.registrarId ?? "unknown"}`;
  return `The expiry has moved ${moved}. The last change was by ${by}, on ${spellDateAndTime(changed.at)}.`;
}
