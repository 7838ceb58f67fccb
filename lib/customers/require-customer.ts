import { z } from "zod";
import type { Customer, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Address, Contact, Phone } from "@/lib/registry/model";

export const customerId = z.guid("Choose a customer.");

export async function requireCustomer(db: Transaction, id: string): Promise<Customer> {
  const customer = await db.customer.findUnique({ where: { id } });
  if (!customer) throw new Problem("That customer no longer exists. Choose another.", { field: "customerId" });
  return customer;
}

export function contactOf(customer: Customer, privacy = false): Contact & { phone: Phone; address: Address } {
  const { name, email } = customer;
  return {
    name,
    email,
    phone: customer.phone as unknown as Phone,
    address: customer.address as unknown as Address,
    privacy,
  };
}
