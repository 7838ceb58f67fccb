import { randomUUID } from "node:crypto";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { customerEditInput } from "@/lib/portfolio/customers/edit-customer";
import { handleEditInput } from "@/lib/portfolio/handles/edit-handle";
import type { HandleDetail } from "@/lib/portfolio/handles/get-handle";
import { type Details, type TypedContact, typedContact } from "@/lib/registry/contacts/typed-contact";

type Typed = Partial<Omit<TypedContact, "address">> & { address?: Partial<TypedContact["address"]> };

function form(opened: Details, typed: Typed) {
  const was = typedContact(opened);
  return { was, contact: { ...was, ...typed, address: { ...was.address, ...typed.address } } };
}

/** What an edit form sends, having opened on `customer`. */
export function customerEdit(customer: CustomerSummary, typed: Typed, rest = {}) {
  const { id, reference } = customer;
  return customerEditInput.parse({
    customerId: id,
    wasReference: reference,
    reference,
    ...form(customer, typed),
    ...rest,
  });
}

export function handleEdit(handle: HandleDetail, typed: Typed, rest = {}) {
  return handleEditInput.parse({ key: randomUUID(), id: handle.id, ...form(handle.contact, typed), ...rest });
}
