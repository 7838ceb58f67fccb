import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { ImportBadge } from "@/components/bulk/imports/import-badge";
import { ImportRows } from "@/components/bulk/imports/import-rows";
import { ImportStanding } from "@/components/bulk/imports/import-standing";
import { ExportButton } from "@/components/ui/files/export-button";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { getImport } from "@/lib/bulk/imports/control-import";
import { permissionFor } from "@/lib/bulk/imports/fields";
import { importRowQuery, listImportRows } from "@/lib/bulk/imports/list-import-rows";
import { tallyImport } from "@/lib/bulk/imports/tally-import";
import { can } from "@/lib/office/access/permissions";
import { readQuery } from "@/lib/platform/href";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Import" };

export default async function ImportResultPage({ params, searchParams }: PageInput<"id">): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const job = await getImport(portal, (await params).id);
  if (!job) notFound();
  const query = importRowQuery.parse(await readQuery(searchParams));
  const [tally, page] = await Promise.all([fromDatabase(tallyImport, job.id), listImportRows(portal, job.id, query)]);
  const hasRows = Object.keys(tally.counts).length > 0;

  return (
    <>
      <PageHeader
        title={job.fileName}
        back={can(role, "customers:write") ? { href: `/import?kind=${job.kind}`, label: "Import" } : undefined}
        badges={<ImportBadge state={job.state} />}
        description={
          <>
            An import of {job.kind} by {job.header.actorName}, <NzDate value={job.header.createdAt} time />.
            {job.reason && ` Reason: ${job.reason}`}
          </>
        }
        actions={hasRows && <ExportButton list="import" of={{ import: job.id }} />}
      />
      <div className="mb-4 space-y-4">
        <ImportStanding job={job} tally={tally} canAct={can(role, permissionFor(job.kind))} />
      </div>
      {hasRows && <ImportRows job={job} tally={tally} page={page} show={query.show} />}
    </>
  );
}
