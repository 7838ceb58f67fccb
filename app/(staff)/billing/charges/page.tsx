import { Receipt } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AdjustDialog, ReverseAdjustmentDialog } from "@/components/accounts/billing/adjust-dialogs";
import { chargeColumns } from "@/components/accounts/billing/charges-table";
import { Figures } from "@/components/bulk/actions/figures";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { FilteredDownload } from "@/components/ui/files/export-button";
import { Filters } from "@/components/ui/filters";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { chargeKindNames } from "@/lib/accounts/billing/describe-charge";
import { chargeQuery, type ChargeRow, listCharges } from "@/lib/accounts/billing/list-charges";
import { isByHand } from "@/lib/accounts/billing/reverse-adjustment";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { formatCents } from "@/lib/platform/money";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Charges" };

const shared = (header: string, from?: Column<ChargeRow>["from"]): Column<ChargeRow>[] =>
  chargeColumns.filter((column) => column.header === header).map((column) => ({ ...column, from }));

const columns: Column<ChargeRow>[] = [
  {
    header: "Customer and domain",
    cell: ({ customerId, customer, domain }) => (
      <div className="grid justify-items-start *:py-0.5">
        {customer ? <RowLink href={`/customers/${customerId}`}>{customer.name}</RowLink> : <span>No customer</span>}
        {domain && (
          <RowLink quiet href={`/domains/${domain.name}`}>
            {domain.unicodeName}
          </RowLink>
        )}
      </div>
    ),
  },
  ...shared("For", "md"),
  ...shared("Date", "sm"),
  {
    header: "Invoice",
    from: "md",
    cell: ({ invoiceLine }) => (
      <span className="whitespace-nowrap text-muted">
        {invoiceLine ? (
          <RowLink quiet href={`/billing/invoices/${invoiceLine.invoice.id}`}>
            {invoiceLine.invoice.number}
          </RowLink>
        ) : (
          "Not yet"
        )}
      </span>
    ),
  },
  ...shared("Net", "xl"),
  ...shared("GST", "xl"),
  {
    header: "Total",
    align: "right",
    cell: ({ netCents, gstCents, chargedAt }) => (
      <span className="font-medium">
        <Money cents={netCents + gstCents} />
        <span className="block text-xs font-normal text-muted sm:hidden">
          <NzDate value={chargedAt} />
        </span>
      </span>
    ),
  },
];

const isReversible = (charge: ChargeRow): boolean => isByHand(charge) && !charge.refund;

const reverseColumn: Column<ChargeRow> = {
  header: "Reverse",
  hideHeader: true,
  align: "right",
  cell: (charge) =>
    isReversible(charge) && (
      <ReverseAdjustmentDialog
        chargeId={charge.id}
        reason={charge.reason ?? ""}
        cents={charge.netCents + charge.gstCents}
      />
    ),
};

const selects = [
  {
    name: "kind",
    label: "Kind",
    options: [
      { value: "", label: "Any kind" },
      ...Object.entries(chargeKindNames).map(([value, label]) => ({ value, label })),
    ],
  },
  {
    name: "show",
    label: "Show",
    options: [
      { value: "", label: "Everything" },
      { value: "uninvoiced", label: "To invoice" },
      { value: "noCustomer", label: "No customer" },
    ],
  },
];

export default async function ChargesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const query = chargeQuery.parse(given);
  const customer = await getCustomerSummary(portal, query.customer ?? "");
  const page = await listCharges(portal, { ...query, customer: customer?.id });
  const filter = { ...given, customer: customer?.id, after: null, before: null };
  const link = (changes: Query): string => href("/billing/charges", { ...filter, ...changes });
  const { netCents, gstCents } = page.totals;
  const mayReverse = can(role, "billing:write") && page.rows.some(isReversible);
  const empty = Object.values(given).some(Boolean) ? (
    <EmptyState
      icon={Receipt}
      title="No charges match"
      action={<ButtonLink href="/billing/charges">Clear the filters</ButtonLink>}
    />
  ) : (
    <EmptyState icon={Receipt} title="Nobody has been charged yet">
      Each registration, renewal and refund appears here as it happens.
    </EmptyState>
  );

  return (
    <>
      <PageHeader
        title={customer ? `Charges to ${customer.name}` : "Charges"}
        description="What customers have been charged and credited. A line is never changed or removed."
        actions={
          <>
            {customer && <ButtonLink href={link({ customer: null })}>Show every customer</ButtonLink>}
            <FilteredDownload path="/api/billing/charges" of={{ customer: customer?.id }}>
              Export
            </FilteredDownload>
            {can(role, "billing:write") && <AdjustDialog customer={customer} />}
          </>
        }
      />
      <div className="mb-5">
        <Figures
          figures={{
            "Without GST": formatCents(netCents),
            GST: formatCents(gstCents),
            Total: formatCents(netCents + gstCents),
          }}
        />
      </div>
      <Filters searchLabel="Search by customer or domain" selects={selects} dated />
      <Card flush>
        <Paged page={page} noun="line" link={link} newestFirst empty={empty}>
          <Table
            label="Charges"
            columns={mayReverse ? [...columns, reverseColumn] : columns}
            rows={page.rows}
            rowKey={({ id }) => id}
          />
        </Paged>
      </Card>
    </>
  );
}
