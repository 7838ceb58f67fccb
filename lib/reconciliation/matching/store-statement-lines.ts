// A file's lines wait in temporary tables, so that few are in memory and nobody else sees any before the commit.
import { randomBytes, randomUUID } from "node:crypto";
import { readGstRate } from "@/lib/accounts/billing/prices";
import { dayOf } from "@/lib/platform/calendar";
import { Prisma, type RegistryLine, type RegistryLineKind, type Transaction } from "@/lib/platform/database";
import { groupBy } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { type Days, guessDaysCovered, spanOfDays } from "./coverage";
import { couldBeSame, isSame, lookOf } from "./line-identity";
import { pairOff } from "./pair-off";
import { rejudgeUnresolved } from "./rejudge";

const LINES_AT_ONCE = 2_000;
/** Look-alikes are paired in memory. */
export const MAX_ALIKE = 10_000;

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
  lines: Iterable<StatementLine> | AsyncIterable<StatementLine>;
  /** Count, and store nothing. */
  dryRun?: boolean;
  /** Told of each step after the last line. It may throw, to stop. */
  onStep?: (step: "comparing" | "storing") => Promise<void>;
}

export interface StoredStatement {
  added: number;
  addedCents: number;
  /** Those that a fetch or another file had given already. */
  known: number;
  covers?: Days;
  cautions: string[];
}

const facts = Prisma.sql`id, "domainName", day, cents, kind, at, timed, "termMonths", "periodStart", "periodEnd"`;
const columns = Prisma.sql`${facts}, description, "invoiceId"`;
const look = Prisma.sql`"domainName", day, cents`;

/** Version 7 ids, which keep the file's order. */
function idsInOrder(): () => string {
  const [time, random] = [Date.now().toString(16).padStart(12, "0"), randomBytes(6).toString("hex")];
  let count = 0;
  return () => {
    const serial = (count += 1).toString(16).padStart(6, "0");
    return `${time}7${serial.slice(0, 3)}8${serial.slice(3)}${random}`;
  };
}

/** Fills the table "Given". */
async function stage(tx: Transaction, lines: Statement["lines"], timeZone: string): Promise<void> {
  await tx.$executeRaw`CREATE TEMP TABLE "Given" ON COMMIT DROP AS SELECT ${columns} FROM "RegistryLine" WITH NO DATA`;
  const [nextId, batch] = [idsInOrder(), [] as object[]];
  const flush = (): Promise<number> => tx.$executeRaw`
    INSERT INTO "Given" SELECT * FROM json_populate_recordset(null::"Given", ${JSON.stringify(batch.splice(0))}::json)`;
  let last = { time: NaN, day: "" };
  for await (const line of lines) {
    const { at, cents, kind = cents < 0 ? "credit" : "other", termMonths: term } = line;
    if (at.getTime() !== last.time) last = { time: at.getTime(), day: dayOf(at, timeZone) };
    const termMonths = term && Math.abs(term) * (cents < 0 ? -1 : 1);
    if (batch.push({ ...line, id: nextId(), day: last.day, kind, termMonths }) === LINES_AT_ONCE) await flush();
  }
  await flush();
  await tx.$executeRaw`ANALYZE "Given"`;
  const crowded = await tx.$queryRaw<
    unknown[]
  >`SELECT 1 FROM "Given" GROUP BY ${look} HAVING count(*) > ${MAX_ALIKE} LIMIT 1`;
  if (crowded.length > 0) {
    throw new Problem(
      `More than ${spellNumber(MAX_ALIKE)} lines have the same domain, day and amount, which is the limit. Check the columns.`,
    );
  }
}

