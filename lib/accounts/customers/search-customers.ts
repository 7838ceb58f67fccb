import type { Customer, Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { everyWordOf } from "@/lib/platform/search-text";
import type { Address, Phone } from "@/lib/registry/model";
import { contactOf, findCustomer } from "./require-customer";

export interface CustomerSummary extends Pick<Customer, "id" | "reference" | "name" | "email"> {
  organisation?: string;
  phone: Phone;
  address: Address;
}

export function summariseCustomer(customer: Customer): CustomerSummary {
  const { name, organisation, email, phone, address } = contactOf(customer);
  return { id: customer.id, reference: customer.reference, name, organisation, email, phone, address };
}

/** Every word must be somewhere in either name, the email address or the reference. Nobody merged away is found. */
export function customersMatching(typed: string): Prisma.CustomerWhereInput {
  return { mergedIntoId: null, AND: everyWordOf(typed.slice(0, 200)) };
}

export async function searchCustomers({ db }: Platform, typed: string, take = 10): Promise<CustomerSummary[]> {
  const customers = await db.customer.findMany({
    where: customersMatching(typed),
    orderBy: [{ searchText: "asc" }, { id: "asc" }],
    take,
  });
  return customers.map(summariseCustomer);
}

export async function getCustomerSummary({ db }: Platform, id: string): Promise<CustomerSummary | undefined> {
  const customer = await findCustomer(db, id);
  return customer ? summariseCustomer(customer) : undefined;
}
