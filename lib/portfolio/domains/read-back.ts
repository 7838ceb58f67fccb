import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import { audit, portalActor } from "@/lib/platform/audit";
import { type Operation, toJson, type Transaction } from "@/lib/platform/database";
import { consume, type Consumer } from "@/lib/platform/events/consume";
import { Problem } from "@/lib/platform/problem";
import { adoptHandles, readNewHandles } from "@/lib/portfolio/handles/adopt-handles";
import { readDespiteFaults } from "@/lib/portfolio/sync/read-despite-faults";
import type { DomainRecord, Fault } from "@/lib/registry/model";
import { operationUnconfirmed } from "@/lib/registry/operations/events";
import { getOperation } from "@/lib/registry/operations/get-operation";
import { domainNameOf, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { cacheDomains } from "./cache-domains";
import { changesBetween, describeDomain, inOneLine, storedWords } from "./describe-domain";

const PATIENCE_MS = 5_000;

/** Only an edit has it. */
const storedWanted = z.object({ wanted: storedWords.optional() });

/** The edit stays done, since the registry said so. Its fault says what the registry really holds. */
async function compare(tx: Transaction, operation: Operation, found: DomainRecord, now: Date): Promise<void> {
  const { id, kind, subject, position } = operation;
  const { wanted = {} } = storedWanted.parse(operation.input);
  const differences = changesBetween(wanted, describeDomain(found));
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

/** Checks writes against what the registry now holds. */
export const readBacks: Consumer<object, Portal> = {
  name: "read back edits",
  of: [operationUnconfirmed],
  isOutage: isRegistryUnavailable,
  async prepare({ db, clock, registries }, events, connectionId) {
    const operations = await db.operation.findMany({ where: { id: { in: events.map(({ subjectId }) => subjectId) } } });
    const [now, registry] = [await clock.now(), await registries.get(connectionId)];
    const askedAt = clock.real();
    const { records, unreadable } = await readDespiteFaults(registry, operations.map(domainNameOf));
    for (const reason of unreadable.values()) throw new Problem(reason);
    const arrived = operations.flatMap(
      (each) => (writeOf(each).type === "transferDomain" && records.get(domainNameOf(each))) || [],
    );
    const handles = await readNewHandles(db, { connectionId, registry }, arrived);
    return async (tx, taken) => {
      await cacheDomains(tx, connectionId, [...records.values()], { askedAt });
      await adoptHandles(tx, connectionId, handles, askedAt);
      for (const operation of operations.filter(({ id }) => taken.some(({ subjectId }) => subjectId === id))) {
        const found = records.get(domainNameOf(operation));
        if (found && operation.state === "done") await compare(tx, operation, found, now);
      }
    };
  },
};

/** Does it now, for any of these that are waiting for it. */
export function readBack(portal: Portal, operationIds: string[]): Promise<void> {
  return consume(portal, readBacks, { subjectIds: operationIds });
}

export async function awaitsReadBack(tx: Transaction, operationId: string): Promise<boolean> {
  return (await tx.eventDue.count({ where: { consumer: readBacks.name, event: { subjectId: operationId } } })) > 0;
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
