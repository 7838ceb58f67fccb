import { addDays } from "@/lib/platform/calendar";
import type { BridgeStep, Charge, Domain, RegistryLine, Settlement } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { monthOf, spellMonth } from "@/lib/platform/months";
import { spellDate } from "@/lib/platform/spell-date";
import { describeTerm } from "@/lib/registry/names/terms";
import { isKnownAt } from "./coverage";
import { billedIn, type Case, chargedIn, entryIdsOf, repeats, salesIn, samePeriod } from "./gather-cases";
import type { Ledger } from "./period";
import { needsPerson } from "./steps";

/** Longer than any grace period. */
const REFUND_REACH_DAYS = 60;

export interface Verdict {
  step: BridgeStep;
  note?: string;
  settlementId?: string;
}

/** What is known of a case's domain, beyond the case. */
export interface Setting {
  name: string;
  domain:
    | Pick<Domain, "id" | "customerId" | "adoptedAt" | "registeredAt" | "atExpiry" | "status" | "cancelledAt">
    | undefined;
  cases: Case[];
  /** Those that have not been reversed, oldest first. */
  settlements: Settlement[];
  ledger: Ledger;
  autoRenewalGraceDays: number | undefined;
  /** A write or a message that may yet charge or credit it is open. */
  isBusy: boolean;
  /** What the registry should have billed for a sale, by the wholesale list. */
  costOf(sale: Charge): number | undefined;
}

export function judgeCase(each: Case, setting: Setting): Verdict {
  const settlement = settlementOf(each, setting);
  if (settlement) return { step: "settled", settlementId: settlement.id };
  const [first] = each.chains.flat();
  if (each.lines.length === 0 && first?.kind === "adjustment") return { step: "adjustment" };

  const verdict = billedIn(each) > 0 ? judgeBilled(each, setting) : judgeUnbilled(each, setting);
  if (!needsPerson(verdict.step)) return verdict;
  const { ledger, isBusy } = setting;
  const unseen = chargesAtStake(each, setting).find(({ chargedAt }) => !isKnownAt(ledger.known, chargedAt));
  if (unseen) {
    const month = spellMonth(monthOf(unseen.chargedAt, ledger.timeZone));
    const note = ledger.fetches
      ? "This is newer than the last fetch or statement."
      : `This waits for the whole statement for ${month}.`;
    return { step: "awaited", note };
  }
  return isBusy ? { step: "awaited", note: "An operation or a message for this domain is still open." } : verdict;
}

/** A credit that fits no line may be for a recent sale whose own line we lack, and which we have refunded already. */
function chargesAtStake(each: Case, { cases }: Setting): Charge[] {
  const credit = billedIn(each) < 0 ? each.lines[0] : undefined;
  const refundable = credit
    ? cases
        .flatMap(({ lines, chains }) => (lines.length === 0 ? chains.map(([sale]) => sale) : []))
        .filter(({ chargedAt }) => chargedAt <= credit.at && chargedAt > addDays(credit.at, -REFUND_REACH_DAYS))
    : [];
  return [...each.chains.flat(), ...refundable].filter(({ kind }) => kind !== "adjustment");
}

/** A settlement explains what it saw and what it made. Anything that joins the case afterwards opens it again. */
function settlementOf(each: Case, { settlements }: Setting): Settlement | undefined {
  return settlements.findLast(({ id, entryIds }) => {
    const made = each.chains.flat().filter(({ settlementId }) => settlementId === id);
    return entryIdsOf(each).every((entry) => entryIds.includes(entry) || made.some((charge) => charge.id === entry));
  });
}

/** The other cases that count as coming first: the matched ones, and those before this one. */
function seniors(each: Case, { cases }: Setting): Case[] {
  const position = cases.findIndex(({ id }) => id === each.id);
  return cases.filter((other, index) => index !== position && (index < position || isPaired(other)));
}

function isPaired(each: Case): boolean {
  return billedIn(each) > 0 && salesIn(each).length > 0;
}

