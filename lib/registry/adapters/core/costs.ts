// CORE has no statement: each reply says what it cost. So our copy of those replies is the registry's ledger.
import { z } from "zod";
import { Prisma, toJson } from "@/lib/platform/database";
import { inBatches, severalAtOnce } from "@/lib/platform/lists";
import { incomplete } from "@/lib/registry/adapters/faults";
import type { AccountLine, RegistryBilling, Span } from "@/lib/registry/billing";
import { type Payload, readDate, readUnits, requestTypeOf } from "@/lib/registry/protocols/core";
import { AT_ONCE, inCents, type Link } from "./link";
import { listTransactions, readStatus } from "./transactions";

const storedLine = z.object({
  domainName: z.string(),
  kind: z.enum(["registration", "renewal", "credit", "other"]),
  description: z.string(),
  cents: z.number(),
  termMonths: z.number(),
  periodEnd: z.string(),
});
type StoredLine = z.output<typeof storedLine>;

function lineOf(link: Link, id: string, reply: Payload, at: Date): StoredLine | undefined {
  const costs = readUnits(reply.get("costs") || "0");
  if (costs === undefined) throw incomplete(`what ${id} cost`);
  if (costs === 0) return undefined;
  const type = requestTypeOf(reply);
  const sold = type === "create domain" ? "registration" : type === "renew domain" ? "renewal" : "other";
  return {
    domainName: reply.get("domain-name")?.toLowerCase() ?? "",
    kind: costs < 0 ? "credit" : sold,
    description: type ?? "costs",
    cents: inCents(link, costs),
    termMonths: (Number(reply.get("period")) || 0) * 12 * Math.sign(costs),
    periodEnd: (readDate(reply.get("expiration-date")) ?? at).toISOString(),
  };
}

/** Safe to repeat. It gives when the registry acted. */
export async function keepCost(link: Link, transactionId: string, reply: Payload): Promise<Date> {
  const at = readDate(reply.get("last-modified"));
  if (!at) throw incomplete(transactionId);
  const line = lineOf(link, transactionId, reply, at);
  const data = { connectionId: link.connectionId, transactionId, at, line: line && toJson(line) };
  await link.db.coreCost.createMany({ data, skipDuplicates: true });
  return at;
}

/** Finds the writes whose replies we never saw, such as another tool's, while the registry still has them. */
async function catchUp(link: Link, span: Span): Promise<void> {
  const { db, connectionId } = link;
  for (const ids of inBatches(await listTransactions(link, "completed", span), 1_000)) {
    const kept = await db.coreCost.findMany({ where: { connectionId, transactionId: { in: ids } } });
    const seen = new Set(kept.map(({ transactionId }) => transactionId));
    await severalAtOnce(
      ids.filter((id) => !seen.has(id)),
      AT_ONCE,
      async (id) => {
        const reply = await readStatus(link, id);
        if (reply) await keepCost(link, id, reply);
      },
    );
  }
}

export function coreBilling(link: Link): RegistryBilling {
  const { db, connectionId } = link;
  const within = ({ from, to }: Span): Prisma.CoreCostWhereInput => ({
    connectionId,
    at: { gte: from, lt: to },
    line: { not: Prisma.DbNull },
  });
  return {
    async readAccountLines(span) {
      await catchUp(link, span);
      const rows = await db.coreCost.findMany({
        where: within(span),
        orderBy: [{ at: "asc" }, { transactionId: "asc" }],
      });
      return rows.map(({ at, line }): AccountLine => {
        const stored = storedLine.parse(line);
        const [periodStart, periodEnd] = [new Date(stored.periodEnd), new Date(stored.periodEnd)];
        periodStart.setUTCMonth(periodEnd.getUTCMonth() - Math.abs(stored.termMonths));
        return { ...stored, at, periodStart, periodEnd, pending: false, invoiceId: null, invoicedAt: null };
      });
    },
    countAccountLines: (spans) => severalAtOnce(spans, 1, (span) => db.coreCost.count({ where: within(span) })),
    readInvoiceDates: () => Promise.resolve([]),
  };
}
