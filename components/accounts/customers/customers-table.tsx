import type { ReactNode } from "react";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, type Sorting, Table } from "@/components/ui/table";
import type { CustomerRow } from "@/lib/accounts/customers/list-customers";
import { spellNumber } from "@/lib/platform/spell-count";
import { holderName } from "@/lib/registry/contacts/holder";

const columns: Column<CustomerRow>[] = [
  {
    header: "Customer",
    sortKey: "name",
    cell: (customer) => <RowLink href={`/customers/${customer.id}`}>{holderName(customer)}</RowLink>,
  },
  { header: "Email", from: "md", cell: ({ email }) => <span className="wrap-anywhere text-muted">{email}</span> },
  {
    header: "Reference",
    cell: ({ reference }) => <span className="wrap-anywhere text-muted tabular-nums">{reference}</span>,
  },
  {
    header: "Domains",
    align: "right",
    cell: ({ domains }) => <span className="tabular-nums">{spellNumber(domains)}</span>,
  },
  {
    header: "Added",
    sortKey: "added",
    align: "right",
    from: "sm",
    muted: true,
    cell: ({ createdAt }) => <NzDate value={createdAt} />,
  },
];

export function CustomersTable({ customers, sorting }: { customers: CustomerRow[]; sorting: Sorting }): ReactNode {
  return <Table label="Customers" columns={columns} rows={customers} rowKey={({ id }) => id} sorting={sorting} />;
}
