import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Change, changeOf } from "@/lib/platform/change";
import { type Handle, Prisma } from "@/lib/platform/database";
import { inBatches } from "@/lib/platform/lists";
import { Problem } from "@/lib/platform/problem";
import { requireUnchanged } from "@/lib/platform/stale-edit";
import { describePrivacy } from "@/lib/portfolio/domains/describe-domain";
import { applyEdit, editFields, readEdit } from "@/lib/registry/contacts/contact-edit";
import { holderName, isSameHolder } from "@/lib/registry/contacts/holder";
import { contactChanges, typedContact } from "@/lib/registry/contacts/typed-contact";
import { type Contact, type ContactRole, contactRoles } from "@/lib/registry/model";
import { type Draft, type OperationKind, type Recording, type Step, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { unlessSlow } from "@/lib/registry/patience";
import { storedContact } from "@/lib/registry/stored";
import { cacheHandles } from "./cache-handles";
import { fitContact, policyOfHandles } from "./fit-contact";
import { inRole, spared, tallyHandleUse } from "./handle-use";
import { handleRowId, lockHandle, requireSettled } from "./require-handle";
import { summariseHandle } from "./search-handles";

export const handleEditInput = z
  .object({
    key: operationKey,
    id: handleRowId,
    ...editFields,
    /** Left out, it stays as it is. */
    privacy: z.boolean().optional(),
    /** The person knows that a new name or organisation is a change of registrant. */
    newRegistrant: z.boolean().default(false),
  })
  .transform(readEdit);

type HandleEditInput = z.output<typeof handleEditInput>;

/** How long an edit waits to hear what the registry holds now, before it goes by the cache. */
const PATIENCE_SECONDS = 4;

function changesBetween(before: Contact, after: Contact): Change[] {
  return [
    ...contactChanges(typedContact(before), typedContact(after)),
    ...changeOf("Privacy", describePrivacy(before.privacy), describePrivacy(after.privacy)),
  ];
}

/** Does to the cache what the registry has done to its domains, and gives those that it changed. */
async function refreshDomains(
  { platform, tx, operation, result }: Recording<unknown>,
  handleId: string,
  contact: Contact,
): Promise<{ name: string; unicodeName: string }[]> {
  const refreshed = (role: ContactRole): Prisma.Sql => Prisma.sql`
    CASE WHEN ${inRole(role, [handleId])} THEN jsonb_build_object(${role}::text,
      ((d.contacts -> ${role}::text) - ARRAY['organisation', 'phone', 'fax', 'address']) || ${JSON.stringify(contact)}::jsonb)
    ELSE '{}'::jsonb END`;
  // A domain that the registry stamped later already has these details, or newer ones.
  return tx.$queryRaw`
    UPDATE "Domain" d
    SET contacts = d.contacts || ${Prisma.join(contactRoles.map(refreshed), " || ")},
      "observedAt" = greatest("observedAt", ${platform.clock.real()})
    WHERE "handleIds" @> ARRAY[${handleId}::text] AND "connectionId" = ${operation.connectionId}::uuid
      AND status IN ('active', 'cancelled') AND NOT ${await spared(tx)} AND NOT coalesce("changedAt" > ${result.at}, false)
    RETURNING name, "unicodeName"`;
}

const storedUpdate = z.object({ before: storedContact });
type HandleUpdate = z.output<typeof storedUpdate>;

export const handleUpdate: OperationKind<HandleUpdate> = {
  name: "handle.update",
  input: storedUpdate,
  async record(recording) {
    const { platform, tx, operation, input, result, actor, now } = recording;
    const write = writeOf(operation);
    if (write.type !== "updateHandle") throw new Error(`${operation.id} does not update a handle`);
    const { handleId } = write;
    const handle = result.handle ?? { handleId, contact: write.contact };
    await cacheHandles(tx, operation.connectionId, [handle], platform.clock.real());
    const domains = await refreshDomains(recording, handleId, handle.contact);

    const entry = { at: now, actor, operationId: operation.id, changes: changesBetween(input.before, handle.contact) };
    for (const some of inBatches(domains, 1_000)) {
      const entries = some.map(({ name, unicodeName }) => ({
        ...entry,
        event: "domain.handle",
        subject: `domain:${name}`,
        summary: `Changed a contact of ${unicodeName}, through the handle ${handleId}`,
      }));
      await audit(tx, ...entries);
    }
    const summary = `Changed the handle ${handleId} for ${holderName(handle.contact)}`;
    await audit(tx, { ...entry, event: operation.kind, subject: operation.subject, summary });
  },
};

/** `wanted` is the whole of what the handle is to hold. */
export async function planHandleUpdate(
  { tx }: Draft,
  { id }: Pick<Handle, "id">,
  wanted: Contact,
): Promise<Step<HandleUpdate>> {
  const handle = await lockHandle(tx, id);
  await requireSettled(tx, handle);
  const policy = await policyOfHandles(tx, handle.connectionId);
  const contact = policy ? fitContact(wanted, policy) : wanted;
  const { handleId, contact: before } = summariseHandle(handle);
  // Only one that we know of is removed: the registry may hold one that the cache has yet to see.
  const organisation = contact.organisation ?? (before.organisation && "");
  return {
    kind: handleUpdate,
    connectionId: handle.connectionId,
    summary: `Change the handle ${handleId} for ${holderName(contact)}`,
    input: { before },
    write: { type: "updateHandle", handleId, contact: { ...contact, organisation } },
  };
}

/** The write replaces every field, so it must start from what the registry holds, if that can be had. */
async function refreshHandle({ db, registries, clock, log }: Portal, id: string): Promise<void> {
  const handle = await db.handle.findUnique({ where: { id } });
  if (!handle) return;
  const { connectionId, handleId } = handle;
  const askedAt = clock.real();
  const read = registries
    .get(connectionId)
    .then((registry) => registry.readHandles([handleId]))
    .catch((err: unknown) => log.warn({ err }, "A handle could not be read before its edit"));
  const found = await unlessSlow(read, PATIENCE_SECONDS).catch(() => undefined);
  if (found) await cacheHandles(db, connectionId, [...found.values()], askedAt);
}

export async function editHandle(portal: Portal, actor: Actor, input: HandleEditInput): Promise<OperationView> {
  await refreshHandle(portal, input.id);
  return submit(portal, { actor, key: input.key, request: { editHandle: input } }, async (draft) => {
    const { tx } = draft;
    const handle = await lockHandle(tx, input.id);
    const before = summariseHandle(handle).contact;
    if (!input.anyway) {
      await requireUnchanged(tx, `handle:${handle.handleId}`, contactChanges(input.was, typedContact(before)));
    }
    const contact = { ...applyEdit(before, input.edit), privacy: input.privacy ?? before.privacy };
    if (changesBetween(before, contact).length === 0) throw new Problem("The handle already has these details.");
    if (!isSameHolder(contact, before) && !input.newRegistrant && (await tallyHandleUse(tx, [handle])).registrant > 0) {
      throw new Problem("A new name or organisation is a change of registrant. Confirm that you mean it.", {
        field: "newRegistrant",
      });
    }
    return planHandleUpdate(draft, handle, contact);
  });
}
