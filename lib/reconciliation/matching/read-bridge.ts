import { z } from "zod";
import type { BridgeStep, Transaction } from "@/lib/platform/database";
import { sumOf } from "@/lib/platform/lists";
import { formatCents } from "@/lib/platform/money";
import { endOfMonth, shiftMonth, startOfMonth } from "@/lib/platform/months";
import { entriesIn, listLedgers, type Period, readClosedMonths, requireLedger } from "./period";
import { needsPerson, stepNames } from "./steps";

/** Amounts are cents without GST. */
export interface Totals {
  registryCents: number;
  oursCents: number;
}

export interface StepTotal extends Totals {
  step: BridgeStep;
  cases: number;
  /** How many of them need a person or a fetch. */
  unresolved: number;
  /** Ours less the registry's: what this step adds to the bridge. */
  cents: number;
}

/** The registry's total, plus each step's cents, is ours. */
export interface Bridge extends Totals {
  /** Only those that have lines. */
  steps: StepTotal[];
  /** Exceptions that need a person. */
  exceptions: number;
  /** Some lines have not been matched yet, and are left out. */
  isBehind: boolean;
}

const totals = z.looseObject({ registryCents: z.number(), oursCents: z.number() });
const storedBridge: z.ZodType<Bridge> = totals.extend({
  steps: z.array(totals.extend({ step: z.enum(stepNames), cases: z.int(), unresolved: z.int(), cents: z.number() })),
  exceptions: z.int(),
  isBehind: z.boolean(),
});

/** Straight from the two ledgers, with no use of the matching. */
async function ledgerTotals(db: Transaction, { connectionId, month, invoiceId }: Period): Promise<Partial<Totals>> {
  if (!month) {
    const { _sum } = await db.registryLine.aggregate({ where: { connectionId, invoiceId }, _sum: { cents: true } });
    return { registryCents: _sum.cents ?? 0 };
  }
  const { timeZone } = await requireLedger(db, connectionId);
  const takesLoose = (await listLedgers(db))[0]?.connectionId === connectionId;
  const closed = await readClosedMonths(db, connectionId);
  let first = month;
  while (closed.has(shiftMonth(first, -1))) first = shiftMonth(first, -1);
  const [totals] = await db.$queryRaw<Totals[]>`
    SELECT
      (SELECT coalesce(sum(cents), 0)::float8 FROM "RegistryLine" l
       WHERE "connectionId" = ${connectionId}::uuid AND day BETWEEN ${`${first}-01`} AND ${`${month}-31`}
         AND NOT EXISTS (SELECT FROM "ClosedLine" WHERE "entryId" = l.id)) AS "registryCents",
      (SELECT coalesce(sum("netCents"), 0)::float8 FROM "Charge" c LEFT JOIN "Domain" d ON d.id = c."domainId"
       WHERE "chargedAt" >= ${startOfMonth(first, timeZone)} AND "chargedAt" < ${endOfMonth(month, timeZone)}
         AND coalesce(d."connectionId" = ${connectionId}::uuid, ${takesLoose})
         AND NOT EXISTS (SELECT FROM "ClosedLine" WHERE "entryId" = c.id)) AS "oursCents"`;
  return totals ?? {};
}

/** Call it in one snapshot, or holding the ledger's lock. It throws rather than give steps that do not add up. */
export async function readBridge(db: Transaction, period: Period): Promise<Bridge> {
  const { connectionId, month } = period;
  const closed = month && (await db.closedMonth.findUnique({ where: { connectionId_month: { connectionId, month } } }));
  if (closed) return storedBridge.parse(closed.bridge);

  const rows = await db.$queryRaw<Omit<StepTotal, "cents">[]>`
    SELECT step::text, count(DISTINCT "caseId")::int AS cases,
      count(DISTINCT "caseId") FILTER (WHERE unresolved)::int AS unresolved,
      coalesce(sum(cents) FILTER (WHERE side = 'registry'), 0)::float8 AS "registryCents",
      coalesce(sum(cents) FILTER (WHERE side = 'ours'), 0)::float8 AS "oursCents"
    FROM ${await entriesIn(db, period)} entries GROUP BY step`;
  const steps = stepNames
    .flatMap((name) => rows.filter(({ step }) => step === name))
    .map((row) => ({ ...row, cents: row.oursCents - row.registryCents }));
  const totals = {
    registryCents: sumOf(steps, (step) => step.registryCents),
    oursCents: sumOf(steps, (step) => step.oursCents),
  };

  const expected = { ...totals, ...(await ledgerTotals(db, period)) };
  const isBehind = expected.registryCents !== totals.registryCents || expected.oursCents !== totals.oursCents;
  if (isBehind && !(await db.matchDue.findFirst({ where: { connectionId }, select: { id: true } }))) {
    const spell = ({ registryCents, oursCents }: Totals): string =>
      `${formatCents(registryCents)} to ${formatCents(oursCents)}`;
    throw new Error(`The bridge runs from ${spell(totals)}, and the ledgers from ${spell(expected)}`);
  }
  const exceptions = sumOf(steps, ({ step, unresolved }) => (needsPerson(step) ? unresolved : 0));
  return { ...totals, steps, isBehind, exceptions };
}
