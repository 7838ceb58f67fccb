import { CircleCheck } from "lucide-react";
import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { DifferenceList } from "@/components/portfolio/sync/difference-list";
import { RunBadge } from "@/components/portfolio/sync/runs-table";
import { describeChecked, SyncProgress } from "@/components/portfolio/sync/sync-progress";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery } from "@/lib/platform/href";
import {
  countDifferences,
  differenceLabels,
  differenceListQuery,
  getSyncRun,
  listDifferences,
} from "@/lib/portfolio/sync/list-syncs";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Sync" };

export default async function SyncRunPage({ params, searchParams }: PageInput<"id">): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const run = await getSyncRun(portal, (await params).id);
  if (!run) notFound();
  const query = differenceListQuery.parse(await readQuery(searchParams));
  const [page, counts] = await Promise.all([listDifferences(portal, run.id, query), countDifferences(portal, run.id)]);
  const link = (changes: Query): string => href(`/sync/${run.id}`, { kind: query.kind, ...changes });

  return (
    <>
      <PageHeader
        back={{ href: "/sync", label: "Sync" }}
        title={run.reportOnly ? "What the report found" : "What the sync mended"}
        badges={<RunBadge run={run} />}
        actions={<ExportButton list="differences" of={{ run: run.id }} />}
        description={
          <>
            {run.job.actorName} started it on <NzDate value={run.job.createdAt} time />.{" "}
            {run.job.state !== "running" &&
              `It checked ${describeChecked(run)}${run.reportOnly ? ", and changed nothing" : ""}.`}
          </>
        }
      />
      {run.job.state === "running" && (
        <Card className="mb-4">
          <SyncProgress run={run} mayStop={can(role, "sync:run")} />
        </Card>
      )}
      {counts.size > 1 && (
        <Tabs
          label="Kind of difference"
          tabs={[
            { label: "All", href: link({ kind: null }), current: !query.kind },
            ...[...counts].map(([kind, total]) => ({
              label: differenceLabels[kind],
              href: link({ kind }),
              current: kind === query.kind,
              count: total,
            })),
          ]}
        />
      )}
      <Card flush>
        {page.rows.length > 0 ? (
          <>
            <DifferenceList rows={page.rows} mended={!run.reportOnly} />
            <ListPager page={page} noun="difference" link={link} />
          </>
        ) : (
          <EmptyState
            icon={CircleCheck}
            title={run.job.state === "done" && counts.size === 0 ? "Rehita and the registry agree" : "Nothing to list"}
          />
        )}
      </Card>
    </>
  );
}
