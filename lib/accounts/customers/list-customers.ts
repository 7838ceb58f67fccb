import { z } from "zod";
import type { Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { customersMatching, type CustomerSummary, summariseCustomer } from "./search-customers";

/** Read from a URL, so whatever makes no sense is dropped. */
export const customerListQuery = z.object({
  q: z.string().max(2_000).optional().catch(undefined),
  /** Whether they have domains with us now. */
  domains: z.enum(["some", "none"]).optional().catch(undefined),
  ...pageQuery.shape,
  sort: z.enum(["name", "added"]).catch("name"),
  direction: z.enum(["asc", "desc"]).catch("asc"),
});

type CustomerListQuery = z.output<typeof customerListQuery>;

export interface CustomerRow extends CustomerSummary {
  searchText: string;
  createdAt: Date;
  /** How many are with us now. */
  domains: number;
}

export const heldDomains = { status: { in: ["active", "cancelled"] } } satisfies Prisma.DomainWhereInput;

// The search text begins with the name, and files Āwhina under A.
const sorts = { name: { field: "searchText", type: "text" }, added: { field: "createdAt", type: "date" } } as const;

export function customersFiltered(filter: Pick<CustomerListQuery, "q" | "domains">): Prisma.CustomerWhereInput {
  return { ...customersMatching(filter.q ?? ""), domains: filter.domains && { [filter.domains]: heldDomains } };
}

export function listCustomers({ db }: Platform, query: CustomerListQuery): Promise<Page<CustomerRow>> {
  const where = customersFiltered(query);
  return readPage<CustomerRow>(query, {
    sort: { ...sorts[query.sort], descending: query.direction === "desc" },
    count: () => db.customer.count({ where }),
    async fetch(seek) {
      const customers = await db.customer.findMany({ ...seek, where: { AND: [where, seek.where] } });
      const counts = await db.domain.groupBy({
        by: "customerId",
        where: { ...heldDomains, customerId: { in: customers.map(({ id }) => id) } },
        _count: true,
      });
      return customers.map((customer) => ({
        ...summariseCustomer(customer),
        searchText: customer.searchText,
        createdAt: customer.createdAt,
        domains: counts.find(({ customerId }) => customerId === customer.id)?._count ?? 0,
      }));
    },
  });
}
