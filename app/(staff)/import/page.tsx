import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ImportBadge } from "@/components/bulk/imports/import-badge";
import { NewImport } from "@/components/bulk/imports/new-import";
import { Card } from "@/components/ui/card";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { RowLink, Table } from "@/components/ui/table";
import { Tabs } from "@/components/ui/tabs";
import { importKinds, permissionFor } from "@/lib/bulk/imports/fields";
import { listRecentImports } from "@/lib/bulk/imports/list-import-rows";
import { can } from "@/lib/office/access/permissions";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Import" };

const labels = { domains: "Domains", customers: "Customers" };

export default async function ImportPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("customers:write");
  const allowed = importKinds.filter((kind) => can(role, permissionFor(kind)));
  const asked = (await readQuery(searchParams)).kind;
  const kind = allowed.find((one) => one === asked) ?? allowed[0] ?? "customers";
  const recent = await listRecentImports(getPortal());

  return (
    <>
      <PageHeader
        title="Import"
        description="From a spreadsheet or another registrar’s export. You see a preview before anything changes."
      />
      <Tabs
        label="What to import"
        tabs={allowed.map((one) => ({ label: labels[one], href: `/import?kind=${one}`, current: one === kind }))}
      />
      <div className="space-y-4">
        <NewImport key={kind} kind={kind} />
        {recent.length > 0 && (
          <Card title="Recent imports" flush>
            <Table
              label="Recent imports"
              rows={recent}
              rowKey={({ id }) => id}
              columns={[
                { header: "File", cell: ({ id, fileName }) => <RowLink href={`/import/${id}`}>{fileName}</RowLink> },
                { header: "State", cell: ({ state }) => <ImportBadge state={state} /> },
                { header: "Rows", from: "sm", cell: (job) => spellCount(job.total, job.kind.slice(0, -1)) },
                { header: "By", from: "md", cell: ({ header }) => header.actorName },
                { header: "When", from: "sm", cell: ({ header }) => <NzDate value={header.createdAt} time /> },
              ]}
            />
          </Card>
        )}
      </div>
    </>
  );
}