/** Fills the table "Paired" with the given lines that the ledger has already. */
async function pair(tx: Transaction, held: Prisma.Sql, onBatch: () => Promise<void> | undefined): Promise<void> {
  await tx.$executeRaw`CREATE TEMP TABLE "Paired" (id uuid, "lineId" uuid) ON COMMIT DROP`;
  await tx.$executeRaw`
    DECLARE alike NO SCROLL CURSOR FOR
    SELECT ${facts}, "withdrawnAt", occurrence FROM ${held} h WHERE (${look}) IN (SELECT ${look} FROM "Given")
    UNION ALL SELECT ${facts}, null, null FROM "Given" WHERE (${look}) IN (SELECT ${look} FROM ${held} h)
    ORDER BY ${look}, "withdrawnAt" NULLS FIRST, occurrence, id`;
  type Alike = Omit<RegistryLine, "occurrence"> & { occurrence: number | null };
  for (let [more, carried] = [true, [] as Alike[]]; more;) {
    const fetched = await tx.$queryRaw<Alike[]>`FETCH ${Prisma.raw(String(LINES_AT_ONCE))} FROM alike`;
    const looks = [...groupBy([...carried, ...fetched], lookOf).values()];
    more = fetched.length === LINES_AT_ONCE;
    // The last look may go on in the next batch.
    carried = (more && looks.pop()) || [];
    const pairs = looks.flatMap((lines) => {
      const [given, had] = [lines.filter((line) => !line.occurrence), lines.filter((line) => line.occurrence)];
      return pairOff(given, had, isSame, couldBeSame).pairs;
    });
    await tx.$executeRaw`
      INSERT INTO "Paired"
      SELECT * FROM unnest(${pairs.map(([{ id }]) => id)}::uuid[], ${pairs.map(([, { id }]) => id)}::uuid[])`;
    await onBatch();
  }
  await tx.$executeRaw`CLOSE alike`;
  await tx.$executeRaw`ANALYZE "Paired"`;
}

const fresh = Prisma.sql`(SELECT * FROM "Given" g WHERE NOT EXISTS (SELECT FROM "Paired" p WHERE p.id = g.id))`;

/** How many new lines are ones that we hold and the file lacks, but for GST that one has and the other has not. */
async function countGstTwins(tx: Transaction, held: Prisma.Sql, basisPoints: number): Promise<number> {
  const gross = Prisma.sql`(1 + ${basisPoints}::int / 10000.0)`;
  const [{ twins }] = await tx.$queryRaw<[{ twins: number }]>`
    WITH lacked AS MATERIALIZED (
      SELECT ${look} FROM ${held} h WHERE "withdrawnAt" IS NULL AND NOT EXISTS (
        SELECT FROM "Given" g WHERE (g."domainName", g.day, g.cents) = (h."domainName", h.day, h.cents)))
    SELECT count(*)::int AS twins FROM ${fresh} f WHERE EXISTS (
      SELECT FROM lacked l WHERE (l."domainName", l.day) = (f."domainName", f.day)
        AND least(abs(l.cents * ${gross} - f.cents), abs(f.cents * ${gross} - l.cents)) <= 1.5)`;
  return twins;
}

/** What follows from the dates of the given lines, and may not be meant. */
async function warnOfDates(
  tx: Transaction,
  { connectionId, now }: Statement,
  timeZone: string,
  covers: Days,
): Promise<string[]> {
  const { from, to } = spanOfDays(covers, timeZone, now);
  const [{ within, late, unreached }] = await tx.$queryRaw<[{ within: boolean; late: number; unreached: number }]>`
    SELECT EXISTS (SELECT FROM "Given" WHERE day BETWEEN ${covers.from} AND ${covers.to}) AS within,
      (SELECT count(*)::int FROM ${fresh} f WHERE left(day, 7) IN (
        SELECT month FROM "ClosedMonth" WHERE "connectionId" = ${connectionId}::uuid)) AS late,
      (SELECT count(*)::int FROM "Charge" c JOIN "Domain" d ON d.id = c."domainId",
          to_char(c."chargedAt" AT TIME ZONE ${timeZone}, 'YYYY-MM-DD') AS sold
        WHERE d."connectionId" = ${connectionId}::uuid AND c.kind <> 'adjustment'
          AND c."chargedAt" >= ${from} AND c."chargedAt" < ${to}
          AND (sold < (SELECT min(day) FROM "Given") OR sold > (SELECT max(day) FROM "Given")
            OR left(sold, 7) NOT IN (SELECT DISTINCT left(day, 7) FROM "Given"))) AS unreached`;
  if (!within) throw new Problem("None of its lines is dated within these days.", { field: "covers.from" });
  return [
    unreached > 0 &&
      `You have ${spellCount(unreached, "charge")} on days that it covers and its lines do not reach. If the file is only part of a statement, narrow its days.`,
    late > 0 &&
      `${spellCount(late, "new line is", "new lines are")} dated in a closed month, and will count in the next open one.`,
  ].filter((caution) => typeof caution === "string");
}

