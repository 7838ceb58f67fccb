import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { JobBadge } from "@/components/bulk/actions/job-badge";
import { JobDetails } from "@/components/bulk/actions/job-details";
import { JobRows } from "@/components/bulk/actions/job-rows";
import { PreviewCard } from "@/components/bulk/actions/preview-card";
import { ProgressCard } from "@/components/bulk/actions/progress-card";
import { ExportButton } from "@/components/ui/files/export-button";
import { PageHeader } from "@/components/ui/page-header";
import { bulkRowQuery, getBulkJob, listBulkRows } from "@/lib/bulk/actions/get-bulk-job";
import { isStale } from "@/lib/bulk/actions/start-bulk-job";
import { can } from "@/lib/office/access/permissions";
import { readQuery } from "@/lib/platform/href";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Bulk job" };

export default async function JobPage({ params, searchParams }: PageInput<"id">): Promise<ReactNode> {
  const canWrite = can((await requireStaff("portal:read")).role, "domains:write");
  const portal = getPortal();
  const job = await getBulkJob(portal, (await params).id);
  if (!job) notFound();
  const query = bulkRowQuery.parse(await readQuery(searchParams));
  const [page, now] = await Promise.all([listBulkRows(portal, job, query), portal.clock.now()]);

  return (
    <>
      <PageHeader
        title={job.title}
        badges={<JobBadge job={job} />}
        actions={<ExportButton list="bulk" of={{ job: job.id }} />}
        back={{ href: "/bulk", label: "Bulk jobs" }}
      />
      <div className="mb-4 grid gap-4 md:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
        {job.startedAt ? (
          <ProgressCard job={job} canWrite={canWrite} />
        ) : (
          <PreviewCard job={job} stale={isStale(job, now)} canWrite={canWrite} />
        )}
        <JobDetails job={job} />
      </div>
      <JobRows job={job} page={page} show={query.show} />
    </>
  );
}
