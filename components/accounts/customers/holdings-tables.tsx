import type { ReactNode } from "react";
import { chargeColumns } from "@/components/accounts/billing/charges-table";
import { DomainBadges } from "@/components/portfolio/domains/domain-badges";
import { Expiry } from "@/components/portfolio/domains/expiry";
import { type Column, RowLink, Table } from "@/components/ui/table";
import type { CustomerCharge } from "@/lib/portfolio/customers/get-customer";
import type { DomainRow } from "@/lib/portfolio/domains/list-domains";

export function CustomerDomainsTable({ domains, now }: { domains: DomainRow[]; now: Date }): ReactNode {
  const columns: Column<DomainRow>[] = [
    { header: "Domain", cell: ({ name, unicodeName }) => <RowLink href={`/domains/${name}`}>{unicodeName}</RowLink> },
    { header: "Status", cell: (domain) => <DomainBadges domain={domain} /> },
    { header: "Expires", cell: (domain) => <Expiry domain={domain} now={now} /> },
  ];
  return <Table label="Domains" columns={columns} rows={domains} rowKey={({ id }) => id} />;
}

export function CustomerChargesTable({ charges }: { charges: CustomerCharge[] }): ReactNode {
  const columns: Column<CustomerCharge>[] = [
    {
      header: "Domain",
      cell: ({ domain }) => domain && <RowLink href={`/domains/${domain.name}`}>{domain.unicodeName}</RowLink>,
    },
    ...chargeColumns.map((column) => (column.header === "For" ? { ...column, from: "sm" as const } : column)),
  ];
  return <Table label="Charges" columns={columns} rows={charges} rowKey={({ id }) => id} />;
}
