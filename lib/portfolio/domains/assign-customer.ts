import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { type Actor, audit, portalActor } from "@/lib/platform/audit";
import type { Customer, Domain, Operation, Transaction } from "@/lib/platform/database";
import { requireUnchanged, versionFields } from "@/lib/platform/stale-edit";
import { typedName } from "@/lib/registry/names/require-name";
import { domainNameOf, type Draft, openOn, type OperationKind, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { addStep } from "@/lib/registry/operations/queue";
import { tryNow } from "@/lib/registry/operations/submit";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { cacheReply } from "./cache-domains";
import { requireDomain } from "./require-domain";

export const assignmentInput = z.object({ name: typedName, customerId });
export const assignmentFormInput = assignmentInput.extend(versionFields);

export const referenceUpkeep: OperationKind<object> = {
  name: "domain.keepReference",
  input: z.object({}),
  async record(recording) {
    // The customer may have changed again while this one was on its way.
    const domain = await cacheReply(recording);
    const write = writeOf(recording.operation);
    await keepReference(recording, domain, write.type === "updateDomain" ? write.changes.registrantRef : undefined);
  },
  async ifWithdrawn(db, operation) {
    const { id, unicodeName } = await db.domain.findUniqueOrThrow({ where: { name: domainNameOf(operation) } });
    const isDue = (await db.referenceDue.count({ where: { domainId: id } })) > 0;
    const then = isDue ? "Rehita will send their reference again within a day" : "the registry keeps the old reference";
    return `${unicodeName} keeps its customer, and ${then}.`;
  },
};

/**
 * Queues a write if the registry's reference is not that of the domain's customer, nor one that was `justSent`.
 * A cancelled domain gets its reference when it is uncancelled.
 */
export async function keepReference(draft: Draft, domain: Domain, justSent?: string): Promise<Operation | undefined> {
  const { name, unicodeName, status, lockedAt, connectionId } = domain;
  if (status !== "active" || lockedAt || !domain.customerId) return undefined;
  const { reference } = await requireCustomer(draft.tx, domain.customerId);
  if (reference === domain.registrantRef || reference === justSent) return undefined;
  if (!zoneOfName(await servedZones(draft.tx), name)?.policy.can.holdReference) return undefined;
  const waiting = await draft.tx.operation.findFirst({ where: openOn(`domain:${name}`, referenceUpkeep.name) });
  if (waiting) return waiting;

  return addStep(
    { ...draft, actor: portalActor },
    {
      kind: referenceUpkeep,
      connectionId,
      summary: `Set the customer reference of ${unicodeName} to ${reference}`,
      input: {},
      write: { type: "updateDomain", name, changes: { registrantRef: reference } },
    },
  );
}

async function lockDomain(tx: Transaction, id: string): Promise<Domain & { customer: Customer | null }> {
  await tx.$executeRaw`SELECT FROM "Domain" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  return tx.domain.findUniqueOrThrow({ where: { id }, include: { customer: true } });
}

/** Sets a domain's customer at once, and queues the write that tells the registry, if one is needed. */
export async function setCustomer(
  draft: Draft,
  { id }: Pick<Domain, "id">,
  customer: Pick<Customer, "id" | "name" | "reference">,
): Promise<Operation | undefined> {
  const { tx, actor, now } = draft;
  const { customer: last, ...domain } = await lockDomain(tx, id);
  if (last?.id !== customer.id) {
    await tx.domain.update({ where: { id }, data: { customerId: customer.id }, select: { id: true } });
    await audit(tx, {
      at: now,
      actor,
      event: "domain.assign",
      subject: `domain:${domain.name}`,
      summary: `Gave ${domain.unicodeName} to the customer ${customer.name}`,
      changes: [
        {
          field: "Customer",
          before: last && `${last.name} (${last.reference})`,
          after: `${customer.name} (${customer.reference})`,
        },
      ],
    });
  }
  return keepReference(draft, { ...domain, customerId: customer.id });
}

/** Gives the write to the registry, or null when it had nothing to be told. Past charges stay with who was charged. */
export async function assignCustomer(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof assignmentFormInput>,
): Promise<OperationView | null> {
  const now = await portal.clock.now();
  const operation = await portal.db.$transaction(async (tx) => {
    const { domain } = await requireDomain(tx, input.name);
    const draft = { platform: portal, tx, actor, now, background: false, triedAtOnce: true };
    const customer = await requireCustomer(tx, input.customerId);
    const { customer: held } = await lockDomain(tx, domain.id);
    if (held && input.was && !input.anyway && held.id !== input.was.customerId && held.id !== customer.id) {
      const theirs = { field: "Customer", before: null, after: `${held.name} (${held.reference})` };
      await requireUnchanged(tx, `domain:${domain.name}`, [theirs]);
    }
    return setCustomer(draft, domain, customer);
  });
  return operation ? tryNow(portal, operation.id) : null;
}
