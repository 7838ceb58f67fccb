import { z } from "zod";
import { chargeQuery } from "@/lib/accounts/billing/list-charges";
import { withinDates } from "@/lib/platform/calendar";
import { type Charge, type Invoice, InvoiceKind, type InvoiceLine, type Prisma } from "@/lib/platform/database";
import { type Page, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { everyWordOf } from "@/lib/platform/search-text";
import { type Buyer, storedBuyer } from "./buyer";
import { type Seller, storedSeller } from "./settings";

/** Documents are filtered as charges are. */
export const invoiceQuery = chargeQuery
  .omit({ show: true })
  .extend({ kind: z.enum(InvoiceKind).optional().catch(undefined) });

export interface InvoiceView extends Omit<Invoice, "seller" | "buyer" | "netCents" | "gstCents"> {
  seller: Seller;
  buyer: Buyer;
  netCents: number;
  gstCents: number;
}

type InvoiceLineView = Pick<InvoiceLine, "chargeId" | "description" | "corrects"> &
  Pick<Charge, "chargedAt" | "netCents" | "gstCents" | "gstBasisPoints">;

export type InvoiceWithLines = InvoiceView & { lines: InvoiceLineView[] };

export const withLines = {
  lines: {
    orderBy: { position: "asc" },
    include: { charge: { select: { chargedAt: true, netCents: true, gstCents: true, gstBasisPoints: true } } },
  },
} as const;

function viewOf(invoice: Invoice): InvoiceView {
  return {
    ...invoice,
    seller: storedSeller.parse(invoice.seller),
    buyer: storedBuyer.parse(invoice.buyer),
    netCents: Number(invoice.netCents),
    gstCents: Number(invoice.gstCents),
  };
}

export function viewWithLines(invoice: Prisma.InvoiceGetPayload<{ include: typeof withLines }>): InvoiceWithLines {
  return { ...viewOf(invoice), lines: invoice.lines.map(({ charge, ...line }) => ({ ...line, ...charge })) };
}

/** Newest first. */
export function listInvoices({ db }: Platform, query: z.output<typeof invoiceQuery>): Promise<Page<InvoiceView>> {
  const where = {
    customerId: query.customer,
    kind: query.kind,
    issuedAt: withinDates(query.from, query.to),
    AND: everyWordOf(query.q ?? ""),
  };
  return readPage<InvoiceView>(query, {
    sort: { field: "position", type: "number", descending: true },
    count: () => db.invoice.count({ where }),
    fetch: async (seek) => (await db.invoice.findMany({ ...seek, where: { AND: [where, seek.where] } })).map(viewOf),
  });
}

export async function getInvoice({ db }: Platform, id: string): Promise<InvoiceWithLines | undefined> {
  if (!z.guid().safeParse(id).success) return undefined;
  const invoice = await db.invoice.findUnique({ where: { id }, include: withLines });
  return invoice ? viewWithLines(invoice) : undefined;
}
