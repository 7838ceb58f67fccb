import { addCharge, type Cause, refundable } from "@/lib/accounts/billing/charges";
import { SLACK_MS } from "@/lib/accounts/billing/paid-time";
import { readPriceList } from "@/lib/accounts/billing/prices";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Domain } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";
import { quotedCatchUp } from "@/lib/portfolio/domains/restore-domain";
import { bookTakeBack, type Left, readStandings, takeBack } from "@/lib/portfolio/domains/take-back";
import type { NoticeOfDomain } from "@/lib/registry/messages";
import { describeTerm } from "@/lib/registry/names/terms";
import { unsettledStates } from "@/lib/registry/operations/journal";
import type { Applying, Billing } from "./message-item";

const MONTH_MS = 30.44 * DAY_MS;

const nothing: Billing = { explanation: [], needsPerson: false };
const routine = (sentence: string): Billing => ({ explanation: [sentence], needsPerson: false });
const forStaff = (sentence: string): Billing => ({ explanation: [sentence], needsPerson: true });

function causeOf({ message, notice }: Applying): Cause {
  return { registrarId: notice.registrarId ?? "", actionId: notice.actionId ?? message.identity, at: message.at };
}

/** The SRS does not say where a renewal began, so the registry's own bill does, or failing that our last expiry. */
async function periodOf(
  { tx, message, present }: Applying,
  before: Domain,
  to: Date,
): Promise<{ from: Date; termMonths: number } | "undone" | undefined> {
  const billed = present.billed.get(before.name);
  const line = billed?.find(
    (each) => each.to.getTime() === to.getTime() && Math.abs(each.at.getTime() - message.at.getTime()) < DAY_MS,
  );
  if (line) return line;
  const expiresAt = present.domains.get(before.name)?.expiresAt;
  if (expiresAt ? expiresAt < to : billed) return "undone";
  if (billed && expiresAt && expiresAt > to) return undefined;

  const last = await tx.charge.findFirst({
    where: { ...refundable(before), periodEnd: { lt: to } },
    orderBy: { periodEnd: "desc" },
  });
  const from = before.expiresAt < to ? before.expiresAt : last?.periodEnd;
  const termMonths = from ? Math.round((to.getTime() - from.getTime()) / MONTH_MS) : 0;
  return from && termMonths > 0 ? { from, termMonths } : undefined;
}

/** Charges the customer for the registry's renewal. `before` is the domain as it was cached. */
export async function chargeAutoRenewal(applying: Applying, before: Domain, told: NoticeOfDomain): Promise<Billing> {
  const { tx, message } = applying;
  if (before.adoptedAt && message.at < before.adoptedAt) {
    return routine("That was before it was brought into Rehita, so nothing was charged.");
  }
  if (message.at < before.registeredAt) {
    return forStaff("That was under an earlier registration of the name, so nothing was charged.");
  }
  const unsure = forStaff("Rehita cannot tell what the registry billed, so nothing was charged. Check its account.");
  if (!told.expiresAt) return unsure;
  const to = new Date(told.expiresAt);
  const covering = { periodStart: { lt: new Date(to.getTime() - SLACK_MS) }, periodEnd: { gte: to } };
  if ((await tx.charge.count({ where: { ...refundable(before), ...covering } })) > 0) {
    return routine("That time has been charged already.");
  }

  const period = await periodOf(applying, before, to);
  if (period === "undone") return routine("The renewal has since been undone, so nothing was charged.");
  if (!period) return unsure;
  const { from, termMonths } = period;
  const term = describeTerm(termMonths);
  const zone = before.name.slice(before.name.lastIndexOf(".") + 1);
  const quoted = await quotedCatchUp(tx, before.name, period);
  const { customerId } = quoted ?? before;
  const price = quoted?.price ?? (await readPriceList(tx, zone, message.at, customerId))(termMonths);
  if (!price) return forStaff(`The price list had no price for ${term} on that day, so nothing was charged.`);

  const sale = { kind: "autoRenewal", domain: before, customerId, termMonths, price, from, to } as const;
  if (!(await addCharge(tx, causeOf(applying), sale))) return routine("That time has been charged already.");
  const amount = `${formatCents(price.totalCents)} with GST for ${term}`;
  if (!customerId) return routine(`${amount} was recorded, but the domain has no customer to pay it.`);
  return routine(`The customer was charged ${amount}.`);
}

/** How the registry has left a domain, if a message or a fresh read shows it. */
async function leftWith(
  { tx, message, present }: Applying,
  before: Domain,
  told: NoticeOfDomain,
): Promise<Left | undefined> {
  const record = present.domains.get(before.name);
  if (record) return record.registeredAt.getTime() === before.registeredAt.getTime() ? record.expiresAt : undefined;
  if (message.at < before.registeredAt) return undefined;
  if (told.event === "released") return "released";
  // It has left us since, so the message is the last word on it, unless something was bought afterwards.
  if (told.status !== "cancelled" || !told.expiresAt) return undefined;
  const later = await tx.charge.count({ where: { ...refundable(before), chargedAt: { gt: message.at } } });
  return later > 0 ? undefined : new Date(told.expiresAt);
}

/** Credits the customer for time that the registry has taken back. */
export async function refundTimeTakenBack(applying: Applying, before: Domain, told: NoticeOfDomain): Promise<Billing> {
  const { tx, message } = applying;
  const left = await leftWith(applying, before, told);
  const standing = left && (await readStandings(tx, [before])).get(before.name);
  if (!standing) return nothing;
  // Most releases come long after the cancellation, and take nothing back.
  if (left === "released" && !takeBack(standing, message.at).freesName) return nothing;
  const taken = takeBack(standing, message.at, left);
  const { refunds, moved, cutShort } = taken;
  if (refunds.length + moved.length === 0 && !cutShort) return nothing;
  const ownCancellations = await tx.operation.count({
    where: {
      subject: `domain:${before.name}`,
      state: { in: unsettledStates },
      write: { path: ["type"], equals: "cancelDomain" },
    },
  });
  if (ownCancellations > 0) return nothing;

  const cents = await bookTakeBack(tx, causeOf(applying), taken);
  const explanation = [
    cents > 0 && `The registry took back time that was paid for, so ${formatCents(cents)} was credited.`,
    cutShort &&
      `The customer has paid until ${spellDate(cutShort.to)}, which is past the registry’s expiry. That charge was not credited.`,
  ].filter((sentence) => typeof sentence === "string");
  return { explanation, needsPerson: Boolean(cutShort) };
}
