import { Contact, SearchX } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HandlesTable } from "@/components/portfolio/handles/handles-table";
import { NewHandleDialog } from "@/components/portfolio/handles/new-handle-dialog";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { Filters, type SelectFilter } from "@/components/ui/filters";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { listHandleHomes } from "@/lib/portfolio/handles/list-handle-homes";
import { handleListQuery, listHandles } from "@/lib/portfolio/handles/list-handles";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Handles" };

const selects: SelectFilter[] = [
  {
    name: "customer",
    label: "Customer",
    options: [
      { value: "", label: "Any customer" },
      { value: "none", label: "No customer" },
    ],
  },
  {
    name: "privacy",
    label: "Privacy",
    options: [
      { value: "", label: "Private or not" },
      { value: "private", label: "Private" },
      { value: "public", label: "Not private" },
    ],
  },
];

export default async function HandlesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const given = await readQuery(searchParams);
  const page = await listHandles(getPortal(), handleListQuery.parse(given));
  const link = (changes: Query): string => href("/handles", { ...given, after: null, before: null, ...changes });
  const empty = Object.values(given).some(Boolean) ? (
    <EmptyState
      icon={SearchX}
      title="No handles match"
      action={<ButtonLink href="/handles">Clear the filters</ButtonLink>}
    />
  ) : (
    <EmptyState icon={Contact} title="No handles yet">
      One is made for a customer when you register their first domain.
    </EmptyState>
  );

  return (
    <>
      <PageHeader
        title="Handles"
        description="Contacts that the registry holds. A change to one reaches every domain that uses it."
        actions={
          <>
            <ExportButton list="handles" />
            {can(role, "handles:write") && <NewHandleDialog homes={await fromDatabase(listHandleHomes)} />}
          </>
        }
      />
      <Filters searchLabel="Search by id, name or email" selects={selects} />
      <Card flush>
        <Paged page={page} noun="handle" link={link} empty={empty}>
          <HandlesTable handles={page.rows} />
        </Paged>
      </Card>
    </>
  );
}
