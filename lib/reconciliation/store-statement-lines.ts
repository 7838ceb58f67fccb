import { dayOf } from "@/lib/platform/calendar";
import type { Prisma, RegistryLineKind, Transaction } from "@/lib/platform/database";
import { rejudgeUnresolved } from "./rejudge";
import { couldBeSame, isSame, lookOf, nextOccurrence } from "./line-identity";
import { lockLedger } from "./lock-ledger";
import { endOfMonth, monthOf } from "./months";
import { groupBy, inBatches, pairOff } from "./pair-off";

export interface StatementLine {
  /** The xn-- form in lower case, or "" for a line that names no domain. */
  domainName: string;
  /** For a date with no time, any instant of that day in the connection's billing time zone. */
  at: Date;
  /** Whether the file gave a time of day. */
  timed: boolean;
  /** Without GST. A credit is negative. */
  cents: number;
  kind?: Exclude<RegistryLineKind, "withdrawal">;
  /** The file's own word for it. */
  description?: string;
  termMonths?: number;
  periodStart?: Date;
  periodEnd?: Date;
  invoiceId?: string;
}

interface Statement {
  connectionId: string;
  fileName: string;
  now: Date;
  /** A whole file's, or at least every line of each domain in it, since look-alikes are counted. */
  lines: StatementLine[];
  /** Count, and store nothing. */
  dryRun?: boolean;
}

export interface StoredStatement {
  added: number;
  addedCents: number;
  /** Those that a fetch or another file had given already. */
  known: number;
}

/** Adds what the ledger lacks. Two look-alikes in a file are two lines, however many files repeat them. */
export async function storeStatementLines(tx: Transaction, statement: Statement): Promise<StoredStatement> {
  const { connectionId, fileName, now, dryRun } = statement;
  await lockLedger(tx, connectionId);
  const { billingTimeZone } = await tx.connection.findUniqueOrThrow({ where: { id: connectionId } });
  const lines = statement.lines.map((line) => ({
    ...line,
    day: dayOf(line.at, billingTimeZone),
    kind: line.kind ?? (line.cents < 0 ? ("credit" as const) : ("other" as const)),
    termMonths: line.termMonths === undefined ? null : Math.abs(line.termMonths) * (line.cents < 0 ? -1 : 1),
    periodStart: line.periodStart ?? null,
    periodEnd: line.periodEnd ?? null,
  }));
  const stored = { added: 0, addedCents: 0, known: 0 };

  for (const batch of inBatches([...groupBy(lines, lookOf)], 2_000)) {
    const given = batch.flatMap(([, alike]) => alike);
    const held = await tx.registryLine.findMany({
      where: {
        connectionId,
        kind: { not: "withdrawal" },
        domainName: { in: [...new Set(given.map(({ domainName }) => domainName))] },
        day: { in: [...new Set(given.map(({ day }) => day))] },
      },
      orderBy: [{ withdrawnAt: { sort: "asc", nulls: "first" } }, { occurrence: "asc" }],
    });
    const heldByLook = groupBy(held, lookOf);
    const data: Prisma.RegistryLineCreateManyInput[] = [];
    const invoiced: { id: string; invoiceId: string }[] = [];
    for (const [look, alike] of batch) {
      const before = heldByLook.get(look) ?? [];
      const { pairs, left } = pairOff(alike, before, isSame, couldBeSame);
      const first = nextOccurrence(before);
      for (const [index, line] of left.entries()) {
        data.push({ ...line, connectionId, source: "statement", fileName, occurrence: first + index, seenAt: now });
        stored.addedCents += line.cents;
      }
      for (const [{ invoiceId }, { id, source, invoiceId: had }] of pairs) {
        if (invoiceId && !had && source === "statement") invoiced.push({ id, invoiceId });
      }
      stored.added += left.length;
      stored.known += pairs.length;
    }
    if (dryRun) continue;
    await tx.registryLine.createMany({ data });
    for (const [invoiceId, some] of groupBy(invoiced, (each) => each.invoiceId)) {
      await tx.registryLine.updateMany({ where: { id: { in: some.map(({ id }) => id) } }, data: { invoiceId } });
    }
  }

  if (!dryRun && lines.length > 0) {
    // A statement is taken to run to the end of its last month.
    const last = new Date(lines.reduce((latest, { at }) => Math.max(latest, at.getTime()), 0));
    const until = endOfMonth(monthOf(last, billingTimeZone), billingTimeZone);
    await markKnownUntil(tx, connectionId, until < now ? until : now);
  }
  return stored;
}

/** From now on, a charge before `until` that the registry's ledger lacks is absent, and not merely awaited. */
export async function markKnownUntil(tx: Transaction, connectionId: string, until: Date): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "RegistryLedger" AS l ("connectionId", "knownUntil") VALUES (${connectionId}::uuid, ${until})
    ON CONFLICT ("connectionId") DO UPDATE SET "knownUntil" = greatest(l."knownUntil", excluded."knownUntil")`;
  await rejudgeUnresolved(tx, connectionId);
}
