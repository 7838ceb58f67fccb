import { addCharge, type Cause } from "@/lib/accounts/billing/charges";
import { isLater, readPaidTime } from "@/lib/accounts/billing/paid-time";
import { readPremiums, whyUnbillable } from "@/lib/accounts/billing/premiums";
import { atLeast, type Price, readPriceList, withGst } from "@/lib/accounts/billing/prices";
import { audit, portalActor } from "@/lib/platform/audit";
import { addDays, addMonthsInUtc, DAY_MS, monthsBetween } from "@/lib/platform/calendar";
import type { Domain, ExpiryMove } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import { bookTakeBack, readStanding, takeBack } from "@/lib/portfolio/domains/take-back";
import { automaticMonths } from "@/lib/portfolio/domains/terms-in-grace";
import { registryActor } from "@/lib/portfolio/messages/apply-message";
import type { Fee } from "@/lib/registry/model";
import { describeTerm } from "@/lib/registry/names/terms";
import { type Draft, openOn, writeIfReadable } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { queueMany } from "@/lib/registry/operations/queue-many";
import { unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { storedGraces } from "@/lib/registry/stored";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { type ServedZone, zoneOfName } from "@/lib/registry/zones/served-zones";
import { allowedTerm, namesIn, zonesToTend } from "./timetable";

/** While one of these is open, it may be the cause of the move, and will make its own charge or credit. */
const movingWrites = ["renewDomain", "restoreDomain", "cancelDomain", "transferDomain"];

interface Billing extends Draft {
  domain: Domain;
  move: ExpiryMove;
  policy: ZonePolicy;
  /** What the registry charges for its automatic renewal of a premium name. */
  premium?: Fee;
}

const causeOf = ({ id }: ExpiryMove, at: Date): Cause => ({ registrarId: "registry", actionId: `expiry-${id}`, at });

/** Each renewal that the registry made by itself: those that began by the time they were seen, and still stand. */
function periodsOf({ move, domain, policy }: Billing): { from: Date; to: Date; termMonths: number }[] {
  const periods = [];
  for (let from = move.from; from.getTime() <= move.seenAt.getTime() + DAY_MS;) {
    const left = monthsBetween(from, move.to);
    const termMonths = Math.min(left, automaticMonths(policy));
    if (termMonths < 1) break;
    const to = termMonths === left ? move.to : addMonthsInUtc(from, termMonths);
    if (!isLater(to, domain.expiresAt)) periods.push({ from, to, termMonths });
    from = to;
  }
  return periods;
}

async function isCharged({ tx, domain }: Billing, from: Date, to?: Date): Promise<boolean> {
  const { paid } = (await readPaidTime(tx, [domain]))(domain.id);
  return paid.some((time) => isLater(time.to, from) && (!to || isLater(to, time.from)));
}

/** The registry got in before our renewal for a longer term. The rest is added, for the same price in all. */
async function addRestOfTerm(billing: Billing, added: number, paid: Price, whole: Price | undefined): Promise<string> {
  const { domain, move, policy } = billing;
  const termMonths = allowedTerm(move.termMonths, policy) - added;
  const unchanged = domain.atExpiry === "renew" && domain.renewalTermMonths === move.termMonths;
  if (termMonths <= 0 || !unchanged || domain.expiresAt.getTime() !== move.to.getTime()) return "";
  if (billing.premium) return " The rest of the chosen term was not added, as a person must agree to a premium price.";
  const plan = async (draft: Draft): ReturnType<typeof planRenewal> => {
    const step = await planRenewal(draft, { name: domain.name, termMonths, currentExpiry: move.to.toISOString() });
    const rest =
      whole && whole.netCents > paid.netCents && withGst(whole.netCents - paid.netCents, whole.gstBasisPoints);
    return { ...step, input: { ...step.input, price: rest || step.input.price } };
  };
  const [queued] = await queueMany(billing, [{ key: `expiry:rest:${move.id}`, plan }]);
  return queued && "problem" in queued ? ` The rest of the chosen term was not added. ${queued.problem.message}` : "";
}

async function chargePeriod(billing: Billing, period: ReturnType<typeof periodsOf>[number]): Promise<void> {
  const { tx, domain, move, policy, premium } = billing;
  const { from, to, termMonths } = period;
  const { customerId } = domain;
  const at = from < move.seenAt ? from : move.seenAt;
  const priceOf = await readPriceList(tx, policy.zone, at, customerId);
  const listed = priceOf(termMonths);
  const isForeign = premium && whyUnbillable(premium);
  const feeCents = premium && !isForeign ? Math.ceil((premium.cents * termMonths) / automaticMonths(policy)) : 0;
  const price = listed && atLeast(listed, feeCents);
  let billed = "The price list had no price for that on the day, so nothing was charged.";
  if (price) {
    await addCharge(tx, causeOf(move, at), { ...period, kind: "autoRenewal", domain, customerId, price });
    const amount = `${formatCents(price.totalCents)} with GST`;
    billed = customerId ? `The customer was charged ${amount}.` : `${amount} was recorded, with no customer to pay it.`;
    if (isForeign)
      billed += ` That is the list price: its premium fee is in ${premium.currency}, so charge that by hand.`;
    else if (premium) billed += " It is a premium name.";
    if (to === move.to) {
      billed += await addRestOfTerm(billing, termMonths, price, priceOf(allowedTerm(move.termMonths, policy)));
    }
  }
  await audit(tx, {
    at,
    actor: registryActor,
    event: "registry.autoRenewed",
    subject: `domain:${domain.name}`,
    summary: `The registry renewed ${domain.unicodeName} for ${describeTerm(termMonths)}. ${billed}`,
    changes: [{ field: "Expiry", before: spellDate(from), after: spellDate(to) }],
  });
}

/** A cancellation is about to rest on it, so a registry that names its graces must name this one. */
function looksAutomatic({ domain, move, policy }: Billing): boolean {
  const graces = storedGraces.parse(domain.graces);
  const graceOver = move.seenAt >= addDays(move.from, policy.graceDays.autoRenewal - 1);
  return !graces || graceOver || graces.some(({ kind }) => kind === "autoRenewal");
}

/** Says whether the move is to be kept, as a renewal that a cancellation must undo. */
async function billRenewal(billing: Billing): Promise<boolean> {
  const { domain, move, policy } = billing;
  if (policy.atExpiry !== "renews" || domain.status === "released") return false;
  // Paying for time beyond it shows that it is wanted after all.
  if (move.termMonths === 0 && domain.atExpiry === "cancel" && !(await isCharged(billing, move.to))) {
    if (domain.status !== "active" || domain.expiresAt.getTime() !== move.to.getTime()) return false;
    return !(await isCharged(billing, move.from)) && (move.unwanted || looksAutomatic(billing));
  }
  for (const period of periodsOf(billing)) {
    if (!(await isCharged(billing, period.from, period.to))) await chargePeriod(billing, period);
  }
  return false;
}

/** Cancelled outside Rehita, or by a write whose reply gave no expiry. */
async function refundTimeTakenBack({ tx, domain, move }: Billing): Promise<void> {
  // The grace periods that the registry named went with the cancellation.
  const standing = await readStanding(tx, { ...domain, expiresAt: move.from, graces: null });
  const taken = takeBack(standing, domain.cancelledAt ?? move.seenAt, domain.expiresAt);
  const cents = await bookTakeBack(tx, causeOf(move, move.seenAt), taken);
  const sentences = [
    cents > 0 &&
      `The registry took back time that was paid for on ${domain.unicodeName}, so ${formatCents(cents)} was credited`,
    taken.cutShort &&
      `A charge that runs to ${spellDate(taken.cutShort.to)} is only partly past the expiry, and was not credited`,
  ].filter(Boolean);
  if (sentences.length === 0) return;
  await audit(tx, {
    at: move.seenAt,
    actor: registryActor,
    event: "registry.changed",
    subject: `domain:${domain.name}`,
    summary: sentences.join(". "),
  });
}

/** The fee of each premium name among those that were renewed. One whose registry cannot say just now is null. */
async function readRenewalFees(
  portal: Portal,
  zones: ServedZone[],
  domainIds: string[],
): Promise<Map<string, Fee | null>> {
  const fees = new Map<string, Fee | null>();
  for (const { policy } of zones.filter(({ policy }) => policy.can.quoteFees && policy.atExpiry === "renews")) {
    const renewed = await portal.db.$queryRaw<{ name: string }[]>`
      SELECT DISTINCT d.name FROM "ExpiryMove" m JOIN "Domain" d ON d.id = m."domainId"
      WHERE d.id = ANY(${domainIds}::uuid[]) AND m."to" > m."from" AND d.name LIKE ${namesIn(policy)}`;
    const names = renewed.map(({ name }) => name);
    try {
      const purchase = { kind: "renewal", termMonths: automaticMonths(policy) } as const;
      for (const [name, fee] of await unlessSlow(readPremiums(portal, names, () => purchase))) fees.set(name, fee);
    } catch (error) {
      if (!isRegistryUnavailable(error)) throw error;
      for (const name of names) fees.set(name, null);
    }
  }
  return fees;
}

/** Charges or credits what the moves of these domains' expiries come to, once. The rest wait for a write, or a fee. */
export async function billMovesOf(platform: Portal, domainIds: string[]): Promise<void> {
  if (domainIds.length === 0) return;
  const now = await platform.clock.now();
  const zones = await zonesToTend(platform.db);
  const fees = await readRenewalFees(platform, zones, domainIds);
  for (const id of domainIds) {
    await platform.db.$transaction(async (tx) => {
      // A write is recorded under this lock, so it shows below as open or as charged, and never as neither.
      await tx.$executeRaw`SELECT 1 FROM "Domain" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
      const domain = await tx.domain.findUniqueOrThrow({ where: { id } });
      const open = await tx.operation.findMany({ where: openOn(`domain:${domain.name}`) });
      const premium = fees.get(domain.name);
      const mayMove = open.map(writeIfReadable).some((write) => !write || movingWrites.includes(write.type));
      if (premium === null || mayMove) return;

      const policy = zoneOfName(zones, domain.name)?.policy;
      for (const move of await tx.expiryMove.findMany({ where: { domainId: id }, orderBy: { from: "asc" } })) {
        const draft = { platform, tx, actor: portalActor, now, background: true };
        const billing = policy && { ...draft, domain, move, policy, premium };
        if (billing && move.to < move.from) await refundTimeTakenBack(billing);
        const where = { id: move.id };
        const unwanted = billing && move.to > move.from && (await billRenewal(billing));
        await (unwanted ? tx.expiryMove.update({ where, data: { unwanted } }) : tx.expiryMove.delete({ where }));
      }
    });
  }
}

/** The routine. An unwanted renewal is looked at again once its domain, or the choice for it, has changed. */
export async function billExpiryMoves(platform: Portal, signal: AbortSignal): Promise<void> {
  const due = await platform.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT d.id FROM "ExpiryMove" m JOIN "Domain" d ON d.id = m."domainId"
    WHERE NOT (m.unwanted AND d.status = 'active' AND d."atExpiry" = 'cancel' AND d."expiresAt" = m."to")`;
  const ids = due.map(({ id }) => id);
  for (let at = 0; at < ids.length && !signal.aborted; at += 100) await billMovesOf(platform, ids.slice(at, at + 100));
}
