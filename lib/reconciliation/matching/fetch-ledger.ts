import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { exclusively } from "@/lib/platform/exclusively";
import { failureOf } from "@/lib/platform/explain";
import { tryEach } from "@/lib/platform/lists";
import { monthOf, shiftMonth, typedMonth } from "@/lib/platform/months";
import { Problem } from "@/lib/platform/problem";
import { MESSAGES_ROUTINE } from "@/lib/portfolio/messages/inbox-state";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import { routineLock } from "@/lib/registry/routines/routine";
import { spanOfMonth } from "./coverage";
import { matchLines } from "./match-lines";
import { INVOICE_WAIT_MS, type Ledger, listLedgers, requireLedger, typedInvoiceId } from "./period";
import { rejudgeUnresolved } from "./rejudge";
import { type Changes, storeFetchedLines } from "./store-fetched-lines";
import { markKnownUntil } from "./store-statement-lines";

/** A month or an invoice that is named is read whole, however old. */
export const fetchInput = z.object({
  connectionId: z.guid(),
  month: typedMonth.optional(),
  invoiceId: typedInvoiceId.optional(),
});

export type FetchInput = z.output<typeof fetchInput>;

/** Of all that are `counted`, those that can still change are `stale`, and so is any whose count has moved. */
async function countMonths(
  { db }: Portal,
  registry: Registry,
  ledger: Ledger,
  now: Date,
): Promise<{ counted: string[]; stale: string[] }> {
  const { connectionId, timeZone, fetchedAt } = ledger;
  const held = await db.$queryRaw<{ month: string; lines: number; unsettled: boolean }[]>`
    SELECT left(day, 7) AS month, count(*)::int AS lines,
      bool_or(pending OR "invoiceId" IS NULL AND "seenAt" > ${new Date((fetchedAt ?? now).getTime() - INVOICE_WAIT_MS)}) AS unsettled
    FROM "RegistryLine" WHERE "connectionId" = ${connectionId}::uuid AND source = 'fetched' AND "withdrawnAt" IS NULL
    GROUP BY 1`;
  const firstCharge = await db.charge.findFirst({ where: { domain: { connectionId } }, orderBy: { chargedAt: "asc" } });
  const current = monthOf(now, timeZone);
  const last = monthOf(fetchedAt ?? now, timeZone);
  const [first = current] = [shiftMonth(last, -1), monthOf(firstCharge?.chargedAt ?? now, timeZone)].sort();
  const months = new Map(held.map((row) => [row.month, row]));
  for (let month = first; month <= current; month = shiftMonth(month, 1)) {
    months.set(month, { month, lines: 0, unsettled: false, ...months.get(month) });
  }

  const rows = [...months.values()];
  const counts = await registry.countAccountLines(rows.map(({ month }) => spanOfMonth(month, timeZone)));
  const stale = rows
    .filter(({ month, lines, unsettled }, index) => unsettled || month >= last || counts[index] !== lines)
    .map(({ month }) => month);
  return { counted: [...months.keys()], stale };
}

async function readAndStore(portal: Portal, input: FetchInput, signal: AbortSignal): Promise<Changes> {
  const { db, clock, registries } = portal;
  const ledger = await requireLedger(db, input.connectionId);
  const { connectionId, timeZone } = ledger;
  const registry = await registries.get(connectionId);
  const now = await clock.now();
  const invoiced = input.invoiceId ? await registry.readInvoiceDates(input.invoiceId) : [];
  const { counted, stale } = await countMonths(portal, registry, ledger, now);
  const months = new Set([
    ...stale,
    ...invoiced.map((at) => monthOf(at, timeZone)),
    ...(input.month ? [input.month] : []),
  ]);

  const changes = { added: 0, withdrawn: 0 };
  for (const month of [...months].sort()) {
    if (signal.aborted) return changes;
    const lines = await registry.readAccountLines(spanOfMonth(month, timeZone));
    const stored = await db.$transaction((tx) => storeFetchedLines(tx, { connectionId, timeZone, month, now, lines }));
    changes.added += stored.added;
    changes.withdrawn += stored.withdrawn;
  }
  // An automatic renewal is charged when its message is read, and until then its line would look uncharged.
  await exclusively(portal, routineLock(MESSAGES_ROUTINE, connectionId), "wait", () =>
    processMessages(portal, signal, connectionId),
  ).catch((err: unknown) => portal.log.warn({ err }, "Messages could not be read after a fetch"));
  await db.$transaction(async (tx) => {
    const earlier = (await tx.registryLedger.findUnique({ where: { connectionId } }))?.fetchedMonths ?? [];
    const fetchedMonths = [...new Set([...earlier, ...counted, ...months])];
    await tx.registryLedger.upsert({
      where: { connectionId },
      create: { connectionId, fetchedMonths },
      update: { fetchedMonths },
    });
    // The registry stamps in whole seconds, so a charge later in this one may be dated before now.
    await markKnownUntil(tx, connectionId, new Date(now.getTime() - now.getMilliseconds()));
    await tx.registryLedger.update({ where: { connectionId }, data: { fetchedAt: now, failure: null } });
  });
  return changes;
}

/** Brings our copy of the registry's account up to date, and matches it. Each month is stored whole or not at all. */
export async function fetchLedger(
  portal: Portal,
  input: FetchInput,
  signal = new AbortController().signal,
): Promise<Changes> {
  const { connectionId, name, fetches } = await requireLedger(portal.db, input.connectionId);
  if (!fetches) throw new Problem(`The charges of ${name} cannot be fetched. Import its statement instead.`);
  let changes = { added: 0, withdrawn: 0 };
  await exclusively(portal, `fetch ledger ${connectionId}`, "wait", async () => {
    try {
      changes = await readAndStore(portal, input, signal);
    } catch (error) {
      const failure = failureOf(error);
      await portal.db.registryLedger.upsert({
        where: { connectionId },
        create: { connectionId, failure },
        update: { failure },
      });
      await rejudgeUnresolved(portal.db, connectionId);
      throw error;
    }
  });
  await matchLines(portal, connectionId, signal);
  return changes;
}

export async function fetchNow(portal: Portal, actor: Actor, input: FetchInput): Promise<Changes> {
  const changes = await fetchLedger(portal, input);
  await audit(portal.db, {
    at: await portal.clock.now(),
    actor,
    event: "billing.fetch",
    subject: `connection:${input.connectionId}`,
    summary: `Fetched the registry’s charges: ${changes.added} new, ${changes.withdrawn} withdrawn`,
  });
  return changes;
}

/** The routine, for every connection or `only` one. */
export async function fetchAllLedgers(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  await tryEach(await listLedgers(portal.db), async ({ connectionId, fetches }) => {
    if (fetches && (!only || connectionId === only)) await fetchLedger(portal, { connectionId }, signal);
  });
}
