import { z } from "zod";
import { chargeKindNames } from "@/lib/accounts/billing/describe-charge";
import { type BridgeStep, type Match, Prisma, type RegistryLine, type Transaction } from "@/lib/platform/database";
import { type Page, PAGE_SIZE, type PageQuery } from "@/lib/platform/keyset";
import { groupBy, sumOf } from "@/lib/platform/lists";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { describeTerm } from "@/lib/registry/names/terms";
import { entriesIn, type Period, readClosedMonths } from "./period";

export interface EntryView extends Pick<Match, "side" | "at" | "cents"> {
  id: string;
  /** Such as "Renewal, 1 year". */
  what: string;
  invoiceId?: string | null;
  operationId?: string | null;
  customer?: { id: string; name: string } | null;
}

export interface CaseView {
  id: string;
  /** The xn-- form, or "". */
  name: string;
  unicodeName: string;
  /** Whether Rehita has a page for the domain. */
  isHeld: boolean;
  note: string | null;
  unresolved: boolean;
  entries: EntryView[];
  /** Ours less the registry's. */
  cents: number;
  settlement?: { id: string; summary: string; note: string | null; actorName: string; at: Date; reversible: boolean };
}

type Row = Pick<
  Match,
  "entryId" | "side" | "domainName" | "caseId" | "cents" | "at" | "note" | "settlementId" | "unresolved"
>;

const kinds = { ...chargeKindNames, debit: "Debit", withdrawal: "Withdrawn", other: "Charge" };

function withTerm(what: string, termMonths: number | null): string {
  return termMonths ? `${what}, ${describeTerm(Math.abs(termMonths))}` : what;
}

function describeLine({ kind, description, termMonths }: RegistryLine): string {
  return withTerm((kind === "other" && description) || kinds[kind], termMonths);
}

async function describeCases(db: Transaction, connectionId: string, rows: Row[]): Promise<CaseView[]> {
  const where = { id: { in: rows.map(({ entryId }) => entryId) } };
  const [lines, charges, held, settlements, closed] = await Promise.all([
    db.registryLine.findMany({ where }),
    db.charge.findMany({ where, include: { customer: { select: { id: true, name: true } } } }),
    db.domain.findMany({ where: { name: { in: rows.map(({ domainName }) => domainName) } }, select: { name: true } }),
    db.settlement.findMany({
      where: { id: { in: rows.flatMap(({ settlementId }) => settlementId ?? []) } },
      include: { reversal: { select: { id: true } } },
    }),
    readClosedMonths(db, connectionId),
  ]);
  const details = new Map<string, Omit<EntryView, "id" | "side" | "at" | "cents">>();
  for (const line of lines) details.set(line.id, { what: describeLine(line), invoiceId: line.invoiceId });
  for (const { id, kind, termMonths, reason, operationId, customer } of charges) {
    details.set(id, { what: reason ?? withTerm(kinds[kind], termMonths), operationId, customer });
  }
  const names = new Set(held.map(({ name }) => name));
  const settled = new Map(
    settlements.map(({ id, summary, note, actorName, at, month, reversal }) => [
      id,
      { id, summary, note, actorName, at, reversible: !reversal && !closed.has(month) },
    ]),
  );

  return [...groupBy(rows, ({ caseId }) => caseId)].map(([id, entries]) => {
    const { domainName: name = "", settlementId } = entries[0] ?? {};
    return {
      id,
      name,
      unicodeName: unicodeOf(name),
      isHeld: names.has(name),
      note: entries.findLast(({ note }) => note)?.note ?? null,
      unresolved: entries.some(({ unresolved }) => unresolved),
      entries: entries.map(({ entryId, side, at, cents }) => ({
        id: entryId,
        side,
        at,
        cents,
        what: "",
        ...details.get(entryId),
      })),
      cents: sumOf(entries, ({ side, cents }) => (side === "ours" ? cents : -cents)),
      settlement: settled.get(settlementId ?? ""),
    };
  });
}

/** The ids of a step's cases, from the start or from a cursor, which is itself a case's id. */
export async function listCaseIds(
  db: Transaction,
  period: Period,
  step: BridgeStep,
  { after, before, size, unresolved }: PageQuery & { size: number; unresolved?: boolean },
): Promise<string[]> {
  const rows = await db.$queryRaw<{ caseId: string }[]>`
    SELECT DISTINCT "caseId" FROM ${await entriesIn(db, period)} entries WHERE step = ${step}::"BridgeStep"
      ${unresolved ? Prisma.sql`AND unresolved` : Prisma.empty}
      ${before ? Prisma.sql`AND "caseId" < ${before}::uuid` : after ? Prisma.sql`AND "caseId" > ${after}::uuid` : Prisma.empty}
    ORDER BY "caseId" ${before ? Prisma.sql`DESC` : Prisma.empty} LIMIT ${size}`;
  return rows.map(({ caseId }) => caseId);
}

/** A page of one step's cases, each with those of its entries that are in the period. */
export async function listCases(
  db: Transaction,
  period: Period,
  step: BridgeStep,
  query: PageQuery = {},
  size = PAGE_SIZE,
): Promise<Omit<Page<CaseView>, "total">> {
  const [after, before] = [query.after, query.before].map((cursor) => z.guid().safeParse(cursor).data);
  const found = await listCaseIds(db, period, step, { after, before, size: size + 1 });
  const ids = found.slice(0, size).sort();
  const more = found.length > size;
  const rows = await db.$queryRaw<Row[]>`
    SELECT "entryId", side::text, "domainName", "caseId", cents, at, note, "settlementId", unresolved
    FROM ${await entriesIn(db, period)} entries WHERE step = ${step}::"BridgeStep" AND "caseId" = ANY (${ids}::uuid[])
    ORDER BY "caseId", at, "entryId"`;
  return {
    rows: await describeCases(db, period.connectionId, rows),
    next: before || more ? ids.at(-1) : undefined,
    previous: (before ? more : after) ? ids[0] : undefined,
  };
}

/** Open cases with only the other side, to match some by hand: the same domain's first, and then the nearest in time. */
export async function listCounterparts(db: Transaction, connectionId: string, caseIds: string[]): Promise<CaseView[]> {
  const chosen = await db.match.findFirst({
    where: { connectionId, caseId: { in: caseIds }, unresolved: true },
    orderBy: { at: "desc" },
  });
  if (!chosen) return [];
  const isOurs = chosen.verdict === "absent" || (chosen.verdict === "duplicate" && chosen.alone);
  const wanted = isOurs
    ? Prisma.sql`side = 'registry' AND unresolved AND step IN ('notCharged', 'noCustomer', 'duplicate')`
    : Prisma.sql`alone AND step IN ('absent', 'duplicate', 'adjustment')`;
  const rows = await db.$queryRaw<Row[]>`
    SELECT "entryId", side::text, "domainName", "caseId", cents, at, note, "settlementId", unresolved FROM "Match" m
    WHERE "connectionId" = ${connectionId}::uuid AND ${wanted} AND "caseId" <> ALL (${caseIds}::uuid[])
      AND NOT EXISTS (SELECT FROM "ClosedLine" c WHERE c."entryId" = m."entryId")
    ORDER BY "domainName" = ${chosen.domainName} DESC, abs(extract(epoch FROM at - ${chosen.at}::timestamptz)), "entryId"
    LIMIT ${PAGE_SIZE}`;
  return describeCases(db, connectionId, rows);
}
