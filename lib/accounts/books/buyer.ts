import { contactOf } from "@/lib/accounts/customers/require-customer";
import type { Customer } from "@/lib/platform/database";
import type { Address } from "@/lib/registry/model";

/** Whom a document is made out to. */
export interface Buyer {
  name: string;
  /** If there is one, it is the buyer, and `name` is whose attention the document is for. */
  organisation?: string;
  reference: string;
  email: string;
  address: Address;
}

export function buyerOf(customer: Customer): Buyer {
  const { name, organisation, email, address } = contactOf(customer);
  return { name, organisation, reference: customer.reference, email, address };
}
