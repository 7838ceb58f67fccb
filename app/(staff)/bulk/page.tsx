import { Layers, Plus } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { JobsTable } from "@/components/bulk/actions/jobs-table";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { listBulkJobs } from "@/lib/bulk/actions/get-bulk-job";
import { can } from "@/lib/office/access/permissions";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Bulk jobs" };

export default async function BulkPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const page = await listBulkJobs(getPortal(), pageQuery.parse(await readQuery(searchParams)));
  return (
    <>
      <PageHeader
        title="Bulk jobs"
        description="One change to many domains, always previewed first."
        actions={
          <>
            <ButtonLink href="/bulk/check">Check a list of names</ButtonLink>
            {can(role, "domains:write") && (
              <ButtonLink href="/bulk/new" variant="primary" icon={Plus}>
                New job
              </ButtonLink>
            )}
          </>
        }
      />
      <Card flush>
        {page.rows.length === 0 ? (
          <EmptyState
            icon={Layers}
            title="No bulk jobs yet"
            action={<ButtonLink href="/domains">Go to Domains</ButtonLink>}
          >
            Start from a pasted list or a file, or tick some domains in the domain list.
          </EmptyState>
        ) : (
          <>
            <JobsTable jobs={page.rows} />
            <ListPager page={page} noun="job" link={(cursor) => href("/bulk", cursor)} newestFirst />
          </>
        )}
      </Card>
      {page.rows.some(({ header }) => header.state === "running") && <LiveRefresh seconds={3} />}
    </>
  );
}
