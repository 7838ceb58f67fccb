import { addDays } from "@/lib/platform/calendar";
import type { ChargeKind } from "@/lib/platform/database";
import { graceEnds } from "./cancel-domain";
import type { DomainDetail } from "./get-domain";

export interface GracePeriod {
  kind: Exclude<ChargeKind, "credit" | "adjustment">;
  until: Date;
}

/** The grace periods that a domain is in, soonest to end first. */
export function gracePeriods({ status, registeredAt, charges, policy }: DomainDetail, now: Date): GracePeriod[] {
  if (status !== "active") return [];
  const refunded = new Set(charges.map(({ refundsId }) => refundsId));
  const renewals = charges.flatMap(({ id, kind, chargedAt }): GracePeriod[] =>
    (kind !== "renewal" && kind !== "autoRenewal") || refunded.has(id) || chargedAt < registeredAt
      ? []
      : [{ kind, until: graceEnds({ kind, chargedAt }, policy) }],
  );
  const registration: GracePeriod = {
    kind: "registration",
    until: addDays(registeredAt, policy.graceDays.registration),
  };
  return [registration, ...renewals]
    .filter(({ until }) => now < until)
    .sort((a, b) => a.until.getTime() - b.until.getTime());
}
