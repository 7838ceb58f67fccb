import { randomUUID } from "node:crypto";
import { parse } from "csv-parse/sync";
import { adjustAccount, adjustmentInput } from "@/lib/accounts/billing/adjust-account";
import { issueInvoices } from "@/lib/accounts/books/issue-invoices";
import { nzDate } from "@/lib/platform/calendar";
import type { Portal } from "@/lib/registry/operations/portal";
import { staff } from "./fixtures";

/** A negative amount is a credit. */
export function adjust(portal: Portal, customerId: string, dollars: number, reason = "By hand", domain?: string) {
  const [direction, amount] = [dollars < 0 ? "credit" : "charge", String(Math.abs(dollars))];
  return adjustAccount(
    portal,
    staff,
    adjustmentInput.parse({ key: randomUUID(), customerId, direction, amount, reason, domain }),
  );
}

export async function issueAll(portal: Portal, customerId?: string) {
  return issueInvoices(portal, staff, { through: nzDate(await portal.clock.now()), customerId });
}

/** Gives each of some new customers that many charges of $29.95, without going to a registry. */
export async function chargeMany(portal: Portal, counts: number[]) {
  const at = await portal.clock.now();
  const customers = counts.map((_, index) => ({
    id: randomUUID(),
    reference: `R${index}`,
    name: `Customer ${index}`,
    email: `c${index}@example.com`,
    phone: { countryCode: "", areaCode: "", localNumber: "" },
    address: { line1: "1 Example Road", city: "Nelson", country: "NZ" },
    searchText: `customer ${index}`,
    createdAt: at,
  }));
  await portal.db.customer.createMany({ data: customers });
  const sale = {
    termMonths: 0,
    periodStart: at,
    periodEnd: at,
    chargedAt: at,
    netCents: 2_995,
    gstCents: 449,
    gstBasisPoints: 1_500,
  };
  await portal.db.charge.createMany({
    data: customers.flatMap(({ id }, index) =>
      Array.from({ length: counts[index]! }, () => ({
        ...sale,
        kind: "adjustment" as const,
        reason: "Hosting",
        customerId: id,
        causeRegistrarId: "",
        causeId: randomUUID(),
      })),
    ),
  });
  return customers;
}

export async function textOf(csv: AsyncIterable<string>) {
  let text = "";
  for await (const part of csv) text += part;
  return text;
}

export const rowsOf = (csv: string) => parse<Record<string, string>>(csv, { columns: true, bom: true });
