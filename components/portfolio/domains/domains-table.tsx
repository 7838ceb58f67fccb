import type { ReactNode } from "react";
import { CustomerLink } from "@/components/accounts/customers/customer-link";
import { SelectBox } from "@/components/bulk/actions/selection";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, type Sorting, Table } from "@/components/ui/table";
import type { DomainRow } from "@/lib/portfolio/domains/list-domains";
import { DomainBadges } from "./domain-badges";
import { Expiry } from "./expiry";

export function DomainsTable({
  domains,
  now,
  sorting,
  selectable,
}: {
  domains: DomainRow[];
  now: Date;
  sorting?: Sorting;
  /** It must then be inside a Selection. */
  selectable?: boolean;
}): ReactNode {
  const columns: Column<DomainRow>[] = [
    {
      header: "Domain",
      sortKey: "name",
      cell: (domain) => (
        <>
          <RowLink href={`/domains/${domain.name}`}>{domain.unicodeName}</RowLink>
          {(domain.status !== "active" || domain.registryBans.length > 0 || domain.atExpiry === "cancel") && (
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
      muted: true,
      cell: ({ registeredAt }) => <NzDate value={registeredAt} />,
    },
  ];
  if (selectable) {
    columns.unshift({
      header: "Selected",
      control: <SelectBox label="Select this page" />,
      cell: ({ name, unicodeName }) => <SelectBox name={name} label={`Select ${unicodeName}`} />,
    });
  }
  return <Table label="Domains" columns={columns} rows={domains} rowKey={({ id }) => id} sorting={sorting} />;
}
