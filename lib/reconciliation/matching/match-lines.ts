import type { Match, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { type Ledger, readClosedMonths, requireLedger } from "./period";
import { placeEntries } from "./place-entries";
import { type DomainCases, readCases } from "./read-cases";

const DOMAINS_PER_BATCH = 500;

/** Where some domains' entries stand now. It stores nothing. */
export async function workOut(
  db: Transaction,
  ledger: Ledger,
  names: string[],
): Promise<{ domains: DomainCases[]; matches: Match[] }> {
  const { connectionId, timeZone } = ledger;
  const domains = await readCases(db, ledger, names);
  const closed = await db.closedLine.findMany({
    where: { connectionId, domainName: { in: names } },
    select: { entryId: true, month: true },
  });
  const books = {
    connectionId,
    timeZone,
    closedMonths: await readClosedMonths(db, connectionId),
    closedIn: new Map(closed.map(({ entryId, month }) => [entryId, month])),
  };
  return { domains, matches: domains.flatMap((domain) => placeEntries(domain, books)) };
}

/**
 * Matches some of the domains that have changed. If more may be waiting, it gives the name to go on from: starting at
 * the top each time would step over every row deleted so far.
 */
export async function matchBatch(tx: Transaction, connectionId: string, from: string): Promise<string | undefined> {
  await lock(tx, "ledger", connectionId);
  // Taken before anything is read, so a change that commits later leaves a row of its own.
  const due = await tx.$queryRaw<{ domainName: string }[]>`
    DELETE FROM "MatchDue" WHERE "connectionId" = ${connectionId}::uuid AND "domainName" = ANY (ARRAY(
      SELECT DISTINCT "domainName" FROM "MatchDue" WHERE "connectionId" = ${connectionId}::uuid AND "domainName" >= ${from}
      ORDER BY "domainName" LIMIT ${DOMAINS_PER_BATCH}))
    RETURNING "domainName"`;
  const names = [...new Set(due.map(({ domainName }) => domainName))];
  // An earlier name may have fallen due meanwhile, so the last look is from the top.
  const wrapAround = from === "" ? undefined : "";
  if (names.length === 0) return wrapAround;
  const { matches } = await workOut(tx, await requireLedger(tx, connectionId), names);
  await tx.$executeRaw`
    INSERT INTO "Match" AS m SELECT * FROM jsonb_populate_recordset(null::"Match", ${JSON.stringify(matches)}::jsonb)
    ON CONFLICT ("entryId") DO UPDATE SET "connectionId" = excluded."connectionId", "caseId" = excluded."caseId",
      month = excluded.month, step = excluded.step, at = excluded.at, note = excluded.note,
      "settlementId" = excluded."settlementId", verdict = excluded.verdict, "invoiceId" = excluded."invoiceId",
      alone = excluded.alone, unresolved = excluded.unresolved
    WHERE m IS DISTINCT FROM excluded`;
  return names.length === DOMAINS_PER_BATCH ? names.toSorted().at(-1) : wrapAround;
}

/** Matches each domain whose lines, charges or settlements have changed: a batch at least, and then until the signal. */
export async function matchLines({ db }: Platform, connectionId: string, signal?: AbortSignal): Promise<void> {
  if (!(await db.matchDue.findFirst({ where: { connectionId }, select: { id: true } }))) return;
  let from: string | undefined = "";
  do from = await db.$transaction((tx) => matchBatch(tx, connectionId, from ?? ""));
  while (from !== undefined && !signal?.aborted);
}

export async function matchAllLines(platform: Platform, signal: AbortSignal): Promise<void> {
  for (const { id } of await platform.db.connection.findMany({ select: { id: true } })) {
    await matchLines(platform, id, signal);
  }
}

/** For a page, which leaves a long backlog to the worker. */
export function matchBriefly(platform: Platform, connectionId: string): Promise<void> {
  return matchLines(platform, connectionId, AbortSignal.timeout(1_500));
}
