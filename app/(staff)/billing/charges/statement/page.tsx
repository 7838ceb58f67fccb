import { Download } from "lucide-react";
import type { Metadata } from "next";
import Form from "next/form";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Paper } from "@/components/accounts/books/paper";
import { PrintButton } from "@/components/accounts/books/print-button";
import { Button, ButtonLink } from "@/components/ui/button";
import { formatDate } from "@/components/ui/format-date";
import { Input } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { describeCharge } from "@/lib/accounts/billing/describe-charge";
import { chargeQuery } from "@/lib/accounts/billing/list-charges";
import { getCustomerStatement } from "@/lib/accounts/books/customer-statement";
import { startOfNzDate } from "@/lib/platform/calendar";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { soleName } from "@/lib/registry/contacts/holder";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Statement" };

export default async function StatementPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("billing:read");
  const statement = await getCustomerStatement(getPortal(), chargeQuery.parse(await readQuery(searchParams)));
  if (!statement) notFound();
  const { customerId: customer, seller, buyer, from, to, charges, totals } = statement;
  const dates = [
    { name: "from", label: "From", value: from },
    { name: "to", label: "To", value: to },
  ];
  return (
    <>
      <div className="mb-4 max-w-4xl space-y-4 print:hidden">
        <PageHeader
          back={{ href: `/customers/${customer}`, label: "Customer" }}
          title={`Statement for ${soleName(buyer)}`}
          actions={
            <>
              <ButtonLink href={href("/api/billing/charges", { customer, from, to })} download icon={Download}>
                Export
              </ButtonLink>
              <PrintButton />
            </>
          }
        />
        <Form
          action="/billing/charges/statement"
          aria-label="Period"
          className="grid grid-cols-2 gap-2 sm:flex sm:gap-3"
        >
          <input type="hidden" name="customer" value={customer} />
          {dates.map(({ name, label, value }) => (
            <label key={name} className="flex min-w-0 gap-x-2 text-muted max-sm:flex-col sm:items-center">
              {label}
              <Input key={value} type="date" name={name} defaultValue={value} className="text-ink" />
            </label>
          ))}
          <Button type="submit" className="col-span-2">
            Show this period
          </Button>
        </Form>
        {from > to && <Notice tone="warning">The first date is after the last.</Notice>}
      </div>
      <Paper
        title="Statement"
        seller={seller}
        buyer={buyer}
        facts={{
          From: formatDate(startOfNzDate(from)),
          To: formatDate(startOfNzDate(to)),
          Made: formatDate(statement.madeAt),
        }}
        lines={charges.map((charge) => ({
          ...charge,
          key: charge.id,
          description: describeCharge(charge),
          detail: `${formatDate(charge.chargedAt)} · ${charge.invoiceLine?.invoice.number ?? "Not yet invoiced"}`,
        }))}
        totals={[
          ["Without GST", totals.netCents],
          ["GST", totals.gstCents],
          ["Total in NZD", totals.netCents + totals.gstCents],
        ]}
      >
        {totals.count > charges.length && (
          <p className="font-medium text-ink">
            The totals are of all {spellCount(totals.count, "line")}, but only the first{" "}
            {spellCount(charges.length, "line")} are shown. A shorter period, or the CSV, shows the rest.
          </p>
        )}
        <p>This lists charges and credits. It does not show payments, and is not an invoice.</p>
      </Paper>
    </>
  );
}
