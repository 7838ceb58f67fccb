import type { ChargeKind } from "@/lib/platform/database";
import { daysLater } from "@/lib/registry/zone-calendar";
import type { DomainDetail } from "./get-domain";
import { graceEnds } from "./terms-in-grace";

interface GracePeriod {
  kind: Exclude<ChargeKind, "credit" | "adjustment"> | "transfer";
  /** Undefined when the registry names the period but not its end. */
  until: Date | undefined;
}

/** The grace periods that a domain is in: those that the registry names, if it does, or else those of its charges. */
export function gracePeriods(domain: DomainDetail, now: Date): GracePeriod[] {
  if (domain.status !== "active") return [];
  const worked = gracesOfCharges(domain, now);
  if (!domain.graces) return worked;
  return domain.graces.flatMap(({ kind, endsAt }): GracePeriod[] => {
    if (kind === "redemption" || kind === "pendingRestore" || kind === "pendingRelease") return [];
    const until = endsAt ? new Date(endsAt) : worked.findLast((grace) => grace.kind === kind)?.until;
    return until && until <= now ? [] : [{ kind, until }];
  });
}

/** Soonest to end first. */
function gracesOfCharges({ registeredAt, charges, policy }: DomainDetail, now: Date): GracePeriod[] {
  type Dated = GracePeriod & { until: Date };
  const refunded = new Set(charges.map(({ refundsId }) => refundsId));
  const renewals = charges.flatMap(({ id, kind, chargedAt }): Dated[] =>
    (kind !== "renewal" && kind !== "autoRenewal") || refunded.has(id) || chargedAt < registeredAt
      ? []
      : [{ kind, until: graceEnds({ kind, chargedAt }, policy) }],
  );
  const registration: Dated = {
    kind: "registration",
    until: daysLater(policy, registeredAt, policy.graceDays.registration),
  };
  return [registration, ...renewals]
    .filter(({ until }) => now < until)
    .sort((a, b) => a.until.getTime() - b.until.getTime());
}
