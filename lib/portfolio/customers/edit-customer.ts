import { z } from "zod";
import { guardSelfService } from "@/lib/accounts/customers/allow-self-service";
import { customerSearchText } from "@/lib/accounts/customers/customer-search-text";
import {
  contactOf,
  customerId,
  lockCustomer,
  lockReference,
  requireCustomer,
} from "@/lib/accounts/customers/require-customer";
import { type Actor, audit } from "@/lib/platform/audit";
import { changeOf } from "@/lib/platform/change";
import { type Customer, type Handle, type Role, toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import { requireUnchanged } from "@/lib/platform/stale-edit";
import { typedText } from "@/lib/platform/typed-text";
import { planHandleUpdate } from "@/lib/portfolio/handles/edit-handle";
import { summariseHandle } from "@/lib/portfolio/handles/search-handles";
import { applyEdit, type Edit, editFields, readEdit } from "@/lib/registry/contacts/contact-edit";
import { soleName, underOneName } from "@/lib/registry/contacts/holder";
import { contactChanges, typedContact } from "@/lib/registry/contacts/typed-contact";
import type { Draft } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { addStep } from "@/lib/registry/operations/queue";
import { tryNow } from "@/lib/registry/operations/submit";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { markReferenceDue } from "./send-references";

export const customerEditInput = z
  .object({
    customerId,
    ...editFields,
    wasReference: z.string().max(2_000),
    reference: typedText("a reference", 64),
    /** The matching handles that the person was shown, and chose to change as well. */
    handleIds: z.array(z.string().max(64)).max(1_000).default([]),
  })
  .transform(readEdit);

export type CustomerEditInput = z.output<typeof customerEditInput>;

export interface CustomerEdited {
  /** The writes to their handles. */
  operations: OperationView[];
  /** How many domains are to get a new reference. */
  references: number;
}

async function connectionsWithOneName(db: Transaction): Promise<string[]> {
  return (await servedZones(db)).flatMap(({ connectionId, policy }) => (policy.contacts.oneName ? connectionId : []));
}

/**
 * The customer's handles that hold just the customer's own details, whatever their fax and privacy, and whatever their
 * organisation if the customer has none.
 */
export async function matchingHandles(db: Transaction, customer: Customer): Promise<Handle[]> {
  const theirs = contactOf(customer);
  const oneName = await connectionsWithOneName(db);
  const named = [customer.name, soleName(customer)].map((equals) => ({ contact: { path: ["name"], equals } }));
  const handles = await db.handle.findMany({
    where: { customerId: customer.id, OR: named },
    orderBy: { handleId: "asc" },
    take: 1_000,
  });
  return handles.filter((handle) => {
    const { contact } = summariseHandle(handle);
    const held = typedContact({
      ...contact,
      organisation: theirs.organisation && contact.organisation,
      fax: undefined,
    });
    const wanted = oneName.includes(handle.connectionId) ? underOneName(theirs) : theirs;
    return contactChanges(typedContact(wanted), held).length === 0;
  });
}

async function queueHandles(draft: Draft, customer: Customer, handleIds: string[], edit: Edit): Promise<string[]> {
  const matching = await matchingHandles(draft.tx, customer);
  const oneName = await connectionsWithOneName(draft.tx);
  const name = soleName(applyEdit(contactOf(customer), edit));
  const queued: string[] = [];
  for (const handleId of new Set(handleIds)) {
    const handle = matching.find((one) => one.handleId === handleId);
    if (!handle) {
      throw new Problem(`The handle ${handleId} no longer has this customer's details. Edit it on its own page.`);
    }
    const names = oneName.includes(handle.connectionId) && { name, organisation: undefined };
    const contact = applyEdit(summariseHandle(handle).contact, { ...edit, ...names });
    queued.push((await addStep(draft, await planHandleUpdate(draft, handle, contact))).id);
  }
  return queued;
}

export async function storeDetails(
  tx: Transaction,
  id: string,
  details: ReturnType<typeof contactOf>,
  own: { reference: string; selfService?: boolean },
): Promise<Customer> {
  const { name, organisation = null, email, phone, address } = details;
  const searchText = await customerSearchText(tx, { id, name, organisation, email, reference: own.reference });
  const data = { name, organisation, email, ...own, searchText, phone: toJson(phone), address: toJson(address) };
  return tx.customer.update({ where: { id }, data });
}

/** Changes only what the person changed. Sent twice, it finds nothing left to do. */
export async function editCustomer(
  portal: Portal,
  actor: Actor & { role?: Role },
  input: CustomerEditInput,
): Promise<CustomerEdited> {
  const now = await portal.clock.now();
  const { queued, references } = await portal.db.$transaction(async (tx) => {
    // Before the customer's row, as an import takes them.
    if (input.reference !== input.wasReference) await lock(tx, "customer references");
    const customer = await lockCustomer(tx, input.customerId);
    const { id } = customer;
    if (customer.mergedIntoId) throw new Problem(`${customer.name} has been merged into another. Reload the page.`);

    const subject = `customer:${id}`;
    const before = typedContact(contactOf(customer));
    const edited = applyEdit(contactOf(customer), input.edit);
    const reference = input.reference === input.wasReference ? customer.reference : input.reference;
    const details = contactChanges(before, typedContact({ ...edited, fax: undefined }));
    const changes = [...details, ...changeOf("Reference", customer.reference, reference)];
    if (changes.length === 0) return { queued: [], references: 0 };
    if (!input.anyway) {
      const theirs = changeOf("Reference", input.wasReference, customer.reference);
      await requireUnchanged(tx, subject, [...contactChanges(input.was, before), ...theirs]);
    }

    const renamed = reference !== customer.reference;
    if (renamed) await freeReference(tx, customer, reference);
    const after = await storeDetails(tx, id, edited, { reference });
    const summary = `Changed the customer ${edited.name}`;
    await audit(tx, { at: now, actor, event: "customer.update", subject, summary, changes });
    await guardSelfService(tx, actor, now, { before: customer, after });

    const draft: Draft = { platform: portal, tx, actor, now, background: false, triedAtOnce: true };
    return {
      queued: details.length > 0 ? await queueHandles(draft, customer, input.handleIds, input.edit) : [],
      references: renamed ? await markReferenceDue(tx, id) : 0,
    };
  });
  // The worker takes any beyond the first few.
  const operations = await Promise.all(queued.slice(0, 5).map((id) => tryNow(portal, id)));
  return { operations, references };
}

async function freeReference(tx: Transaction, customer: Customer, reference: string): Promise<void> {
  const holder = await lockReference(tx, reference, customer.id);
  if (!holder) return;
  if (holder.mergedIntoId !== customer.id) {
    const { name } = await requireCustomer(tx, holder.id);
    throw new Problem(`${name} has the reference ${holder.reference}. If they are the same customer, merge them.`, {
      field: "reference",
    });
  }
  // Both references already lead here, so they change places.
  await tx.customer.update({ where: { id: customer.id }, data: { reference: customer.id } });
  await tx.customer.update({ where: { id: holder.id }, data: { reference: customer.reference } });
}
