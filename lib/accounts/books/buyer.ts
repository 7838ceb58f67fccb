import { z } from "zod";
import { contactOf } from "@/lib/accounts/customers/require-customer";
import type { Customer } from "@/lib/platform/database";
import { storedAddress } from "@/lib/registry/stored";

/** Whom a document is made out to. */
export const storedBuyer = z.object({
  name: z.string(),
  /** If there is one, it is the buyer, and `name` is whose attention the document is for. */
  organisation: z.string().optional(),
  reference: z.string(),
  email: z.string(),
  address: storedAddress,
});

export type Buyer = z.output<typeof storedBuyer>;

export function buyerOf(customer: Customer): Buyer {
  const { name, organisation, email, address } = contactOf(customer);
  return { name, organisation, reference: customer.reference, email, address };
}
