import { z } from "zod";
import { type Customer, type Handle, toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import { contactInput } from "@/lib/registry/contacts/contact-input";
import { type Contact, type ContactRole, contactRoles } from "@/lib/registry/model";
import { type Draft, openOn, openStates } from "@/lib/registry/operations/journal";
import { addStep } from "@/lib/registry/operations/queue";
import type { ContactAssignments, ContactOrigin } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { handleCreation, handleCreationStep, newHandleId } from "./create-handle";
import { fitContact, sourceOf, wholeContactOf } from "./fit-contact";

const customer = z.object({ use: z.literal("customer") });
const handle = z.object({
  use: z.literal("handle"),
  handleId: z.string("Choose a handle.").regex(/^[\x20-\x7e]{1,64}$/, "Choose a handle."),
});
const details = z.object({ use: z.literal("details"), contact: contactInput });
/** The registrant stands in as the admin contact, and the registrar as the technical one. */
const standIn = z.object({ use: z.literal("default") });

const registrantChoice = z.discriminatedUnion("use", [customer, handle, details]);
const contactChoice = z.discriminatedUnion("use", [customer, handle, details, standIn]);

export const contactChoices = z.object({
  registrant: registrantChoice.default({ use: "customer" }),
  admin: contactChoice.default({ use: "default" }),
  technical: contactChoice.default({ use: "default" }),
});

/** For an edit: a role that is left out stays as it is. */
export const contactEdits = z
  .object({ registrant: registrantChoice, admin: contactChoice, technical: contactChoice })
  .partial();

export type ContactChoice = z.output<typeof contactChoice>;

interface Owner {
  connectionId: string;
  customer: Customer | null;
}

/** False for a role that the zone lacks and that nobody was named for. */
export function takesRole(policy: ZonePolicy, role: ContactRole, choice: ContactChoice | undefined): boolean {
  if (policy.contacts.roles.includes(role)) return true;
  if (!choice || choice.use === "default") return false;
  throw new Problem(`A .${policy.zone} domain has no ${role} contact.`, { field: `contacts.${role}.use` });
}

/** Turns choices into handles, queueing any that must be made. The domain's write goes `after` those. */
export async function assignContacts(
  draft: Draft,
  owner: Owner & { policy: ZonePolicy },
  choices: Partial<Record<ContactRole, ContactChoice>>,
  privacy: boolean,
): Promise<{ contacts: ContactAssignments; after: string[] }> {
  const contacts: ContactAssignments = {};
  const after = new Set<string>();
  for (const role of contactRoles) {
    const choice = choices[role];
    if (choice === undefined || !takesRole(owner.policy, role, choice)) continue;
    if (choice.use === "default") {
      contacts[role] = "default";
    } else if (choice.use === "handle") {
      const { handleId } = choice;
      if ((await draft.tx.handle.count({ where: { connectionId: owner.connectionId, handleId } })) === 0) {
        throw new Problem(`There is no handle ${handleId} at the .${owner.policy.zone} registry.`, {
          field: `contacts.${role}.handleId`,
        });
      }
      contacts[role] = { handleId };
    } else {
      const contact =
        choice.use === "details"
          ? choice.contact
          : owner.customer && wholeContactOf(owner.customer, `contacts.${role}.use`);
      if (!contact) throw new Problem("This domain has no customer.", { field: `contacts.${role}.use` });
      const fitted = fitContact({ ...contact, privacy }, owner.policy, sourceOf(role, choice.use));
      const { handleId, operationId } = await handleFor(draft, owner, fitted);
      contacts[role] = { handleId };
      if (operationId) after.add(operationId);
    }
  }
  return { contacts, after: [...after] };
}

/** Of these handles, those that were made as a copy of `basedOn`. */
async function copiesOf(tx: Transaction, handles: Handle[], basedOn: ContactOrigin): Promise<Handle[]> {
  const made = await tx.operation.findMany({
    where: {
      subject: { in: handles.map(({ handleId }) => `handle:${handleId}`) },
      state: "done",
      write: { path: ["basedOn"], equals: toJson(basedOn) },
    },
    select: { subject: true },
  });
  return handles.filter(({ handleId }) => made.some(({ subject }) => subject === `handle:${handleId}`));
}

/**
 * The customer's handle with just these details: one that exists, one on its way, or a new one. With `basedOn` it must
 * be a copy of that contact, since one that only looks the same lacks what we do not show.
 */
export async function handleFor(
  draft: Draft,
  { connectionId, customer }: Owner,
  contact: Contact,
  basedOn?: ContactOrigin,
): Promise<{ handleId: string; operationId?: string }> {
  const { tx } = draft;
  const customerId = customer?.id ?? null;
  const wanted = JSON.stringify(toJson(contact));
  await lock(tx, "handles of", customerId);

  // The row lock keeps it from being refused before whatever waits for it has been committed.
  const [coming] = await tx.$queryRaw<{ operationId: string; handleId: string }[]>`
    SELECT id AS "operationId", write->>'handleId' AS "handleId" FROM "Operation"
    WHERE state = ANY(${openStates}::"OperationState"[]) AND kind = ${handleCreation.name}
      AND "connectionId" = ${connectionId}::uuid AND input->>'customerId' IS NOT DISTINCT FROM ${customerId}::text
      AND write->'contact' = ${wanted}::jsonb
      AND write->'basedOn' IS NOT DISTINCT FROM ${basedOn ? JSON.stringify(basedOn) : null}::jsonb
    LIMIT 1 FOR SHARE`;
  if (coming) return coming;

  const held = toJson({ ...contact, organisation: contact.organisation || undefined });
  const alike = await tx.handle.findMany({
    where: { connectionId, customerId, contact: { equals: held } },
    orderBy: basedOn && { observedAt: "desc" },
    take: basedOn ? 100 : 1,
  });
  const [existing] = basedOn ? await copiesOf(tx, alike, basedOn) : alike;
  // One that is being edited or deleted will not have these details for long.
  const changing = existing && (await tx.operation.count({ where: openOn(`handle:${existing.handleId}`) }));
  if (existing && !changing) return { handleId: existing.handleId };

  const handleId = newHandleId();
  const { id } = await addStep(draft, handleCreationStep({ connectionId, customerId }, handleId, contact, basedOn));
  return { handleId, operationId: id };
}
