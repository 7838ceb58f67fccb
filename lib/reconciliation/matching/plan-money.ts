import { type Move, undo } from "@/lib/accounts/billing/adjustments";
import { undoCorrection } from "@/lib/accounts/billing/corrections";
import { isLater, type Period } from "@/lib/accounts/billing/paid-time";
import { readPriceList } from "@/lib/accounts/billing/prices";
import { addDays, addMonths, addMonthsInUtc, DAY_MS, monthsBetween } from "@/lib/platform/calendar";
import type { BridgeStep, Charge, RegistryLine, Transaction } from "@/lib/platform/database";
import { readStanding } from "@/lib/portfolio/domains/take-back";
import { describeTerm } from "@/lib/registry/names/terms";
import { billedIn, type Case, type Chain, chargedIn, entryIdsOf, salesIn, stands } from "./gather-cases";
import type { DomainCases } from "./read-cases";

/** The adjustments to make, or why there can be none. */
type Moves = Move[] | string;

interface Planning {
  db: Transaction;
  each: Case;
  step: BridgeStep;
  setting: DomainCases;
}

function undoAll(chains: Chain[], reason: string, { setting }: Planning): Move[] {
  const hidden = setting.reversed.flat();
  const sales = chains.filter(stands);
  const corrections = setting.cases
    .flatMap((each) => each.chains)
    .filter((chain) => stands(chain) && !sales.includes(chain) && sales.some(([{ id }]) => id === chain[0].correctsId));
  return [...sales, ...corrections].map((chain) => {
    // A charge is undone once, so after a reversal it is the counter-entry that must be undone.
    let last = chain.at(-1) ?? chain[0];
    for (let next; (next = hidden.find(({ refundsId }) => refundsId === last.id));) last = next;
    return sales.includes(chain) ? undo(last, reason) : undoCorrection(last);
  });
}

/** What a customer would have paid for a line's term on its day, or its cost if it has no term. */
async function retailOf({ db }: Planning, line: RegistryLine, customerId: string): Promise<number | string> {
  const termMonths = Math.abs(line.termMonths ?? 0);
  if (termMonths === 0) return Math.abs(line.cents);
  const zone = line.domainName.slice(line.domainName.lastIndexOf(".") + 1);
  const price = (await readPriceList(db, zone, line.at, customerId))(termMonths);
  return price?.netCents ?? `The price list had no price for ${describeTerm(termMonths)} on that day.`;
}

/** The domain's customer, if the line can be theirs. */
function payerOf({ setting: { domain } }: Planning, line: RegistryLine): { id: string } | string {
  if (!domain) return "Rehita holds no such domain, so there is no customer.";
  if (!domain.customerId) return "The domain has no customer. Give it one first.";
  const isEarlier = line.at.getTime() < domain.registeredAt.getTime() - DAY_MS;
  return isEarlier ? "That was under an earlier registration of the name." : { id: domain.customerId };
}

/**
 * A line with no period paid for time that runs from an anniversary of the expiry: the first that no charge covers,
 * going back as far as the registry may have waited to bill a renewal of its own.
 */
async function periodOf({ db, each, setting }: Planning, line: RegistryLine, termMonths: number): Promise<Period> {
  const { periodStart, periodEnd } = line;
  if (periodStart) return { from: periodStart, to: periodEnd ?? addMonths(periodStart, termMonths) };
  if (periodEnd) return { from: addMonths(periodEnd, -termMonths), to: periodEnd };
  const standing = await readStanding(db, await db.domain.findUniqueOrThrow({ where: { name: setting.name } }));
  const { domain, policy } = standing;
  const step = policy.terms.stepMonths;
  const earliest = addDays(line.at, -policy.graceDays.autoRenewal);
  const others = standing.paid.filter(({ charge }) => !entryIdsOf(each).includes(charge.id));
  let months = Math.floor(monthsBetween(domain.expiresAt, earliest) / step) * step;
  for (; ; months += step) {
    const from = addMonthsInUtc(domain.expiresAt, months);
    const isCovered = others.some((time) => !isLater(time.from, from) && isLater(time.to, from));
    if (!isLater(earliest, from) && !isCovered) return { from, to: addMonthsInUtc(from, termMonths) };
  }
}

