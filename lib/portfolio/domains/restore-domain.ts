import { z } from "zod";
import { chargeFor } from "@/lib/accounts/billing/charges";
import { isSameDate } from "@/lib/accounts/billing/paid-time";
import { lookUpPremium, whyUnbillable } from "@/lib/accounts/billing/premiums";
import { atLeast, type Price, quotedCents, readPriceList, storedPrice } from "@/lib/accounts/billing/prices";
import type { Actor } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Domain, Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import type { Fault } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import { describeAtExpiry, describeTerm } from "@/lib/registry/names/terms";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { announce, operationUnconfirmed } from "@/lib/registry/operations/events";
import type { Draft, OperationKind, Precheck, Recording, Step } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { monthsLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { keepReference } from "./assign-customer";
import { cacheReply } from "./cache-domains";
import { typedDomain } from "./get-domain";
import { keepRenewalTerm } from "./keep-renewal-term";
import { cacheFound, noLongerOurs } from "./precheck-domain";
import { afterReadBack } from "./read-back";
import { PAST_RESTORING, redemptionOf } from "./redemption";
import { quotedCustomer, requireDomain, requireQuotedCustomer } from "./require-domain";

const AVERAGE_MONTH_MS = (365.25 / 12) * DAY_MS;

export const restorationInput = z.object({ key: operationKey, name: typedName, quotedCents });

export const restorationFormInput = restorationInput.extend(quotedCustomer);

type RestorationInput = z.output<typeof restorationFormInput>;

const storedRestoration = z.object({
  zone: z.string(),
  currentExpiry: z.string(),
  /** For a premium name, the registry's fee for the time that it will add. */
  feeCents: z.number().optional(),
  /** The time that it was to add, which may be none, at its price when it was queued. Older operations lack it. */
  quoted: z
    .object({ termMonths: z.number(), price: storedPrice.optional(), customerId: z.string().nullable() })
    .optional(),
});
type Restoration = z.output<typeof storedRestoration>;

/** The renewal that the registry will make for a domain whose expiry passed while it was cancelled. */
interface CatchUp {
  termMonths: number;
  expiresAt: Date;
  /** Undefined when the price list has none for the term. */
  price: Price | undefined;
  feeCents?: number;
}

type Lapsed = Pick<Domain, "expiresAt" | "renewalTermMonths"> & { customerId?: string | null };

/** Undefined when the domain is still paid up, so that uncancelling it costs nothing. */
export async function previewRestoration(
  db: Transaction,
  domain: Lapsed,
  policy: ZonePolicy,
  now: Date,
): Promise<CatchUp | undefined> {
  if (domain.expiresAt > now) return undefined;
  let termMonths = policy.terms.registryKeepsTerm ? domain.renewalTermMonths : policy.terms.minMonths;
  while (monthsLater(policy, domain.expiresAt, termMonths) <= now) termMonths += policy.terms.stepMonths;
  const price = (await readPriceList(db, policy.zone, now, domain.customerId))(termMonths);
  return { termMonths, expiresAt: monthsLater(policy, domain.expiresAt, termMonths), price };
}

export interface RestorationQuote {
  customerId: string | null;
  expiresAt: Date;
  catchUp: CatchUp | undefined;
  /** Why it cannot be uncancelled. */
  refusal?: string;
}

/** As `previewRestoration`, but it asks the registry whether the time to be added has a premium price. */
export async function quoteRestoration(portal: Portal, typed: string): Promise<RestorationQuote> {
  const { domain, policy } = await requireDomain(portal.db, typed);
  const { customerId, expiresAt } = domain;
  if (redemptionOf(typedDomain(domain), policy).stage === "pendingRelease") {
    return { customerId, expiresAt, catchUp: undefined, refusal: PAST_RESTORING };
  }
  return { customerId, ...(await priceCatchUp(portal, domain, policy)) };
}

export async function priceCatchUp(
  portal: Portal,
  domain: Lapsed & Pick<Domain, "name">,
  policy: ZonePolicy,
): Promise<Omit<RestorationQuote, "customerId">> {
  const { name, expiresAt } = domain;
  const catchUp = await previewRestoration(portal.db, domain, policy, await portal.clock.now());
  const fee = catchUp && (await lookUpPremium(portal, name, { kind: "renewal", termMonths: catchUp.termMonths }));
  if (!catchUp || !fee) return { expiresAt, catchUp };
  const price = catchUp.price && atLeast(catchUp.price, fee.cents);
  return { expiresAt, catchUp: { ...catchUp, price, feeCents: fee.cents }, refusal: whyUnbillable(fee) };
}

/** The price and the payer that an uncancel was queued with, if the registry's renewal from `from` is its catching up. */
export async function quotedCatchUp(
  db: Transaction,
  name: string,
  { from, termMonths }: { from: Date; termMonths: number },
): Promise<Restoration["quoted"]> {
  const last = await db.operation.findFirst({
    where: { subject: `domain:${name}`, kind: restoration.name, state: "done" },
    orderBy: { position: "desc" },
  });
  const { currentExpiry, quoted } = storedRestoration.safeParse(last?.input).data ?? {};
  const isIt = currentExpiry && isSameDate(new Date(currentExpiry), from) && quoted?.termMonths === termMonths;
  return isIt ? quoted : undefined;
}

/** The expiry, or another anniversary of it, may pass while an uncancel waits. */
async function costChanged({ platform, input }: Precheck<Restoration>, name: string): Promise<Fault | undefined> {
  const { db, clock } = platform;
  const domain = await db.domain.findUniqueOrThrow({ where: { name } });
  const policy = zoneOfName(await servedZones(db), name)?.policy;
  const catchUp = policy && (await previewRestoration(db, domain, policy, await clock.now()));
  if (!input.quoted || !catchUp || catchUp.termMonths === input.quoted.termMonths) return undefined;
  const was =
    input.quoted.termMonths === 0 ? "it was to be free" : `${describeTerm(input.quoted.termMonths)} was quoted`;
  return {
    id: "COST_CHANGED",
    message: `Uncancelling it would now renew it for ${describeTerm(catchUp.termMonths)}, where ${was}.`,
    advice: "It is still cancelled. Uncancel it again to agree to the cost.",
  };
}

/** A registry may catch up in the uncancel itself. One that leaves it to its nightly job tells us in a message. */
async function chargeCatchUp(recording: Recording<Restoration>, domain: Domain): Promise<Change[]> {
  const from = new Date(recording.input.currentExpiry);
  const to = recording.result.domain?.expiresAt ?? from;
  const termMonths = Math.round((to.getTime() - from.getTime()) / AVERAGE_MONTH_MS);
  if (termMonths < 1) return [];
  const { zone, feeCents, quoted } = recording.input;
  const { customerId } = quoted ?? domain;
  const listed = (await readPriceList(recording.tx, zone, recording.now, customerId))(termMonths);
  const price = (quoted?.termMonths === termMonths && quoted.price) || (listed && atLeast(listed, feeCents));
  if (price) await chargeFor(recording, { kind: "renewal", domain, customerId, termMonths, price, from, to });
  const after = price ? spellDate(to) : `${spellDate(to)} (not charged: the price list has no such term)`;
  return [{ field: "Expiry", before: spellDate(from), after }];
}

export const restoration: OperationKind<Restoration> = {
  name: "domain.restore",
  input: storedRestoration,
  async precheck(check) {
    const { found, input } = check;
    if (!found) return noLongerOurs;
    await cacheFound(check);
    if (found.status === "active") {
      return { id: "NOT_CANCELLED", message: "The registry shows this domain as active already." };
    }
    if (found.graces?.some(({ kind }) => kind === "pendingRelease"))
      return { id: "PAST_RESTORING", message: PAST_RESTORING };
    if (found.expiresAt.getTime() === Date.parse(input.currentExpiry)) return costChanged(check, found.name);
    return {
      id: "EXPIRY_MOVED",
      message: `The registry now gives the expiry as ${spellDate(found.expiresAt)}, which may change the cost.`,
      advice: "Look at it, then uncancel again.",
    };
  },
  async record(recording) {
    const { tx, operation, input, now } = recording;
    let domain = await cacheReply(recording);
    const changes = [
      { field: "Status", before: "Cancelled", after: "Active" },
      ...(await chargeCatchUp(recording, domain)),
    ];
    // Left to cancel at an expiry that has passed, it would be cancelled again tonight.
    if (domain.atExpiry === "cancel" && new Date(input.currentExpiry) <= now) {
      domain = await tx.domain.update({ where: { id: domain.id }, data: { atExpiry: "renew" } });
      changes.push({
        field: "At expiry",
        before: "Cancel",
        after: describeAtExpiry(domain.renewalTermMonths),
      });
    }
    await auditWrite(recording, `Uncancelled ${domain.unicodeName}`, { changes });
    // A name that came to us cancelled still has its last registrar's term and reference.
    await keepRenewalTerm(recording, domain);
    await keepReference(recording, domain);
    if (!recording.result.domain) await announce(recording, operationUnconfirmed, operation);
  },
};

export async function planRestoration(
  { tx, now }: Draft,
  input: { name: string; feeCents?: number },
): Promise<Step<Restoration>> {
  const { domain, policy } = await requireDomain(tx, input.name);
  const { name, unicodeName, connectionId } = domain;
  if (domain.status !== "cancelled") throw new Problem(`${unicodeName} is not cancelled.`);
  if (domain.lockedAt)
    throw new Problem(`The registry has locked ${unicodeName}, and only the registry can unlock it.`);
  if (redemptionOf(typedDomain(domain), policy).stage === "pendingRelease") {
    throw new Problem(`${unicodeName} cannot be uncancelled. ${PAST_RESTORING}`);
  }
  const { termMonths = 0, price: listed } = (await previewRestoration(tx, domain, policy, now)) ?? {};
  const quoted = { termMonths, price: listed && atLeast(listed, input.feeCents), customerId: domain.customerId };
  return {
    kind: restoration,
    connectionId,
    summary: `Uncancel ${unicodeName}`,
    input: { zone: policy.zone, currentExpiry: domain.expiresAt.toISOString(), feeCents: input.feeCents, quoted },
    write: { type: "restoreDomain", name },
    urgent: true,
  };
}

export async function restoreDomain(portal: Portal, actor: Actor, input: RestorationInput): Promise<OperationView> {
  const waitingSince = performance.now();
  const quoting = quoteRestoration(portal, input.name);
  // A repeat must find its operation, whatever has become of the domain since.
  await quoting.catch(() => undefined);
  const submission = { actor, key: input.key, request: { restore: input }, waitingSince };
  const operation = await submit(portal, submission, async (draft) => {
    const { catchUp, refusal } = await quoting;
    await requireQuotedCustomer(draft.tx, input);
    const step = await planRestoration(draft, { name: input.name, feeCents: catchUp?.feeCents });
    if (refusal) throw new Problem(refusal);
    const cents = step.input.quoted?.price?.totalCents ?? 0;
    if (input.quotedCents === undefined ? catchUp?.feeCents : input.quotedCents !== cents) {
      throw new Problem(
        `Uncancelling it now costs ${formatCents(cents)}. Nothing was done: open this again to agree to that.`,
      );
    }
    return step;
  });
  return afterReadBack(portal, operation);
}
