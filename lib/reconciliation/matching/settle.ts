import { z } from "zod";
import { addAdjustment, type Move } from "@/lib/accounts/billing/adjustments";
import { type Actor, audit } from "@/lib/platform/audit";
import type { BridgeStep, Transaction } from "@/lib/platform/database";
import { groupBy, sumOf } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { optionalText } from "@/lib/platform/typed-text";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { operationKey } from "@/lib/registry/operations/submit";
import { billedIn, chargedIn, entryIdsOf } from "./gather-cases";
import { matchBriefly, workOut } from "./match-lines";
import { describeMatch, whyNoOffset } from "./offset";
import { readClosedMonths, requireLedger } from "./period";
import { planCharge, planCredit } from "./plan-money";
import type { Totals } from "./read-bridge";
import { type Remedy, remedyLabels, remedyNames, steps } from "./steps";

export const MAX_SETTLED = 1_000;

export const settlementInput = z.object({
  key: operationKey,
  connectionId: z.guid(),
  remedy: z.enum(remedyNames),
  caseIds: z
    .array(z.guid())
    .min(1, "Choose an exception.")
    .max(MAX_SETTLED, `Settle at most ${MAX_SETTLED} exceptions at a time.`),
  note: optionalText(500),
  /** The total without GST that the button showed. If it is now another, nothing is settled. */
  quotedCents: z.int().optional(),
});

export type SettlementInput = z.output<typeof settlementInput>;

/** What settling one case would do. */
export interface Plan extends Totals {
  caseId: string;
  name: string;
  domainId: string | null;
  step: BridgeStep;
  month: string;
  entryIds: string[];
  sides: ("registry" | "ours")[];
  moves: Move[];
  /** What its customer would be charged, without GST. A credit is negative. */
  cents: number;
  /** Why it cannot be settled this way. */
  obstacle?: string;
}

/** From the ledgers as they are now, and not as they were last matched. A case that is gone is left out. */
export async function planSettlements(
  db: Transaction,
  { connectionId, remedy, caseIds }: Pick<SettlementInput, "connectionId" | "remedy" | "caseIds">,
): Promise<Plan[]> {
  const found = await db.match.groupBy({ by: ["domainName"], where: { connectionId, caseId: { in: caseIds } } });
  const names = found.map(({ domainName }) => domainName).sort();
  const { domains, matches } = await workOut(db, await requireLedger(db, connectionId), names);
  const closed = await readClosedMonths(db, connectionId);
  const byCase = groupBy(matches, ({ caseId }) => caseId);
  const chosen = new Set(caseIds);
  const plans: Plan[] = [];

  for (const setting of domains) {
    for (const each of setting.cases.filter(({ id }) => chosen.has(id))) {
      const entries = (byCase.get(each.id) ?? []).toSorted((a, b) => a.month.localeCompare(b.month));
      const open = entries.find(({ step, month }) => !closed.has(month) && isSettledBy(remedy, step));
      const { step, month } = open ?? entries.at(-1) ?? { step: "settled", month: "" };
      const planMoves = { charge: planCharge, credit: planCredit, match: undefined, writeOff: undefined }[remedy];
      const moves = open
        ? ((await planMoves?.({ db, each, step, setting })) ?? [])
        : whyNot(remedy, step, closed.has(month));
      const made = typeof moves === "string" ? [] : moves;
      plans.push({
        caseId: each.id,
        name: setting.name,
        domainId: setting.domain?.id ?? null,
        step,
        month,
        entryIds: entryIdsOf(each),
        sides: entries.map(({ side }) => side),
        registryCents: billedIn(each),
        oursCents: chargedIn(each),
        moves: made,
        cents: sumOf(made, ({ customerId, netCents }) => (customerId ? netCents : 0)),
        obstacle: typeof moves === "string" ? moves : undefined,
      });
    }
  }
  return plans;
}

function isSettledBy(remedy: Remedy, step: BridgeStep): boolean {
  return steps[step].remedies.includes(remedy) || (remedy === "match" && step === "adjustment");
}

