import { type Duplicate, findDuplicates } from "@/lib/accounts/customers/find-duplicates";
import { type CustomerSummary, summariseCustomer } from "@/lib/accounts/customers/search-customers";
import { type AuditRow, readAuditPage } from "@/lib/office/audit/list-audit-entries";
import type { Charge, Customer } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { type HandleUse, tallyHandleUse } from "@/lib/portfolio/handles/handle-use";
import { matchingHandles } from "./edit-customer";
import { type Holdings, holdingsOf } from "./merge-customers";
import { type ReferenceProgress, referenceProgress } from "./send-references";

export interface CustomerDetail extends CustomerSummary {
  createdAt: Date;
  holdings: Holdings;
  /** Those who were merged into this one. */
  merged: Pick<Customer, "id" | "name" | "reference">[];
  duplicates: Duplicate[];
  references: ReferenceProgress;
  /** The handles that an edit can change too, and the domains that would touch. */
  matching: { handleIds: string[]; use: HandleUse };
}

export type CustomerCharge = Charge & { domain: { name: string; unicodeName: string } | null };

export async function describeCustomer(platform: Platform, customer: Customer): Promise<CustomerDetail> {
  const { db } = platform;
  const [holdings, merged, duplicates, references, handles] = await Promise.all([
    holdingsOf(db, customer.id),
    db.customer.findMany({ where: { mergedIntoId: customer.id }, select: { id: true, name: true, reference: true } }),
    findDuplicates(platform, customer),
    referenceProgress(db, customer.id),
    matchingHandles(db, customer),
  ]);
  const matching = { handleIds: handles.map(({ handleId }) => handleId), use: await tallyHandleUse(db, handles) };
  const { createdAt } = customer;
  return { ...summariseCustomer(customer), createdAt, holdings, merged, duplicates, references, matching };
}

/** Newest first. */
export function listCustomerCharges({ db }: Platform, id: string, query: PageQuery): Promise<Page<CustomerCharge>> {
  const where = { customerId: id };
  const include = { domain: { select: { name: true, unicodeName: true } } };
  return readPage<CustomerCharge>(query, {
    sort: { field: "chargedAt", type: "date", descending: true },
    count: () => db.charge.count({ where }),
    fetch: (seek) => db.charge.findMany({ ...seek, include, where: { AND: [where, seek.where] } }),
  });
}

/** What has happened to the customer, to those merged into them, and to their domains and handles. */
export async function listCustomerHistory(platform: Platform, id: string, query: PageQuery): Promise<Page<AuditRow>> {
  // Each subject is a parameter of the query, so a very large customer's is their own record's history alone.
  const rows = await platform.db.$queryRaw<{ subject: string }[]>`
    SELECT 'customer:' || id AS subject FROM "Customer" WHERE ${id}::uuid IN (id, "mergedIntoId")
    UNION ALL SELECT 'handle:' || "handleId" FROM "Handle" WHERE "customerId" = ${id}::uuid
    UNION ALL SELECT 'domain:' || name FROM "Domain" WHERE "customerId" = ${id}::uuid`;
  const all = rows.map(({ subject }) => subject);
  const subjects = all.length > 2_000 ? all.filter((subject) => subject.startsWith("customer:")) : all;
  return readAuditPage(platform, { subject: { in: subjects } }, query);
}
