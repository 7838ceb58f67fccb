import { type Price, readPriceList } from "@/lib/billing/prices";
import { findCustomer } from "@/lib/customers/require-customer";
import { addMonths, DAY_MS } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import type { Portal } from "@/lib/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { lastRenewal, type PastRenewal } from "./last-renewal";
import { requireDomain, requireName } from "./require-domain";

export interface TermQuote {
  termMonths: number;
  price: Price;
  /** What the expiry will be. The registry has the last word. */
  expiresAt: Date;
}

export interface RegistrationQuote {
  name: string;
  unicodeName: string;
  connectionId: string;
  policy: ZonePolicy;
  terms: TermQuote[];
}

export interface RenewalQuote {
  name: string;
  unicodeName: string;
  currentExpiry: Date;
  /** Empty when the expiry is already as far ahead as the registry allows. */
  terms: TermQuote[];
  /** A renewal in the last 30 days: another should be confirmed deliberately. */
  recent: PastRenewal | undefined;
  /** The form must ask what happens after this term. */
  setToCancel: boolean;
}

const RECENT_DAYS = 30;

async function quoteTerms(
  db: Transaction,
  policy: ZonePolicy,
  from: Date,
  now: Date,
  customerId?: string | null,
): Promise<TermQuote[]> {
  const priceOf = await readPriceList(db, policy.zone, now, customerId);
  const latest = addMonths(now, policy.terms.maxMonthsAhead);
  return policy.terms.offeredMonths.flatMap((termMonths) => {
    const price = priceOf(termMonths);
    const expiresAt = addMonths(from, termMonths);
    return price && expiresAt <= latest ? [{ termMonths, price, expiresAt }] : [];
  });
}

/** Throws a Problem for a name that breaks the zone's rules. It does not ask whether the name is free. */
export async function quoteRegistration(
  { db, clock }: Portal,
  typed: string,
  customerId = "",
): Promise<RegistrationQuote> {
  const { name, unicodeName, connectionId, policy } = await requireName(db, typed);
  const now = await clock.now();
  const customer = await findCustomer(db, customerId);
  return { name, unicodeName, connectionId, policy, terms: await quoteTerms(db, policy, now, now, customer?.id) };
}

export async function quoteRenewal({ db, clock }: Portal, typed: string): Promise<RenewalQuote> {
  const { domain, policy } = await requireDomain(db, typed);
  const now = await clock.now();
  const last = await lastRenewal(db, domain.name);
  return {
    name: domain.name,
    unicodeName: domain.unicodeName,
    currentExpiry: domain.expiresAt,
    terms: await quoteTerms(db, policy, domain.expiresAt, now, domain.customerId),
    recent: last && now.getTime() - last.at.getTime() < RECENT_DAYS * DAY_MS ? last : undefined,
    setToCancel: domain.atExpiry === "cancel",
  };
}
