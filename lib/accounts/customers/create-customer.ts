import { createHash } from "node:crypto";
import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { toJson, type Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { searchText } from "@/lib/platform/search-text";
import { optionalText } from "@/lib/platform/typed-text";
import { contactFields, readPhones } from "@/lib/registry/contacts/contact-input";
import { holderName, isSameHolder } from "@/lib/registry/contacts/holder";
import { operationKey } from "@/lib/registry/operations/submit";
import { newReference } from "./new-references";
import { lockReference } from "./require-customer";
import { type CustomerSummary, summariseCustomer } from "./search-customers";

export const customerInput = z
  .object({
    key: operationKey,
    ...contactFields,
    /** One is made up if this is left blank. */
    reference: optionalText(64),
  })
  .transform(readPhones);

type CustomerInput = z.output<typeof customerInput>;

/** The id follows from the form's key, so a double click makes one customer. */
function idFor(key: string): string {
  const hex = createHash("sha256").update(`customer ${key}`).digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

export async function createCustomer(
  { db, clock }: Platform,
  actor: Actor,
  input: CustomerInput,
): Promise<CustomerSummary> {
  const now = await clock.now();
  return db.$transaction((tx) => addCustomer(tx, actor, input, now));
}

export async function addCustomer(
  tx: Transaction,
  actor: Actor,
  input: CustomerInput,
  now: Date,
): Promise<CustomerSummary> {
  const { name, email } = input;
  const organisation = input.organisation || null;
  const id = idFor(input.key);
  for (;;) {
    const reference = input.reference ?? newReference();
    const rival = input.reference && (await lockReference(tx, reference, id));
    if (rival) throw new Problem(`Another customer has the reference ${rival.reference}.`, { field: "reference" });
    const { count } = await tx.customer.createMany({
      skipDuplicates: true,
      data: {
        id,
        reference,
        name,
        organisation,
        email,
        phone: toJson(input.phone),
        address: toJson(input.address),
        searchText: searchText(name, organisation, email, reference),
        selfService: true,
        createdAt: now,
      },
    });
    if (count > 0) {
      const summary = `Added the customer ${holderName(input)}`;
      await audit(tx, { at: now, actor, event: "customer.create", subject: `customer:${id}`, summary });
    }
    const customer = await tx.customer.findUnique({ where: { id } });
    if (customer && (!isSameHolder(customer, input) || customer.email !== email)) {
      throw new Problem(`This form has already added ${customer.name}. Open a new one.`, {
        code: "key-reused",
        field: "key",
      });
    }
    if (customer) return summariseCustomer(customer);
    if (input.reference) throw new Problem(`Another customer has the reference ${reference}.`, { field: "reference" });
  }
}