/** Adds what the ledger lacks. Two look-alikes in a file are two lines, however many files repeat them. */
export async function storeStatementLines(tx: Transaction, statement: Statement): Promise<StoredStatement> {
  const { connectionId, fileId = randomUUID(), fileName, now, dryRun, onStep } = statement;
  const { billingTimeZone: timeZone } = await tx.connection.findUniqueOrThrow({ where: { id: connectionId } });
  await stage(tx, statement.lines, timeZone);
  const months = await tx.$queryRaw<{ month: string; lines: number; at: Date }[]>`
    SELECT left(day, 7) AS month, count(*)::int AS lines, min(at) AS at FROM "Given" GROUP BY 1 ORDER BY 1`;
  // A preview keeps nobody waiting.
  if (!dryRun) await lock(tx, "ledger", connectionId);
  const held = Prisma.sql`(
    SELECT * FROM "RegistryLine" WHERE "connectionId" = ${connectionId}::uuid AND kind <> 'withdrawal'
      AND day BETWEEN ${months[0]?.month ?? ""} AND ${`${months.at(-1)?.month}-31`})`;
  await pair(tx, held, () => onStep?.("comparing"));
  const [stored] = await tx.$queryRaw<[Omit<StoredStatement, "cautions">]>`
    SELECT count(*)::int AS added, coalesce(sum(cents), 0)::float8 AS "addedCents",
      (SELECT count(*)::int FROM "Paired") AS known FROM ${fresh} f`;
  if ((await countGstTwins(tx, held, (await readGstRate(tx, months[0]?.at ?? now)) ?? 0)) > stored.added / 2) {
    throw new Problem(
      "The ledger has these lines already, at amounts that differ only by GST. Change this choice, or if the earlier import was the wrong one, undo it first.",
      { field: "gst" },
    );
  }
  const linesByMonth = new Map(months.map(({ month, lines }) => [month, lines]));
  const covers = statement.covers ?? (await guessDaysCovered(tx, { connectionId, timeZone }, linesByMonth));
  const cautions = covers ? await warnOfDates(tx, statement, timeZone, covers) : [];
  if (dryRun) return { ...stored, covers, cautions };

  await onStep?.("storing");
  await tx.$executeRaw`
    INSERT INTO "RegistryLine" (${columns}, "connectionId", source, "fileName", "seenAt", occurrence)
    SELECT ${columns}, ${connectionId}::uuid, 'statement', ${fileName}, ${now},
      coalesce(last, 0) + row_number() OVER (PARTITION BY ${look} ORDER BY id)
    FROM ${fresh} f LEFT JOIN (SELECT ${look}, max(occurrence) AS last FROM ${held} h GROUP BY ${look}) h USING (${look})`;
  await tx.$executeRaw`
    INSERT INTO "StatementEntry" ("fileId", "lineId")
    SELECT ${fileId}::uuid, coalesce("lineId", id) FROM "Given" LEFT JOIN "Paired" USING (id) ORDER BY 2`;
  await tx.$executeRaw`
    UPDATE "RegistryLine" r SET "invoiceId" = g."invoiceId" FROM "Given" g JOIN "Paired" p USING (id)
    WHERE r.id = p."lineId" AND r.source = 'statement' AND r."invoiceId" IS NULL AND g."invoiceId" IS NOT NULL`;
  if (covers) {
    await tx.statementSpan.create({ data: { fileId, connectionId, ...spanOfDays(covers, timeZone, now) } });
    await rejudgeUnresolved(tx, connectionId);
  }
  return { ...stored, covers, cautions };
}

/** After a fetch. From now on, a charge before `until` that the registry's ledger lacks is absent, and not merely awaited. */
export async function markKnownUntil(tx: Transaction, connectionId: string, until: Date): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "RegistryLedger" AS l ("connectionId", "knownUntil") VALUES (${connectionId}::uuid, ${until})
    ON CONFLICT ("connectionId") DO UPDATE SET "knownUntil" = greatest(l."knownUntil", excluded."knownUntil")`;
  await rejudgeUnresolved(tx, connectionId);
}
