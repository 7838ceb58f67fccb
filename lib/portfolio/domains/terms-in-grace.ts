// Which of a domain's renewals the registry would still undo. Our charges tell of most, and the registry of the rest.
import { isLater, isSameDate, type PaidUp, type Period } from "@/lib/accounts/billing/paid-time";
import { addMonthsInUtc, DAY_MS, monthsBetween } from "@/lib/platform/calendar";
import type { Charge, Domain } from "@/lib/platform/database";
import type { BilledPeriod } from "@/lib/registry/messages";
import type { Grace } from "@/lib/registry/model";
import { storedGraces } from "@/lib/registry/stored";
import { daysLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** A domain as it was just before a cancellation. */
export interface Standing extends PaidUp {
  domain: Pick<Domain, "registeredAt" | "expiresAt" | "changedAt" | "graces">;
  policy: ZonePolicy;
  /** The recent renewals in the registry's ledger, if it has one and was asked. */
  billed?: BilledPeriod[];
}

export interface Term extends Period {
  /** The registry says that there is such a renewal, but not how long it was. */
  assumed?: boolean;
}

export function graceEnds({ kind, chargedAt }: Pick<Charge, "kind" | "chargedAt">, policy: ZonePolicy): Date {
  return daysLater(policy, chargedAt, kind === "credit" || kind === "adjustment" ? 0 : policy.graceDays[kind]);
}

/** The term of the renewal that a registry makes by itself, where it keeps none for the domain. */
export const automaticMonths = ({ terms }: ZonePolicy): number => Math.max(terms.minMonths, 12);

/** A grace period that the registry named, and that is not known to be over. */
export function namedGrace({ domain }: Standing, kind: string, at: Date): Grace | undefined {
  return storedGraces
    .parse(domain.graces)
    ?.find((grace) => grace.kind === kind && (!grace.endsAt || at < new Date(grace.endsAt)));
}

function charged(standing: Standing, at: Date): Term[] {
  const { domain, policy, paid } = standing;
  return paid.filter(({ charge, bought, to }) => {
    if (bought === "before" || isLater(to, domain.expiresAt)) return false;
    if (bought === "withTransfer") return namedGrace(standing, "transfer", at);
    if (charge.kind !== "renewal" && charge.kind !== "autoRenewal") return false;
    return at < graceEnds(charge, policy) && (!domain.graces || namedGrace(standing, charge.kind, at));
  });
}

/** A line does not say which kind of renewal it was, but an automatic one is never made ahead of its period. */
function inLedger({ domain, policy, billed = [], arrivedAt = domain.registeredAt }: Standing, at: Date): Term[] {
  return billed.filter((line) => {
    const kind = line.from <= line.at ? "autoRenewal" : "renewal";
    return (
      line.at > arrivedAt && !isLater(line.to, domain.expiresAt) && at < graceEnds({ kind, chargedAt: line.at }, policy)
    );
  });
}

/** It began on the last anniversary of the expiry. */
function automatic(standing: Standing, at: Date): Term[] {
  const { domain, policy } = standing;
  const grace = namedGrace(standing, "autoRenewal", at);
  if (!grace) return [];
  let from = addMonthsInUtc(domain.expiresAt, -automaticMonths(policy));
  while (from.getTime() > at.getTime() + DAY_MS) from = addMonthsInUtc(from, -12);
  if (!grace.endsAt && at >= daysLater(policy, from, policy.graceDays.autoRenewal)) return [];
  return [{ from, to: addMonthsInUtc(from, automaticMonths(policy)) }];
}

/** One that was made with another tool, or before Rehita had the domain. It is the latest time that was added. */
function unordered(standing: Standing, known: Term[], at: Date): Term[] {
  const { domain, policy, paid } = standing;
  const { expiresAt: to, changedAt } = domain;
  const grace = namedGrace(standing, "renewal", at);
  if (!grace || (!grace.endsAt && changedAt && at >= daysLater(policy, changedAt, policy.graceDays.renewal))) return [];
  const last = [...paid, ...known]
    .filter((each) => !isLater(each.to, to))
    .sort((a, b) => +a.to - +b.to)
    .at(-1);
  if (last && isSameDate(last.to, to)) return [last];
  const from = last && monthsBetween(last.to, to) > 0 ? last.to : addMonthsInUtc(to, -policy.terms.minMonths);
  return [{ from, to, assumed: true }];
}

/** Latest first, and each once. */
export function termsInGrace(standing: Standing, at: Date): Term[] {
  const known = [...charged(standing, at), ...inLedger(standing, at), ...automatic(standing, at)];
  return [...known, ...unordered(standing, known, at)]
    .filter((term, index, all) => !all.slice(0, index).some(({ from }) => isSameDate(from, term.from)))
    .sort((a, b) => b.from.getTime() - a.from.getTime());
}
