import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { Prisma, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import { spellMonth } from "@/lib/platform/months";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { matchBriefly } from "@/lib/reconciliation/matching/match-lines";
import { rejudgeUnresolved } from "@/lib/reconciliation/matching/rejudge";

export const undoInput = z.object({ fileId: z.guid() });

/** A subquery of the ids of the lines that only this file gave. */
function ownLines(fileId: string): Prisma.Sql {
  return Prisma.sql`(
    SELECT l.id FROM "StatementEntry" e JOIN "RegistryLine" l ON l.id = e."lineId"
    WHERE e."fileId" = ${fileId}::uuid AND l.source = 'statement'
      AND NOT EXISTS (SELECT FROM "StatementEntry" o WHERE o."lineId" = l.id AND o."fileId" <> e."fileId"))`;
}

async function whyNotUndo(tx: Transaction, connectionId: string, own: Prisma.Sql): Promise<string | undefined> {
  const [found] = await tx.$queryRaw<[{ month: string | null; batch: number | null; settled: string | null }]>`
    SELECT (SELECT min(month) FROM "ClosedLine" WHERE "entryId" IN ${own}) AS month,
      (SELECT min("exportId") FROM ${own} own JOIN "XeroExportLine" ON "sourceId" = own.id::text) AS batch,
      (SELECT min(s.month) FROM "Settlement" s, unnest(s."entryIds") entry
       WHERE s."connectionId" = ${connectionId}::uuid AND s.kind <> 'reversal' AND entry IN ${own}
         AND NOT EXISTS (SELECT FROM "Settlement" r WHERE r."reversesId" = s.id)) AS settled`;
  if (found.month) return `${spellMonth(found.month)} was closed with its lines.`;
  if (found.batch) return `Its lines have gone to Xero, in batch ${found.batch}.`;
  if (!found.settled) return undefined;
  return `Some of its lines were settled by hand. Reverse that first, under ${spellMonth(found.settled)}.`;
}

/** Takes out the lines that no other file or fetch gave, and forgets the days that it covered. Twice does no more. */
export async function undoStatement(
  platform: Platform,
  actor: Actor,
  { fileId }: z.output<typeof undoInput>,
): Promise<void> {
  const { db, clock } = platform;
  const file = await db.statementFile.findUnique({ where: { id: fileId } });
  if (!file) throw new Problem("There is no such import.");
  const { connectionId, fileName } = file;
  const at = await clock.now();
  const undo = async (tx: Transaction): Promise<void> => {
    await lock(tx, "ledger", connectionId);
    const data = { undoneAt: at, undoneBy: actor.name };
    if ((await tx.statementFile.updateMany({ where: { id: fileId, undoneAt: null }, data })).count === 0) return;
    const own = ownLines(fileId);
    const obstacle = await whyNotUndo(tx, connectionId, own);
    if (obstacle) throw new Problem(`This import cannot be undone. ${obstacle}`);

    await tx.$executeRaw`DELETE FROM "Match" WHERE "entryId" IN ${own}`;
    const [{ lines, cents }] = await tx.$queryRaw<[{ lines: number; cents: number }]>`
      WITH gone AS (DELETE FROM "RegistryLine" WHERE id IN ${own} RETURNING "connectionId", "domainName", cents),
        due AS (INSERT INTO "MatchDue" ("connectionId", "domainName") SELECT DISTINCT "connectionId", "domainName" FROM gone)
      SELECT count(*)::int AS lines, coalesce(sum(cents), 0)::float8 AS cents FROM gone`;
    await tx.statementEntry.deleteMany({ where: { fileId } });
    await tx.statementSpan.deleteMany({ where: { fileId } });
    await rejudgeUnresolved(tx, connectionId);
    const summary = `Undid the import of ${fileName}, taking out ${spellCount(lines, "line")} for ${formatCents(cents)} plus GST`;
    await audit(tx, { at, actor, event: "billing.undoStatement", subject: `connection:${connectionId}`, summary });
  };
  await db.$transaction(undo, { timeout: 30 * 60_000 });
  await matchBriefly(platform, connectionId);
}
