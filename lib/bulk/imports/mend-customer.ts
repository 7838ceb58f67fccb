import { isMadeUp } from "@/lib/accounts/customers/new-references";
import { contactOf } from "@/lib/accounts/customers/require-customer";
import { audit } from "@/lib/platform/audit";
import { type Change, changeOf } from "@/lib/platform/change";
import type { Customer } from "@/lib/platform/database";
import { storeDetails } from "@/lib/portfolio/customers/edit-customer";
import { markReferenceDue } from "@/lib/portfolio/customers/send-references";
import { applyEdit } from "@/lib/registry/contacts/contact-edit";
import { contactChanges, typedContact } from "@/lib/registry/contacts/typed-contact";
import type { Draft } from "@/lib/registry/operations/journal";
import type { ImportLayout } from "./fields";
import { sharesName } from "./match-names";
import { type GivenRow, type Identity, readGiven } from "./read-customer";

export interface Mending {
  customer: Customer;
  details: ReturnType<typeof contactOf>;
  reference: string;
  selfService: boolean;
  changes: Change[];
}

/**
 * What a row would change of a customer that we have. A blank cell clears nothing, and only a reference that Rehita
 * made up gives way to `unclaimed`, the row's own where no customer has it.
 */
export function planMending(
  layout: ImportLayout,
  row: GivenRow,
  identity: Identity,
  customer: Customer,
  unclaimed: string | undefined,
): Mending {
  const held = contactOf(customer);
  const { phone = held.phone, address } = readGiven(layout, row, held.address.country || "NZ");
  const { name = held.name, organisation = held.organisation } = identity;
  // A row that has only the company's name must not put it in the person's place.
  const isCompany = !identity.organisation && held.organisation && sharesName(identity, { name: held.organisation });
  const names = isCompany ? { organisation: name } : { name, organisation };
  const email =
    identity.email && identity.email.toLowerCase() !== held.email.toLowerCase() ? identity.email : held.email;
  const details = applyEdit(held, { ...names, email, phone, address });
  const reference = unclaimed && isMadeUp(customer.reference) ? unclaimed : customer.reference;
  // Nobody has vouched for an address that came from a file.
  const selfService = customer.selfService && email === held.email;
  const changes = [
    ...contactChanges(typedContact(held), typedContact(details)),
    ...changeOf("Reference", customer.reference, reference),
    ...(selfService === customer.selfService ? [] : changeOf("Self-service", "On", "Off")),
  ];
  return { customer, details, reference, selfService, changes };
}

export async function mendCustomer({ tx, actor, now }: Draft, mending: Mending, fileName: string): Promise<void> {
  const { customer, details, reference, selfService, changes } = mending;
  const { id } = customer;
  await storeDetails(tx, id, details, { reference, selfService });
  if (reference !== customer.reference) await markReferenceDue(tx, id);
  const summary = `Changed the customer ${details.name} from ${fileName}`;
  await audit(tx, { at: now, actor, event: "customer.update", subject: `customer:${id}`, summary, changes });
}
