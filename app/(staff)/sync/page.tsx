import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { ProposalsNotice } from "@/components/portfolio/sync/proposals-notice";
import { RunsTable } from "@/components/portfolio/sync/runs-table";
import { SyncCard } from "@/components/portfolio/sync/sync-card";
import { Card } from "@/components/ui/card";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { can } from "@/lib/office/access/permissions";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { listSyncRuns, listSyncStandings } from "@/lib/portfolio/sync/list-syncs";
import { countProposals } from "@/lib/portfolio/sync/propose-customers";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Sync" };

export default async function SyncPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  // Read first, so that the list below is never behind a sync that this shows as over.
  const standings = await listSyncStandings(portal);
  const runs = await listSyncRuns(portal, pageQuery.parse(await readQuery(searchParams)));
  const isQuiet = standings.every(({ running }) => !running);

  return (
    <>
      <PageHeader
        title="Sync"
        description="Every night, Rehita compares each domain and handle with the registry and mends its own copy. A report only lists what differs."
      />
      <div className="space-y-4">
        {standings.length === 0 && <NoRegistry />}
        {isQuiet && <ProposalsNotice {...await countProposals(portal)} />}
        {standings.map((standing) => (
          <SyncCard key={standing.connectionId} standing={standing} mayRun={can(role, "sync:run")} />
        ))}
        {runs.rows.length > 0 && (
          <Card flush title="History">
            <RunsTable runs={runs.rows} />
            <ListPager page={runs} noun="sync" link={(cursor) => href("/sync", cursor)} newestFirst />
          </Card>
        )}
      </div>
    </>
  );
}
