// What a cancellation takes back and refunds. Every preview of one, and every record of one, comes from here.
import { type Cause, creditCharges, totalOf } from "@/lib/accounts/billing/charges";
import { reverseCorrections } from "@/lib/accounts/billing/corrections";
import { isLater, isSameDate, movedBack, type PaidTime, readPaidTime } from "@/lib/accounts/billing/paid-time";
import { addMonthsInUtc, monthsBetween } from "@/lib/platform/calendar";
import type { Charge, Domain, Transaction } from "@/lib/platform/database";
import { daysLater } from "@/lib/registry/zone-calendar";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { namedGrace, type Standing, type Term, termsInGrace } from "./terms-in-grace";

export interface TakeBack {
  /** It is in its registration grace, or its zone restores nothing, so anyone may register it at once. */
  freesName: boolean;
  /** The expiry that it is left with. */
  expiresAt: Date;
  /** False when the registry will undo a renewal whose length it has not told us. */
  expiryIsCertain: boolean;
  /** The charges for the time that goes, earliest first. */
  refunds: Charge[];
  /** With GST, less what has been credited against them already. */
  refundCents: number;
  /** Charges that stand, but whose time now comes sooner, as a term before them has gone. */
  moved: { charge: Charge; months: number }[];
  /** A charge is credited whole or not at all, so one that is only cut short is for a person to judge. */
  cutShort?: PaidTime;
}

/** How the registry left a domain: with this expiry, or no longer registered. */
export type Left = Date | "released";

const monthsIn = ({ from, to }: Term): number => monthsBetween(from, to);

function expiryWithout(terms: Term[], expiresAt: Date): Date {
  return terms.reduce(
    (expiry, term) => (isSameDate(term.to, expiry) ? term.from : addMonthsInUtc(expiry, -monthsIn(term))),
    expiresAt,
  );
}

function refundOf(times: PaidTime[]): Pick<TakeBack, "refunds" | "refundCents"> {
  const refunds = times.map(({ charge }) => charge);
  return { refunds, refundCents: times.reduce((left, { creditedCents }) => left - creditedCents, totalOf(refunds)) };
}

function isNew(standing: Standing, at: Date): boolean {
  const { domain, policy, arrivedAt } = standing;
  if (namedGrace(standing, "registration", at)?.endsAt) return true;
  return !arrivedAt && at < daysLater(policy, domain.registeredAt, policy.graceDays.registration);
}

/**
 * What a cancellation at `at` does. Before it is made, that is worked out from the grace periods. Afterwards, `left`
 * is what the registry did, and if that is something else, the customer is credited for the time past the expiry.
 */
export function takeBack(standing: Standing, at: Date, left?: Left): TakeBack {
  const { domain, policy, paid } = standing;
  const found = left instanceof Date ? left : undefined;
  // A zone that restores nothing frees every name, and keeps the charges that are past their grace.
  if (!found && (isNew(standing, at) || (left === "released" && policy.restoreDays > 0))) {
    return { freesName: true, expiresAt: domain.registeredAt, expiryIsCertain: true, ...refundOf(paid), moved: [] };
  }

  const inGrace = termsInGrace(standing, at);
  const expected = expiryWithout(inGrace, domain.expiresAt);
  const undone = !found || isSameDate(found, expected) ? inGrace : [];
  const expiresAt = found ?? expected;
  const refunded: PaidTime[] = [];
  const moved: TakeBack["moved"] = [];
  let cutShort: PaidTime | undefined;
  for (const time of paid) {
    const months = undone.reduce((sum, term) => sum + (isLater(term.to, time.from) ? 0 : monthsIn(term)), 0);
    const { from, to } = movedBack(time, months);
    const isUndone = undone.some((term) => !isLater(term.from, time.from) && !isLater(time.to, term.to));
    if (isUndone || !isLater(expiresAt, from)) refunded.push(time);
    else if (months > 0) moved.push({ charge: time.charge, months });
    // An adjustment's period may be only a guess, so its overhang alone shows nothing.
    else if (isLater(to, expiresAt) && (time.charge.kind !== "adjustment" || isLater(domain.expiresAt, expiresAt))) {
      cutShort ??= time;
    }
  }
  return {
    freesName: !found && policy.restoreDays === 0,
    expiresAt,
    expiryIsCertain: Boolean(found) || !undone.some(({ assumed }) => assumed),
    ...refundOf(refunded),
    moved,
    cutShort,
  };
}

export type Cancellable = Standing["domain"] & Pick<Domain, "id" | "name">;

/** All that `takeBack` needs of some domains, by their xn-- names. One in no zone of ours is left out. */
export async function readStandings(db: Transaction, domains: Cancellable[]): Promise<Map<string, Standing>> {
  const zones = await servedZones(db);
  const paidUp = await readPaidTime(db, domains);
  return new Map(
    domains.flatMap((domain) => {
      const policy = zoneOfName(zones, domain.name)?.policy;
      return policy ? [[domain.name, { domain, policy, ...paidUp(domain.id) }]] : [];
    }),
  );
}

export async function readStanding(db: Transaction, domain: Cancellable): Promise<Standing> {
  const standing = (await readStandings(db, [domain])).get(domain.name);
  if (!standing) throw new Error(`No zone has ${domain.name}`);
  return standing;
}

/** Puts it in the books, once, and gives the cents that were credited, with GST. */
export async function bookTakeBack(tx: Transaction, cause: Cause, { refunds, moved }: TakeBack): Promise<number> {
  for (const { charge, months } of moved) {
    await tx.charge.updateMany({ where: { id: charge.id }, data: { movedMonths: charge.movedMonths + months } });
  }
  const counters = await reverseCorrections(tx, refunds, cause.at);
  return 0 - totalOf([...counters, ...(await creditCharges(tx, cause, refunds))]);
}
