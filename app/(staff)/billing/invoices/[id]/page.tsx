import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { Paper } from "@/components/accounts/books/paper";
import { PrintButton } from "@/components/accounts/books/print-button";
import { ButtonLink } from "@/components/ui/button";
import { formatDate } from "@/components/ui/format-date";
import { PageHeader } from "@/components/ui/page-header";
import { formatPercent } from "@/lib/accounts/billing/typed-figures";
import { getInvoice } from "@/lib/accounts/books/list-invoices";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export async function generateMetadata({ params }: PageInput<"id">): Promise<Metadata> {
  await requireStaff("billing:read");
  return { title: (await getInvoice(getPortal(), (await params).id))?.number ?? "Invoice not found" };
}

export default async function InvoicePage({ params }: PageInput<"id">): Promise<ReactNode> {
  await requireStaff("billing:read");
  const invoice = await getInvoice(getPortal(), (await params).id);
  if (!invoice) notFound();
  const { number, seller, buyer, lines, netCents, gstCents } = invoice;
  const isInvoice = invoice.kind === "invoice";
  const rates = [...new Set(lines.map(({ gstBasisPoints }) => formatPercent(gstBasisPoints)))];
  return (
    <>
      <div className="max-w-4xl print:hidden">
        <PageHeader
          back={{ href: "/billing/invoices", label: "Invoices" }}
          title={number}
          actions={
            <>
              <ButtonLink href={`/customers/${invoice.customerId}`}>Open the customer</ButtonLink>
              <PrintButton />
            </>
          }
        />
      </div>
      <Paper
        title={isInvoice ? "Tax invoice" : "Credit note"}
        seller={seller}
        buyer={buyer}
        facts={{ Number: number, Date: formatDate(invoice.issuedAt), Due: isInvoice && formatDate(invoice.dueAt) }}
        lines={lines.map((line) => ({
          ...line,
          key: line.chargeId,
          detail: [
            formatDate(line.chargedAt),
            rates.length > 1 && `GST at ${formatPercent(line.gstBasisPoints)}`,
            line.corrects && `Corrects invoice ${line.corrects}`,
          ]
            .filter(Boolean)
            .join(" · "),
        }))}
        totals={[
          ["Without GST", netCents],
          [rates.length === 1 ? `GST at ${rates[0]}` : "GST", gstCents],
          ["Total in NZD", netCents + gstCents],
        ]}
      >
        {isInvoice && seller.payment && <p>{seller.payment}</p>}
      </Paper>
    </>
  );
}
