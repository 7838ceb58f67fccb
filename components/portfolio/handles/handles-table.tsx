import type { ReactNode } from "react";
import { CustomerLink } from "@/components/accounts/customers/customer-link";
import { DomainBadges } from "@/components/portfolio/domains/domain-badges";
import { contactRoleNames } from "@/components/registry/contacts/contact-details";
import { Badge } from "@/components/ui/badge";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { spellNumber } from "@/lib/platform/spell-count";
import type { TouchedDomain } from "@/lib/portfolio/handles/handle-use";
import type { HandleRow } from "@/lib/portfolio/handles/list-handles";
import { holderName } from "@/lib/registry/contacts/holder";

const columns: Column<HandleRow>[] = [
  {
    header: "Handle",
    cell: ({ handleId }) => (
      <span className="whitespace-nowrap">
        <RowLink href={`/handles/${encodeURIComponent(handleId)}`}>{handleId}</RowLink>
      </span>
    ),
  },
  {
    header: "Name",
    cell: ({ contact }) => (
      <span className="wrap-anywhere">
        {holderName(contact)} {contact.privacy && <Badge tone="info">Private</Badge>}
      </span>
    ),
  },
  {
    header: "Email",
    from: "md",
    cell: ({ contact }) => <span className="wrap-anywhere text-muted">{contact.email}</span>,
  },
  { header: "Customer", from: "xl", cell: ({ customer }) => <CustomerLink customer={customer} /> },
  {
    header: "Domains",
    align: "right",
    cell: ({ domains }) =>
      domains > 0 ? <span className="tabular-nums">{spellNumber(domains)}</span> : <Badge>Unused</Badge>,
  },
];

export function HandlesTable({ handles, hideCustomer }: { handles: HandleRow[]; hideCustomer?: boolean }): ReactNode {
  const shown = columns.filter(({ header }) => !hideCustomer || header !== "Customer");
  return <Table label="Handles" columns={shown} rows={handles} rowKey={({ id }) => id} />;
}

const touchedColumns: Column<TouchedDomain>[] = [
  { header: "Domain", cell: ({ name, unicodeName }) => <RowLink href={`/domains/${name}`}>{unicodeName}</RowLink> },
  {
    header: "As",
    cell: ({ roles }) => (
      <p className="lowercase first-letter:uppercase">{roles.map((role) => contactRoleNames[role]).join(", ")}</p>
    ),
  },
  { header: "Customer", from: "md", cell: ({ customer }) => <CustomerLink customer={customer} /> },
  { header: "Status", from: "sm", cell: (domain) => <DomainBadges domain={domain} /> },
];

export function TouchedDomainsTable({ domains }: { domains: TouchedDomain[] }): ReactNode {
  return <Table label="Domains that use it" columns={touchedColumns} rows={domains} rowKey={({ id }) => id} />;
}
