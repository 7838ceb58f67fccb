import { z } from "zod";
import type { Customer, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import type { Address, Contact, Phone } from "@/lib/registry/model";
import { storedPhone, storedAddress } from "@/lib/registry/stored";

export const customerId = z.guid("Choose a customer.");

function noSuchCustomer(): Problem {
  return new Problem("That customer no longer exists. Choose another.", { field: "customerId" });
}

async function survivorOf(db: Transaction, customer: Customer | null): Promise<Customer | undefined> {
  return customer?.mergedIntoId ? findCustomer(db, customer.mergedIntoId) : (customer ?? undefined);
}

/** The id of a customer who was merged away gives the one they were merged into. */
export async function findCustomer(db: Transaction, id: string): Promise<Customer | undefined> {
  if (!customerId.safeParse(id).success) return undefined;
  return survivorOf(db, await db.customer.findUnique({ where: { id } }));
}

/** Those with this reference in any case, the very same first. Only old data has more than one. */
function withReference(db: Transaction, reference: string): Promise<Customer[]> {
  return db.$queryRaw<Customer[]>`
    SELECT * FROM "Customer" WHERE lower(reference) = lower(${reference}) ORDER BY reference <> ${reference}, id`;
}

/** It too follows a merge. */
export async function findCustomerByReference(db: Transaction, reference: string): Promise<Customer | undefined> {
  return survivorOf(db, (await withReference(db, reference))[0] ?? null);
}

/** Any customer but `id` that has this reference in any case. Nobody else can take it until the transaction ends. */
export async function lockReference(tx: Transaction, reference: string, id: string): Promise<Customer | undefined> {
  await lock(tx, "customer references");
  return (await withReference(tx, reference)).find((customer) => customer.id !== id);
}

export async function requireCustomer(db: Transaction, id: string): Promise<Customer> {
  const customer = await findCustomer(db, id);
  if (!customer) throw noSuchCustomer();
  return customer;
}

/** Just this row, merged or not. Nothing can be given to the customer until the transaction ends. */
export async function lockCustomer(tx: Transaction, id: string): Promise<Customer> {
  const [customer] = await tx.$queryRaw<Customer[]>`SELECT * FROM "Customer" WHERE id = ${id}::uuid FOR UPDATE`;
  if (!customer) throw noSuchCustomer();
  return customer;
}

export function contactOf(customer: Customer, privacy = false): Contact & { phone: Phone; address: Address } {
  const { name, email } = customer;
  return {
    name,
    organisation: customer.organisation ?? undefined,
    email,
    phone: storedPhone.parse(customer.phone),
    address: storedAddress.parse(customer.address),
    privacy,
  };
}

export function nameCustomers(db: Transaction, ids: string[]): Promise<Pick<Customer, "id" | "name">[]> {
  return db.customer.findMany({ where: { id: { in: ids } }, select: { id: true, name: true } });
}