async function chargeInFull(planning: Planning, line: RegistryLine): Promise<Moves> {
  const payer = payerOf(planning, line);
  if (typeof payer === "string") return payer;
  const price = await retailOf(planning, line, payer.id);
  if (typeof price === "string") return price;
  const termMonths = line.termMonths ?? 0;
  // A debit buys no time, so cancelling the domain must not refund it.
  const buysTime = termMonths > 0 && line.kind !== "debit";
  const period = buysTime ? { termMonths, ...(await periodOf(planning, line, termMonths)) } : undefined;
  const reason = termMonths > 0 ? `${describeTerm(termMonths)} billed by the registry` : "Billed by the registry";
  return [
    ...undoAll(planning.each.chains, "Moved to the domain’s customer", planning),
    { customerId: payer.id, netCents: Math.round((price * billedIn(planning.each)) / line.cents), period, reason },
  ];
}

/** What must be added to a sale to bring it into line with the registry. It may be negative. */
async function shortfallOf(planning: Planning, line: RegistryLine, sale: Charge): Promise<number | string> {
  const { each, step, setting } = planning;
  const [billed, charged] = [billedIn(each), chargedIn(each)];
  if (step === "belowCost") return billed - charged;
  if (step === "refundNotPassedOn") return Math.round((sale.netCents * billed) / line.cents) - charged;
  if ((line.termMonths ?? sale.termMonths) === sale.termMonths) return billed - (setting.costOf(sale) ?? billed);
  const price = await retailOf(planning, line, sale.customerId ?? "");
  return typeof price === "string" ? price : price - charged;
}

async function chargeDifference(planning: Planning, sign: 1 | -1): Promise<Moves> {
  const { each, step } = planning;
  const [[line], [sale = each.chains.findLast(stands)?.[0]]] = [each.lines, salesIn(each)];
  if (!line || !sale?.customerId) return "There is no customer’s charge to correct.";
  const netCents = await shortfallOf(planning, line, sale);
  if (typeof netCents === "string") return netCents;
  if (Math.sign(netCents) !== sign) return `The customer ${sign > 0 ? "owes" : "is owed"} nothing more for this.`;
  const reason = step === "refundNotPassedOn" ? "Refunded by the registry" : "Corrected to what the registry billed";
  const { customerId, gstBasisPoints } = sale;
  return [{ customerId, gstBasisPoints, netCents, reason, correctsId: sign < 0 ? sale.id : undefined }];
}

export async function planCharge(planning: Planning): Promise<Moves> {
  const [line] = planning.each.lines;
  const isUncharged = planning.step === "notCharged" || planning.step === "noCustomer";
  return line && isUncharged ? chargeInFull(planning, line) : chargeDifference(planning, 1);
}

export async function planCredit(planning: Planning): Promise<Moves> {
  const { each, step } = planning;
  const [line] = each.lines;
  const billed = billedIn(each);
  if (line && billed < 0) {
    const payer = payerOf(planning, line);
    if (typeof payer === "string") return payer;
    const price = await retailOf(planning, line, payer.id);
    if (typeof price === "string") return price;
    const sale = planning.setting.cases
      .flatMap(salesIn)
      .filter(({ customerId, chargedAt }) => customerId === payer.id && !isLater(chargedAt, line.at))
      .sort((a, b) => a.chargedAt.getTime() - b.chargedAt.getTime())
      .at(-1);
    const corrected = { gstBasisPoints: sale?.gstBasisPoints, correctsId: sale?.id };
    return [{ ...corrected, customerId: payer.id, netCents: 0 - price, reason: "Refunded by the registry" }];
  }
  if (step === "duplicate") {
    const extra = each.chains.filter(stands).slice(billed > 0 ? 1 : 0);
    return extra.length > 0
      ? undoAll(extra, "Charged twice", planning)
      : "The duplicate is the registry’s, not the customer’s.";
  }
  if (billed > 0) return chargeDifference(planning, -1);
  return undoAll(each.chains, line ? "Refunded by the registry" : "Not billed by the registry", planning);
}
