import { FileText } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { IssueDialog } from "@/components/accounts/books/issue-dialog";
import { UnfinishedJobs } from "@/components/platform/unfinished-jobs";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Filters } from "@/components/ui/filters";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { totalCharges } from "@/lib/accounts/billing/list-charges";
import { invoiceRunJob } from "@/lib/accounts/books/issue-invoices";
import { invoiceQuery, type InvoiceView, listInvoices } from "@/lib/accounts/books/list-invoices";
import { readBillingSettings } from "@/lib/accounts/books/settings";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { can } from "@/lib/office/access/permissions";
import { nzDate } from "@/lib/platform/calendar";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { listUnfinished } from "@/lib/platform/jobs/form-job";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import { soleName } from "@/lib/registry/contacts/holder";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Invoices" };

const columns: Column<InvoiceView>[] = [
  {
    header: "Number",
    cell: ({ id, number, kind }) => (
      <div className="flex flex-wrap items-center gap-x-2 whitespace-nowrap">
        <RowLink href={`/billing/invoices/${id}`}>{number}</RowLink>
        {kind === "creditNote" && <Badge tone="info">Credit note</Badge>}
      </div>
    ),
  },
  {
    header: "Customer",
    cell: ({ customerId, buyer }) => (
      <RowLink quiet href={`/customers/${customerId}`}>
        {soleName(buyer)}
      </RowLink>
    ),
  },
  { header: "Date", from: "sm", cell: ({ issuedAt }) => <NzDate value={issuedAt} /> },
  { header: "Net", align: "right", from: "md", cell: ({ netCents }) => <Money cents={netCents} /> },
  { header: "GST", align: "right", from: "md", cell: ({ gstCents }) => <Money cents={gstCents} /> },
  { header: "Total", align: "right", cell: ({ netCents, gstCents }) => <Money cents={netCents + gstCents} /> },
];

const kinds = [
  { value: "", label: "Both kinds" },
  { value: "invoice", label: "Invoices" },
  { value: "creditNote", label: "Credit notes" },
];

export default async function InvoicesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const query = invoiceQuery.parse(given);
  const customer = await fromDatabase(findCustomer, query.customer ?? "");
  const jobs = await listUnfinished(portal, invoiceRunJob);
  const [page, waiting, { seller }, now] = await Promise.all([
    listInvoices(portal, { ...query, customer: customer?.id }),
    fromDatabase(totalCharges, { show: "uninvoiced", customer: customer?.id }),
    fromDatabase(readBillingSettings),
    portal.clock.now(),
  ]);
  const link = (changes: Query): string =>
    href("/billing/invoices", { ...given, after: null, before: null, ...changes });
  const empty = Object.values(given).some(Boolean) ? (
    <EmptyState
      icon={FileText}
      title="No documents match"
      action={<ButtonLink href="/billing/invoices">Clear the filters</ButtonLink>}
    />
  ) : (
    <EmptyState icon={FileText} title="No invoices have been issued">
      Issuing gives each customer one invoice for their charges, and one credit note for their credits.
    </EmptyState>
  );
  const toInvoice = `${spellCount(waiting.count, "charge or credit", "charges and credits")} to invoice, for ${formatCents(waiting.netCents + waiting.gstCents)} with GST.`;

  return (
    <>
      <PageHeader
        title={customer ? `Invoices for ${customer.name}` : "Invoices"}
        description={waiting.count > 0 ? toInvoice : "There is nothing to invoice."}
        actions={
          <>
            {customer && <ButtonLink href={link({ customer: null })}>Show every customer</ButtonLink>}
            {seller && can(role, "billing:write") && (
              <IssueDialog variant="primary" today={nzDate(now)} customerId={customer?.id} />
            )}
          </>
        }
      />
      <UnfinishedJobs jobs={jobs} mayStop={can(role, "billing:write")} />
      {!seller && (
        <Notice
          className="mb-4"
          tone="warning"
          actions={
            <ButtonLink size="sm" href="/billing/settings">
              Enter your details
            </ButtonLink>
          }
        >
          An invoice must show your name and GST number, so none can be issued yet.
        </Notice>
      )}
      <Filters
        searchLabel="Search by number or customer"
        selects={[{ name: "kind", label: "Kind", options: kinds }]}
        dated
      />
      <Card flush>
        <Paged page={page} noun="document" link={link} newestFirst empty={empty}>
          <Table label="Invoices and credit notes" columns={columns} rows={page.rows} rowKey={({ id }) => id} />
        </Paged>
      </Card>
    </>
  );
}