function judgeBilled(each: Case, setting: Setting): Verdict {
  const [billed, charged, sales] = [billedIn(each), chargedIn(each), salesIn(each)];
  const [[line], [sale]] = [each.lines, sales];
  if (!line || (!sale && charged <= 0)) return judgeUncharged(each, setting);
  if (sales.length > 1) return { step: "duplicate", note: "The customer was charged twice for one line." };
  if (sale && !sale.customerId) return { step: "noCustomer", note: "The charge was recorded against nobody." };
  if (billed < line.cents) {
    return {
      step: "refundNotPassedOn",
      note: `The registry credited ${formatCents(line.cents - billed)} of its line.`,
    };
  }
  if (sale && (line.termMonths ?? sale.termMonths) !== sale.termMonths) {
    const [theirs, ours] = [describeTerm(line.termMonths ?? 0), describeTerm(sale.termMonths)];
    return { step: "different", note: `The registry billed ${theirs}, and the customer was charged for ${ours}.` };
  }
  const cost = sale && setting.costOf(sale);
  if (cost !== undefined && cost !== billed) {
    const note = `The registry billed ${formatCents(billed)}, and your wholesale price is ${formatCents(cost)}.`;
    return { step: "different", note };
  }
  if (charged < billed) return { step: "belowCost", note: `That is ${formatCents(billed - charged)} below cost.` };
  return { step: line.pending ? "inGrace" : "margin" };
}

function judgeUncharged(each: Case, setting: Setting): Verdict {
  const { name, domain } = setting;
  const [line] = each.lines;
  if (!line || name === "") return { step: "notCharged", note: "The line names no domain." };
  const isRepeat = (other: Case): boolean => billedIn(other) > 0 && other.lines.some((old) => repeats(line, old));
  if (seniors(each, setting).some(isRepeat)) {
    return { step: "duplicate", note: "The registry billed this twice. Ask it for a credit." };
  }
  if (!domain) return { step: "noCustomer", note: "Rehita holds no such domain." };
  if (!domain.customerId) return { step: "noCustomer", note: "Give the domain a customer, and it can be charged." };
  if (each.chains.length > 0) {
    return { step: "notCharged", note: "The customer was credited, and the registry’s line still stands." };
  }
  if (domain.adoptedAt && line.at < domain.adoptedAt) {
    return { step: "notCharged", note: "This was billed before the domain was brought into Rehita." };
  }
  if (line.kind === "debit") return { step: "notCharged", note: "The registry made this debit itself." };
  return { step: "notCharged", note: explainUnwantedRenewal(line, setting) ?? "Rehita did not order this." };
}

/** A registry that renews every name at its expiry refunds that only if the name is cancelled in time. */
function explainUnwantedRenewal(line: RegistryLine, setting: Setting): string | undefined {
  const { domain, autoRenewalGraceDays: days } = setting;
  if (!domain || !days || line.kind === "registration") return undefined;
  const { atExpiry, status, cancelledAt } = domain;
  if (atExpiry !== "cancel") return undefined;
  const renewed = "The domain was set to cancel at its expiry, but was renewed.";
  const deadline = addDays(line.periodStart && line.periodStart < line.at ? line.periodStart : line.at, days);
  const rule = `The registry refunds that only for ${days} days, until ${spellDate(deadline)}`;
  if (status === "active") return `${renewed} ${rule}, and it has not been cancelled.`;
  if (!cancelledAt) return `${renewed} ${rule}, and no refund has come.`;
  return cancelledAt > deadline
    ? `${renewed} ${rule}, and the cancellation on ${spellDate(cancelledAt)} missed it.`
    : `${renewed} It was cancelled within ${days} days, so look for the refund among the registry’s later lines.`;
}

function judgeUnbilled(each: Case, setting: Setting): Verdict {
  const [sale] = salesIn(each);
  if (billedIn(each) < 0) return { step: "refundNotPassedOn", note: "The registry’s credit fits none of its lines." };
  if (!sale && chargedIn(each) <= 0) {
    return { step: entryIdsOf(each).length > 1 ? "refunded" : "margin" };
  }
  if (each.lines.length > 0) {
    const how = each.lines.some(({ kind }) => kind === "withdrawal") ? "withdrew" : "credited";
    return { step: "refundNotPassedOn", note: `The registry ${how} its line, and the customer’s charge stands.` };
  }
  if (sale && seniors(each, setting).some((other) => salesIn(other).some((old) => samePeriod(sale, old)))) {
    return { step: "duplicate", note: "The customer was charged twice for this period." };
  }
  return { step: "absent", note: "Check the domain’s expiry before you credit it." };
}
