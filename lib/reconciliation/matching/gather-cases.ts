import { SLACK_MS } from "@/lib/accounts/billing/paid-time";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Charge, RegistryLine, Settlement } from "@/lib/platform/database";
import { groupBy, sumOf } from "@/lib/platform/lists";
import { pairOff } from "./pair-off";

/** A charge, then each entry that undid the one before it. */
export type Chain = [Charge, ...Charge[]];

/** All that both ledgers hold about one sale. */
export interface Case {
  /** The id of the entry that began it. */
  id: string;
  lines: RegistryLine[];
  chains: Chain[];
}

const WEEK_MS = 7 * DAY_MS;

export const stands = (chain: Chain): boolean => chain.length % 2 === 1;
export const billedIn = ({ lines }: Case): number => sumOf(lines, ({ cents }) => cents);
export const chargedIn = ({ chains }: Case): number => sumOf(chains.flat(), ({ netCents }) => netCents);

/** The charges for time that have not been undone. */
export function salesIn({ chains }: Case): Charge[] {
  return chains.filter((chain) => stands(chain) && chain[0].termMonths > 0).map(([sale]) => sale);
}

export function entryIdsOf({ lines, chains }: Case): string[] {
  return [...lines, ...chains.flat()].map(({ id }) => id);
}

interface Dated {
  periodStart: Date | null;
  periodEnd: Date | null;
}

function near(a: Date | null, b: Date | null, ms: number): boolean {
  return a !== null && b !== null && Math.abs(a.getTime() - b.getTime()) < ms;
}

export function samePeriod(a: Dated, b: Dated): boolean {
  return near(a.periodStart, b.periodStart, SLACK_MS) && near(a.periodEnd, b.periodEnd, SLACK_MS);
}

function overlap(a: Dated, b: Dated): boolean {
  if (!a.periodStart || !a.periodEnd || !b.periodStart || !b.periodEnd) return false;
  const start = Math.max(a.periodStart.getTime(), b.periodStart.getTime());
  return Math.min(a.periodEnd.getTime(), b.periodEnd.getTime()) - start > SLACK_MS;
}

export function repeats(a: RegistryLine, b: RegistryLine): boolean {
  return a.periodEnd && b.periodEnd ? samePeriod(a, b) : a.cents === b.cents && near(a.at, b.at, WEEK_MS);
}

function chainsOf(charges: Charge[]): Chain[] {
  const undoing = new Map(charges.map((charge) => [charge.refundsId, charge]));
  return charges
    .filter(({ refundsId }) => !refundsId)
    .map((first) => {
      const chain: Chain = [first];
      for (let next = undoing.get(first.id); next; next = undoing.get(next.id)) chain.push(next);
      return chain;
    });
}

function pairSales(lines: RegistryLine[], chains: Chain[]): Case[] {
  type Test = (line: RegistryLine, chain: Chain) => boolean;
  const all =
    (...tests: Test[]): Test =>
    (line, chain) =>
      tests.every((test) => test(line, chain));
  const within =
    (ms: number): Test =>
    (line, [sale]) =>
      near(line.at, sale.chargedAt, ms);
  const sameStart: Test = (line, [sale]) =>
    line.periodStart ? near(line.periodStart, sale.periodStart, SLACK_MS) : near(line.at, sale.chargedAt, WEEK_MS);
  const sameTerm: Test = (line, [sale]) => (line.termMonths ?? sale.termMonths) === sale.termMonths;
  // A name that was cancelled in grace and bought again has two of everything but this.
  const sameFate: Test = (line, chain) => !line.withdrawnAt === stands(chain);

  const { pairs, left, right } = pairOff(
    lines,
    chains,
    all(within(2 * DAY_MS), sameStart, sameTerm, sameFate),
    all(within(2 * DAY_MS), sameStart, sameTerm, (line) => !line.withdrawnAt),
    all(sameStart, sameTerm, sameFate),
    all(sameStart, sameFate),
    sameStart,
    all(within(WEEK_MS), (line, [sale]) => line.kind !== "debit" && overlap(line, sale)),
  );
  return [
    ...pairs.map(([line, chain]) => ({ id: line.id, lines: [line], chains: [chain] })),
    ...left.map((line) => ({ id: line.id, lines: [line], chains: [] })),
    ...right.map((chain) => ({ id: chain[0].id, lines: [], chains: [chain] })),
  ];
}

/** The sale that a registry's credit gives back: one that we have refunded or never charged, if it fits. */
function creditedCase(credit: RegistryLine, cases: Case[]): Case | undefined {
  const able = cases.filter((each) => {
    const [sale] = each.lines;
    if (!sale || credit.withdrawnAt || credit.domainName === "" || billedIn(each) < -credit.cents) return false;
    return credit.periodEnd && sale.periodEnd ? overlap(credit, sale) : sale.day <= credit.day;
  });
  const whole = able.filter((each) => billedIn(each) === -credit.cents);
  return whole.findLast((each) => salesIn(each).length === 0) ?? whole.at(-1) ?? able.at(-1);
}

/** Sorts one domain's entries, oldest first, into cases. Each entry is in exactly one. */
export function gatherCases(lines: RegistryLine[], charges: Charge[], settlements: Settlement[]): Case[] {
  const withdrawals = groupBy(lines, ({ withdrawsId }) => withdrawsId ?? "");
  const given = withdrawals.get("") ?? [];
  const chains = chainsOf(charges);
  const billed = given.filter(({ cents }) => cents > 0);
  const cases = pairSales(
    [...billed.filter(({ kind }) => kind !== "debit"), ...billed.filter(({ kind }) => kind === "debit")],
    chains.filter(([first]) => first.kind !== "adjustment"),
  );
  for (const each of cases) each.lines.push(...(withdrawals.get(each.id) ?? []));

  for (const line of given.filter(({ cents }) => cents <= 0)) {
    const credited = line.cents < 0 && creditedCase(line, cases);
    if (credited) credited.lines.push(line);
    else cases.push({ id: line.id, lines: [line, ...(withdrawals.get(line.id) ?? [])], chains: [] });
  }
  for (const chain of chains.filter(([first]) => first.kind === "adjustment")) {
    const [first] = chain;
    const explained = settlements.find(({ id }) => id === first.settlementId)?.entryIds;
    const settled = explained && cases.find((each) => entryIdsOf(each).some((id) => explained.includes(id)));
    if (settled) settled.chains.push(chain);
    else cases.push({ id: first.id, lines: [], chains: [chain] });
  }
  return cases;
}
