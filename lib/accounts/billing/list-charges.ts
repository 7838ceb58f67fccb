import { z } from "zod";
import { withinDates } from "@/lib/platform/calendar";
import { ChargeKind, type Prisma, type Transaction } from "@/lib/platform/database";
import { writeCsv } from "@/lib/platform/files/write-csv";
import { type Listing, type Page, pageQuery, readBatches, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { searchTerm } from "@/lib/platform/search-text";
import { nameSearchTerm } from "@/lib/registry/names/domain-name";
import { chargeKindNames, describeCharge } from "./describe-charge";
import { typedDate } from "./typed-figures";

/** Read from a URL, so whatever makes no sense is dropped. */
export const chargeQuery = z.object({
  q: z.string().max(300).optional().catch(undefined),
  customer: z.guid().optional().catch(undefined),
  kind: z.enum(ChargeKind).optional().catch(undefined),
  show: z.enum(["uninvoiced", "noCustomer"]).optional().catch(undefined),
  /** New Zealand dates, both included. */
  from: typedDate.optional().catch(undefined),
  to: typedDate.optional().catch(undefined),
  ...pageQuery.shape,
});
type ChargeQuery = z.output<typeof chargeQuery>;

const include = {
  domain: { select: { name: true, unicodeName: true } },
  customer: { select: { name: true, reference: true } },
  invoiceLine: { select: { invoice: { select: { id: true, number: true } } } },
  refund: { select: { id: true } },
} as const;
export type ChargeRow = Prisma.ChargeGetPayload<{ include: typeof include }>;

export interface Totals {
  count: number;
  netCents: number;
  gstCents: number;
}

/** The charges that the next run of invoices will take. */
const uninvoiced = { customerId: { not: null }, invoiceLine: null } satisfies Prisma.ChargeWhereInput;

function chargesMatching({ q, customer, kind, show, from, to }: ChargeQuery): Prisma.ChargeWhereInput {
  const found = q?.trim() && [
    { domain: { searchName: { contains: nameSearchTerm(q) || searchTerm(q) } } },
    { customer: { searchText: { contains: searchTerm(q) } } },
  ];
  return {
    customerId: customer,
    kind,
    chargedAt: withinDates(from, to),
    AND: [found ? { OR: found } : {}, show ? { uninvoiced, noCustomer: { customerId: null } }[show] : {}],
  };
}

function fetchCharges(db: Transaction, query: ChargeQuery): Listing<ChargeRow>["fetch"] {
  return (seek) => db.charge.findMany({ ...seek, include, where: { AND: [chargesMatching(query), seek.where] } });
}

export async function totalCharges(db: Transaction, query: ChargeQuery): Promise<Totals> {
  const where = chargesMatching(query);
  const { _count, _sum } = await db.charge.aggregate({ where, _count: true, _sum: { netCents: true, gstCents: true } });
  return { count: _count, netCents: _sum.netCents ?? 0, gstCents: _sum.gstCents ?? 0 };
}

/** Newest first, with the totals of every page. */
export async function listCharges({ db }: Platform, query: ChargeQuery): Promise<Page<ChargeRow> & { totals: Totals }> {
  const totals = await totalCharges(db, query);
  const page = await readPage<ChargeRow>(query, {
    sort: { field: "chargedAt", type: "date", descending: true },
    count: async () => totals.count,
    fetch: fetchCharges(db, query),
  });
  return { ...page, totals };
}

/** Oldest first, a batch at a time. */
export function streamCharges(db: Transaction, query: ChargeQuery, size?: number): AsyncGenerator<ChargeRow[]> {
  return readBatches({ sort: { field: "chargedAt", type: "date" }, fetch: fetchCharges(db, query) }, size);
}

export function chargesCsv({ db }: Platform, query: ChargeQuery): AsyncGenerator<string> {
  return writeCsv<ChargeRow>(
    {
      "Date (NZ time)": ({ chargedAt }) => chargedAt,
      Customer: ({ customer }) => customer?.name,
      Reference: ({ customer }) => customer?.reference,
      Domain: ({ domain }) => domain?.unicodeName,
      Kind: ({ kind }) => chargeKindNames[kind],
      Description: describeCharge,
      Invoice: ({ invoiceLine }) => invoiceLine?.invoice.number,
      Net: ({ netCents }) => netCents / 100,
      "GST rate (%)": ({ gstBasisPoints }) => gstBasisPoints / 100,
      GST: ({ gstCents }) => gstCents / 100,
      Total: ({ netCents, gstCents }) => (netCents + gstCents) / 100,
    },
    streamCharges(db, query),
  );
}
