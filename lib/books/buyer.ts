import { contactOf } from "@/lib/customers/require-customer";
import type { Customer } from "@/lib/platform/database";
import type { Address } from "@/lib/registry/model";

/** Whom a document is made out to. */
export interface Buyer {
  name: string;
  reference: string;
  email: string;
  address: Address;
}

export function buyerOf(customer: Customer): Buyer {
  const { name, email, address } = contactOf(customer);
  return { name, reference: customer.reference, email, address };
}
