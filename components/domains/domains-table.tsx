import type { ReactNode } from "react";
import { CustomerLink } from "@/components/customers/customer-link";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, type Sorting, Table } from "@/components/ui/table";
import type { DomainRow } from "@/lib/domains/list-domains";
import { DomainBadges } from "./domain-badges";
import { Expiry } from "./expiry";

export function DomainsTable({
  domains,
  now,
  sorting,
}: {
  domains: DomainRow[];
  now: Date;
  sorting?: Sorting;
}): ReactNode {
  const columns: Column<DomainRow>[] = [
    {
      header: "Domain",
      sortKey: "name",
      cell: (domain) => (
        <>
          <RowLink href={`/domains/${domain.name}`}>{domain.unicodeName}</RowLink>
          {(domain.status !== "active" || domain.lockedAt || domain.atExpiry === "cancel") && (
            <div className="sm:hidden">
              <DomainBadges domain={domain} />
            </div>
          )}
        </>
      ),
    },
    {
      header: "Customer",
      from: "md",
      cell: ({ customer }) => <CustomerLink customer={customer} />,
    },
    { header: "Status", from: "sm", cell: (domain) => <DomainBadges domain={domain} /> },
    { header: "Expires", sortKey: "expires", cell: (domain) => <Expiry domain={domain} now={now} /> },
    {
      header: "Registered",
      sortKey: "registered",
      from: "xl",
      cell: ({ registeredAt }) => (
        <span className="text-muted">
          <NzDate value={registeredAt} />
        </span>
      ),
    },
  ];
  return <Table label="Domains" columns={columns} rows={domains} rowKey={({ id }) => id} sorting={sorting} />;
}
