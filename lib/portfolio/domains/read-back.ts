import { setTimeout } from "node:timers/promises";
import { audit, portalActor } from "@/lib/platform/audit";
import { type Operation, toJson, type Transaction } from "@/lib/platform/database";
import { tryEach } from "@/lib/platform/lists";
import { adoptHandles, readNewHandles } from "@/lib/portfolio/handles/adopt-handles";
import type { DomainRecord, Fault } from "@/lib/registry/model";
import { getOperation } from "@/lib/registry/operations/get-operation";
import { writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { cacheDomains } from "./cache-domains";
import { changesBetween, describeDomain, inOneLine } from "./describe-domain";
import type { Update } from "./update-domain";

const PER_READ = 100;
const PATIENCE_MS = 5_000;

const nameOf = ({ subject }: Operation): string => subject.slice("domain:".length);

/** The edit stays done, since the registry said so. Its fault says what the registry really holds. */
async function compare(tx: Transaction, operation: Operation, found: DomainRecord, now: Date): Promise<void> {
  const { id, kind, subject, position } = operation;
  const differences = changesBetween((operation.input as Partial<Update>).wanted ?? {}, describeDomain(found));
  if (differences.length === 0) return;
  const later = {
    subject,
    kind,
    position: { gt: position },
    sentAt: { not: null },
    state: { not: "refused" },
  } as const;
  if ((await tx.operation.count({ where: later })) > 0) return;

  const parts = differences.map(
    ({ field, before, after }) => `${field}: asked for ${inOneLine(before)}; it has ${inOneLine(after)}.`,
  );
  const fault: Fault = {
    id: "NOT_AS_ASKED",
    message: `The registry accepted this, but does not hold what was asked. ${parts.join(" ")}`,
    advice: "Make the change again. If the same thing happens, contact the registry.",
  };
  await tx.operation.update({ where: { id }, data: { fault: toJson(fault) }, select: { id: true } });
  await audit(tx, {
    at: now,
    actor: portalActor,
    event: `${kind}.differs`,
    subject,
    summary: fault.message,
    operationId: id,
  });
}

/** Checks writes that are waiting to be read back, or just those named, against what the registry now holds. */
export async function readBack(portal: Portal, operationIds?: string[]): Promise<number> {
  const { db, clock } = portal;
  const waiting = await db.readBack.findMany({
    where: { operationId: operationIds && { in: operationIds } },
    take: PER_READ,
  });
  if (waiting.length === 0) return 0;
  const operations = await db.operation.findMany({ where: { id: { in: waiting.map((row) => row.operationId) } } });
  const now = await clock.now();

  async function readAt(connectionId: string): Promise<void> {
    const some = operations.filter((operation) => operation.connectionId === connectionId);
    const registry = await portal.registries.get(connectionId);
    const askedAt = clock.real();
    const domains = await registry.readDomains(some.map(nameOf));
    const arrived = some.flatMap(
      (each) => (writeOf(each).type === "transferDomain" && domains.get(nameOf(each))) || [],
    );
    const handles = await readNewHandles(db, { connectionId, registry }, arrived);
    await db.$transaction(async (tx) => {
      await cacheDomains(tx, connectionId, [...domains.values()], { askedAt });
      await adoptHandles(tx, connectionId, handles, askedAt);
      for (const operation of some) {
        const { count } = await tx.readBack.deleteMany({ where: { operationId: operation.id } });
        const found = domains.get(nameOf(operation));
        if (count > 0 && found && operation.state === "done") await compare(tx, operation, found, now);
      }
    });
  }

  // One registry that is down holds up no other.
  await tryEach(new Set(operations.map((operation) => operation.connectionId)), readAt);
  return operations.length;
}

/** For a person who is waiting: the write as it stands once the page can show what it has left at the registry. */
export async function afterReadBack(portal: Portal, operation: OperationView): Promise<OperationView> {
  if (operation.open) return operation;
  // The write stands whatever becomes of this, and the worker tries it again.
  const reading = readBack(portal, [operation.id]).catch((err: unknown) =>
    portal.log.warn({ err }, "A read-back failed"),
  );
  await Promise.race([reading, setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  return (await getOperation(portal, operation.id)) ?? operation;
}

/** The routine, for every connection or `only` one. */
export async function readBackAll(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const next = async (): Promise<string[] | undefined> => {
    if (!only) return undefined;
    const waiting = await portal.db.$queryRaw<{ id: string }[]>`
      SELECT o.id FROM "ReadBack" r JOIN "Operation" o ON o.id = r."operationId"
      WHERE o."connectionId" = ${only}::uuid LIMIT ${PER_READ}`;
    return waiting.map(({ id }) => id);
  };
  while (!signal.aborted && (await readBack(portal, await next())) === PER_READ);
}
