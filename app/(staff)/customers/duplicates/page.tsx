import { UserCheck } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { describeLikeness } from "@/components/accounts/customers/describe-likeness";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { type DuplicatePair, listDuplicates } from "@/lib/accounts/customers/find-duplicates";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import { spellCount } from "@/lib/platform/spell-count";
import { holderName } from "@/lib/registry/contacts/holder";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Likely duplicates" };

function who({ id, name, organisation, email, reference }: CustomerSummary): ReactNode {
  return (
    <>
      <RowLink href={`/customers/${id}`}>{holderName({ name, organisation })}</RowLink>
      <p className="text-xs wrap-anywhere text-muted">
        {email} · {reference}
      </p>
    </>
  );
}

const columns: Column<DuplicatePair>[] = [
  { header: "Customer", cell: ({ first }) => who(first) },
  { header: "Added later", cell: ({ second }) => who(second) },
  {
    header: "Why",
    from: "md",
    cell: ({ second }) => <p className="text-muted first-letter:uppercase">{describeLikeness(second.shares)}</p>,
  },
];

const compare: Column<DuplicatePair> = {
  header: "Compare",
  hideHeader: true,
  align: "right",
  cell: ({ first, second }) => (
    <ButtonLink size="sm" href={`/customers/${first.id}/merge?with=${second.id}`}>
      Compare
    </ButtonLink>
  ),
};

export default async function DuplicatesPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const { pairs, total } = await listDuplicates(getPortal());
  return (
    <>
      <PageHeader
        back={{ href: "/customers", label: "Customers" }}
        title="Likely duplicates"
        description="Customers who share a name or an email address."
      />
      <Card flush>
        {pairs.length === 0 ? (
          <EmptyState icon={UserCheck} title="No likely duplicates" />
        ) : (
          <>
            <Table
              label="Likely duplicates"
              columns={can(role, "customers:write") ? [...columns, compare] : columns}
              rows={pairs}
              rowKey={({ first, second }) => first.id + second.id}
            />
            <Pager
              summary={`${total > pairs.length ? `The likeliest ${pairs.length} of ` : ""}${spellCount(total, "pair")}`}
            />
          </>
        )}
      </Card>
    </>
  );
}
