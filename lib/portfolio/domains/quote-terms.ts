import { lookUpPremium, whyUnbillable } from "@/lib/accounts/billing/premiums";
import { atLeast, type Price, readPriceList } from "@/lib/accounts/billing/prices";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { DAY_MS } from "@/lib/platform/calendar";
import { requireNewName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { monthsLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { lastRenewal, type PastRenewal } from "./last-renewal";
import { requireDomain } from "./require-domain";

export interface TermQuote {
  termMonths: number;
  price: Price;
  /** What the expiry will be. The registry has the last word. */
  expiresAt: Date;
  /** For a premium name, the registry's fee without GST. */
  premiumCents?: number;
}

interface Terms {
  terms: TermQuote[];
  /** Why it cannot be bought for any term. */
  refusal?: string;
}

export interface RegistrationQuote extends Terms {
  name: string;
  unicodeName: string;
  connectionId: string;
  policy: ZonePolicy;
}

export interface RenewalQuote extends Terms {
  name: string;
  unicodeName: string;
  customerId: string | null;
  currentExpiry: Date;
  /** Empty when the expiry is already as far ahead as the registry allows. */
  terms: TermQuote[];
  /** A renewal in the last 30 days, or the registry’s own while in its grace: another should be confirmed deliberately. */
  recent: PastRenewal | undefined;
  /** The form must ask what happens after this term. */
  setToCancel: boolean;
  /** It must be uncancelled, not renewed. */
  cancelled: boolean;
}

const RECENT_DAYS = 30;

async function quoteTerms(
  portal: Portal,
  { name, policy, kind }: { name: string; policy: ZonePolicy; kind: "registration" | "renewal" },
  from: Date,
  now: Date,
  customerId?: string | null,
): Promise<Terms> {
  const priceOf = await readPriceList(portal.db, policy.zone, now, customerId);
  const latest = monthsLater(policy, now, policy.terms.maxMonthsAhead);
  const listed = policy.terms.offeredMonths.flatMap((termMonths) => {
    const price = priceOf(termMonths);
    const expiresAt = monthsLater(policy, from, termMonths);
    return price && expiresAt <= latest ? [{ termMonths, price, expiresAt }] : [];
  });
  if (!policy.can.quoteFees) return { terms: listed };

  const terms: TermQuote[] = [];
  for (const term of listed) {
    const fee = await lookUpPremium(portal, name, { kind, termMonths: term.termMonths });
    if (!fee && terms.length === 0) return { terms: listed };
    if (fee === undefined) break;
    const refusal = fee && whyUnbillable(fee);
    if (refusal) return { terms: [], refusal };
    if (fee) terms.push({ ...term, price: atLeast(term.price, fee.cents), premiumCents: fee.cents });
  }
  return { terms };
}

/** Throws a Problem for a name that breaks the zone's rules. It does not ask whether the name is free. */
export async function quoteRegistration(portal: Portal, typed: string, customerId = ""): Promise<RegistrationQuote> {
  const { db, clock } = portal;
  const { name, unicodeName, connectionId, policy } = await requireNewName(db, typed);
  const now = await clock.now();
  const customer = await findCustomer(db, customerId);
  const terms = await quoteTerms(portal, { name, policy, kind: "registration" }, now, now, customer?.id);
  return { name, unicodeName, connectionId, policy, ...terms };
}

export async function quoteRenewal(portal: Portal, typed: string): Promise<RenewalQuote> {
  const { db, clock } = portal;
  const { domain, policy } = await requireDomain(db, typed);
  const now = await clock.now();
  const last = await lastRenewal(db, domain.name);
  const recentDays = Math.max(RECENT_DAYS, last?.automatic ? policy.graceDays.autoRenewal : 0);
  return {
    name: domain.name,
    unicodeName: domain.unicodeName,
    customerId: domain.customerId,
    currentExpiry: domain.expiresAt,
    ...(await quoteTerms(
      portal,
      { name: domain.name, policy, kind: "renewal" },
      domain.expiresAt,
      now,
      domain.customerId,
    )),
    cancelled: domain.status === "cancelled",
    recent: last && now.getTime() - last.at.getTime() < recentDays * DAY_MS ? last : undefined,
    setToCancel: domain.atExpiry === "cancel",
  };
}
