import { randomUUID } from "node:crypto";
import { readGstRate } from "@/lib/accounts/billing/prices";
import { dayOf } from "@/lib/platform/calendar";
import type { Prisma, RegistryLine, RegistryLineKind, Transaction } from "@/lib/platform/database";
import { groupBy, inBatches } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import { shareOf } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { type Days, guessDaysCovered, spanOfDays } from "./coverage";
import { couldBeSame, isSame, lookOf, nextOccurrence } from "./line-identity";
import { pairOff } from "./pair-off";
import { rejudgeUnresolved } from "./rejudge";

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
  /** Its StatementFile's. */
  fileId?: string;
  fileName: string;
  /** The days for which it holds every line. They are guessed if left out. */
  covers?: Days;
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
  covers?: Days;
}

type Priced = Pick<RegistryLine, "domainName" | "day" | "cents">;

/** How many new lines are ones that we hold and the file lacks, but for GST that one has and the other has not. */
function countGstTwins(added: Priced[], lacked: Priced[], basisPoints: number): number {
  const keyOf = ({ domainName, day }: Priced): string => `${domainName} ${day}`;
  const others = groupBy(lacked, keyOf);
  const isWithGst = (net: number, gross: number): boolean =>
    net !== gross && Math.abs(net + shareOf(net, basisPoints) - gross) <= 1;
  return added.filter((line) =>
    others.get(keyOf(line))?.some(({ cents }) => isWithGst(cents, line.cents) || isWithGst(line.cents, cents)),
  ).length;
}

/** Adds what the ledger lacks. Two look-alikes in a file are two lines, however many files repeat them. */
export async function storeStatementLines(tx: Transaction, statement: Statement): Promise<StoredStatement> {
  const { connectionId, fileId = randomUUID(), fileName, now, dryRun } = statement;
  await lock(tx, "ledger", connectionId);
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
  const gstRate = (await readGstRate(tx, lines[0]?.at ?? now)) ?? 0;
  let gstTwins = 0;

  const looks = groupBy(lines, lookOf);

  for (const batch of inBatches([...looks], 2_000)) {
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
    const paired = new Set<string>();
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
        paired.add(id);
        if (invoiceId && !had && source === "statement") invoiced.push({ id, invoiceId });
      }
      stored.added += left.length;
      stored.known += pairs.length;
    }
    const lacked = held.filter((line) => !line.withdrawnAt && !looks.has(lookOf(line)));
    gstTwins += countGstTwins(data, lacked, gstRate);
    if (dryRun) continue;
    const made = await tx.registryLine.createManyAndReturn({ data, select: { id: true } });
    await tx.$executeRaw`
      INSERT INTO "StatementEntry" ("fileId", "lineId")
      SELECT ${fileId}::uuid, unnest(${[...paired, ...made.map(({ id }) => id)]}::uuid[])`;
    for (const [invoiceId, some] of groupBy(invoiced, (each) => each.invoiceId)) {
      await tx.registryLine.updateMany({ where: { id: { in: some.map(({ id }) => id) } }, data: { invoiceId } });
    }
  }

  if (gstTwins > stored.added / 2) {
    throw new Problem(
      "The ledger has these lines already, at amounts that differ only by GST. Change this choice, or if the earlier import was the wrong one, undo it first.",
      { field: "gst" },
    );
  }

  const days = lines.map(({ day }) => day);
  const covers = statement.covers ?? (await guessDaysCovered(tx, { connectionId, timeZone: billingTimeZone }, days));
  if (covers && !dryRun) {
    await tx.statementSpan.create({ data: { fileId, connectionId, ...spanOfDays(covers, billingTimeZone, now) } });
    await rejudgeUnresolved(tx, connectionId);
  }
  return { ...stored, covers };
}

/** After a fetch. From now on, a charge before `until` that the registry's ledger lacks is absent, and not merely awaited. */
export async function markKnownUntil(tx: Transaction, connectionId: string, until: Date): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "RegistryLedger" AS l ("connectionId", "knownUntil") VALUES (${connectionId}::uuid, ${until})
    ON CONFLICT ("connectionId") DO UPDATE SET "knownUntil" = greatest(l."knownUntil", excluded."knownUntil")`;
  await rejudgeUnresolved(tx, connectionId);
}
