import type { Transaction } from "@/lib/platform/database";
import { endOfMonth, monthOf } from "@/lib/platform/months";
import type { Platform } from "@/lib/platform/platform";
import { whyNotClose } from "./close-month";
import { isMonthKnown } from "./coverage";
import { type Comparison, readComparer } from "./invoice-total";
import { matchBriefly } from "./match-lines";
import { type Ledger, type Period, requireLedger } from "./period";
import { type Bridge, readBridge, type Totals } from "./read-bridge";
import { daysOf } from "./store-fetched-lines";

export interface RegistryInvoice {
  invoiceId: string;
  lines: number;
  /** Without GST. */
  cents: number;
  from: Date;
  to: Date;
}

export interface Reconciliation {
  ledger: Ledger;
  bridge: Bridge;
  /** With the total that staff entered. */
  comparison: Comparison | undefined;
  /** The registry's invoices that bill any of the period's lines. `agrees` is with the total that staff entered. */
  invoices: (RegistryInvoice & { agrees: boolean })[];
  closed: { closedAt: Date; closedBy: string } | null;
  /** Why an open month cannot be closed yet. */
  obstacle: string | undefined;
}

export interface MonthRow extends Totals {
  month: string;
  exceptions: number;
  state: "closed" | "current" | "exceptions" | "unfetched" | "unimported" | "ready";
}

/** Newest first. */
export async function listRegistryInvoices(
  db: Transaction,
  connectionId: string,
  only?: string[],
): Promise<RegistryInvoice[]> {
  const groups = await db.registryLine.groupBy({
    by: ["invoiceId"],
    where: { connectionId, invoiceId: only ? { in: only } : { not: null } },
    _count: true,
    _sum: { cents: true },
    _min: { at: true },
    _max: { at: true },
    orderBy: { _max: { at: "desc" } },
  });
  return groups.flatMap(({ invoiceId, _count: lines, _sum, _min: { at: from }, _max: { at: to } }) =>
    invoiceId && from && to ? [{ invoiceId, lines, cents: _sum.cents ?? 0, from, to }] : [],
  );
}

async function invoiceIdsIn(db: Transaction, { connectionId, month, invoiceId = "" }: Period): Promise<string[]> {
  if (!month) return [invoiceId];
  const groups = await db.registryLine.groupBy({ by: ["invoiceId"], where: { connectionId, day: daysOf(month) } });
  return groups.flatMap((group) => group.invoiceId ?? []);
}

export async function readReconciliation(platform: Platform, period: Period): Promise<Reconciliation> {
  const { connectionId, month } = period;
  await matchBriefly(platform, connectionId);
  const now = await platform.clock.now();
  return platform.db.$transaction(
    async (tx) => {
      const ledger = await requireLedger(tx, connectionId);
      const bridge = await readBridge(tx, period);
      const invoices = await listRegistryInvoices(tx, connectionId, await invoiceIdsIn(tx, period));
      const lastMoment = month ? new Date(endOfMonth(month, ledger.timeZone).getTime() - 1) : (invoices[0]?.to ?? now);
      const compare = await readComparer(tx, period, lastMoment);
      const select = { closedAt: true, closedBy: true };
      const closed = month ? await tx.closedMonth.findFirst({ where: { connectionId, month }, select }) : null;
      return {
        ledger,
        bridge,
        closed,
        comparison: compare?.(bridge.registryCents),
        invoices: invoices.map((invoice) => ({ ...invoice, agrees: compare?.(invoice.cents).differenceCents === 0 })),
        obstacle: month && !closed ? whyNotClose(month, ledger, bridge, now) : undefined,
      };
    },
    { isolationLevel: "RepeatableRead" },
  );
}

/** Each month that has lines, newest first. */
export async function listMonths(platform: Platform, ledger: Ledger): Promise<MonthRow[]> {
  const { connectionId, timeZone } = ledger;
  await matchBriefly(platform, connectionId);
  const current = monthOf(await platform.clock.now(), timeZone);
  const rows = await platform.db.$queryRaw<(Omit<MonthRow, "state"> & { isWaiting: boolean; isClosed: boolean })[]>`
    SELECT month, bool_or(unresolved) AS "isWaiting",
      count(DISTINCT "caseId") FILTER (WHERE unresolved AND step <> 'awaited')::int AS exceptions,
      coalesce(sum(cents) FILTER (WHERE side = 'registry'), 0)::float8 AS "registryCents",
      coalesce(sum(cents) FILTER (WHERE side = 'ours'), 0)::float8 AS "oursCents",
      month IN (SELECT c.month FROM "ClosedMonth" c WHERE c."connectionId" = ${connectionId}::uuid) AS "isClosed"
    FROM "Match" WHERE "connectionId" = ${connectionId}::uuid GROUP BY month ORDER BY month DESC`;
  return rows.map(({ isWaiting, isClosed, ...row }): MonthRow => {
    if (isClosed) return { ...row, state: "closed" };
    if (row.exceptions > 0) return { ...row, state: "exceptions" };
    if (row.month >= current) return { ...row, state: "current" };
    const isFetched = !isWaiting && isMonthKnown(ledger, row.month);
    return { ...row, state: isFetched ? "ready" : ledger.fetches ? "unfetched" : "unimported" };
  });
}

/** Across every connection and open month. */
export async function countExceptions(db: Transaction): Promise<number> {
  const [row] = await db.$queryRaw<{ count: number }[]>`
    SELECT count(DISTINCT "caseId")::int AS count FROM "Match" WHERE unresolved AND step <> 'awaited'`;
  return row?.count ?? 0;
}
