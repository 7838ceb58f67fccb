import { SearchX, Users } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AddCustomer } from "@/components/accounts/customers/add-customer";
import { CustomersTable } from "@/components/accounts/customers/customers-table";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { Filters } from "@/components/ui/filters";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { customerListQuery, listCustomers } from "@/lib/accounts/customers/list-customers";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Customers" };

const holdings = [
  { value: "", label: "All customers" },
  { value: "some", label: "With domains" },
  { value: "none", label: "Without domains" },
];

export default async function CustomersPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const given = await readQuery(searchParams);
  const query = customerListQuery.parse(given);
  const page = await listCustomers(getPortal(), query);
  const link = (changes: Query): string => href("/customers", { ...given, after: null, before: null, ...changes });
  const empty = Object.values(given).some(Boolean) ? (
    <EmptyState
      icon={SearchX}
      title="No customers match"
      action={<ButtonLink href="/customers">Clear the filters</ButtonLink>}
    />
  ) : (
    <EmptyState icon={Users} title="No customers yet">
      A customer is who you bill for a domain.
    </EmptyState>
  );

  return (
    <>
      <PageHeader
        title="Customers"
        actions={
          <>
            <ButtonLink href="/customers/duplicates">Find duplicates</ButtonLink>
            <ExportButton list="customers" />
            {can(role, "customers:write") && <AddCustomer />}
          </>
        }
      />
      <Filters
        searchLabel="Search by name, email or reference"
        selects={[{ name: "domains", label: "Domains", options: holdings }]}
      />
      <Card flush>
        <Paged page={page} noun="customer" link={link} empty={empty}>
          <CustomersTable
            customers={page.rows}
            sorting={{
              key: query.sort,
              direction: query.direction,
              href: (sort, direction) => link({ sort, direction }),
            }}
          />
        </Paged>
      </Card>
    </>
  );
}