function whyNot(remedy: Remedy, step: BridgeStep, isClosed: boolean): string {
  if (isClosed) return "Its month is closed.";
  if (step === "settled") return "It has been settled already.";
  return `It is under “${steps[step].label}”, where “${remedyLabels[remedy]}” does not apply.`;
}

const spellName = (name: string): string => (name ? unicodeOf(name) : "a line with no domain");

function summaryOf(remedy: Remedy, plans: Plan[]): string {
  const sum = (of: (plan: Plan) => number): string => formatCents(Math.abs(sumOf(plans, of)));
  const names = [...new Set(plans.map(({ name }) => spellName(name)))];
  const about = names.length > 3 ? `${names.length} domains` : names.join(" and ");
  const kind = plans[0] ? ` (${steps[plans[0].step].label.toLowerCase()})` : "";
  if (remedy === "match") return `Matched ${describeMatch(plans)}, for ${about}`;
  if (remedy === "writeOff")
    return `Wrote off a difference of ${sum((p) => p.oursCents - p.registryCents)} for ${about}${kind}`;
  return `${remedy === "charge" ? "Charged" : "Credited"} ${sum((p) => p.cents)} before GST for ${about}${kind}`;
}

function check(plans: Plan[], { remedy, caseIds, note, quotedCents }: SettlementInput): void {
  const again = "Nothing was settled: reload the page.";
  if (remedy === "writeOff" && !note) throw new Problem("Say why it is written off.", { field: "note" });
  if (plans.length < new Set(caseIds).size)
    throw new Problem(`The lines have changed since you chose them. ${again}`, { code: "stale" });
  const blocked = plans.find(({ obstacle }) => obstacle);
  if (blocked) throw new Problem(`${spellName(blocked.name)}: ${blocked.obstacle} ${again}`);
  if (remedy === "match" && (plans.length < 2 || new Set(plans.flatMap(({ sides }) => sides)).size < 2)) {
    throw new Problem("Choose a line of the registry’s and a charge of yours to match.");
  }
  const doubt = remedy === "match" && !note && whyNoOffset(plans);
  if (doubt) throw new Problem(`${doubt} Say why they belong together.`, { field: "note" });
  const cents = sumOf(plans, (plan) => plan.cents);
  if (quotedCents !== undefined && quotedCents !== cents) {
    throw new Problem(`The amount has changed from ${formatCents(quotedCents)} to ${formatCents(cents)}. ${again}`);
  }
}

export function subjectOf(connectionId: string, names: string[]): string {
  return names.length === 1 && names[0] ? `domain:${names[0]}` : `connection:${connectionId}`;
}

/** Settles all of the cases or none. Each gets a settlement of its own, except that a match joins them in one. */
export async function settle(platform: Platform, actor: Actor, input: SettlementInput): Promise<void> {
  const { key, remedy, note } = input;
  const { connectionId } = await requireLedger(platform.db, input.connectionId);
  const at = await platform.clock.now();
  await platform.db.$transaction(async (tx) => {
    await lock(tx, "ledger", connectionId);
    if (await tx.settlement.findUnique({ where: { key: `${key}:0` } })) return;
    const plans = await planSettlements(tx, input);
    check(plans, input);

    for (const [index, group] of (remedy === "match" ? [plans] : plans.map((plan) => [plan])).entries()) {
      const domainNames = [...new Set(group.map(({ name }) => name))];
      const summary = summaryOf(remedy, group);
      const { id: settlementId } = await tx.settlement.create({
        data: {
          key: `${key}:${index}`,
          connectionId,
          month: group.map(({ month }) => month).reduce((a, b) => (a < b ? a : b)),
          kind: remedy,
          entryIds: group.flatMap(({ entryIds }) => entryIds),
          domainNames,
          summary,
          note,
          actorName: actor.name,
          at,
        },
      });
      for (const { moves, domainId } of group) {
        for (const [position, move] of moves.entries()) {
          await addAdjustment(tx, { ...move, key: `${settlementId}:${position}`, at, domainId, settlementId });
        }
      }
      const subject = subjectOf(connectionId, domainNames);
      await audit(tx, {
        at,
        actor,
        event: "billing.settle",
        subject,
        summary: note ? `${summary}. Note: ${note}` : summary,
      });
    }
  });
  await matchBriefly(platform, connectionId);
}
