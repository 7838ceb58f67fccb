import { FileDown } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BatchesTable, BatchNotice } from "@/components/accounts/books/export-batches";
import { ExportForm } from "@/components/accounts/books/export-form";
import { IssueDialog } from "@/components/accounts/books/issue-dialog";
import { UnfinishedJobs } from "@/components/platform/unfinished-jobs";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { totalCharges } from "@/lib/accounts/billing/list-charges";
import { can } from "@/lib/office/access/permissions";
import { nzDate } from "@/lib/platform/calendar";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { listUnfinished } from "@/lib/platform/jobs/form-job";
import { pageQuery } from "@/lib/platform/keyset";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import { xeroExportJob } from "@/lib/reconciliation/xero/export-to-xero";
import { countWaiting, getXeroExport, listXeroExports } from "@/lib/reconciliation/xero/list-exports";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Export to Xero" };

export default async function ExportPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const canWrite = can((await requireStaff("billing:read")).role, "billing:write");
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const jobs = await listUnfinished(portal, xeroExportJob);
  const [page, batch, waiting, uninvoiced, now] = await Promise.all([
    listXeroExports(portal, pageQuery.parse(given)),
    getXeroExport(portal, given.batch),
    countWaiting(portal),
    fromDatabase(totalCharges, { show: "uninvoiced" }),
    portal.clock.now(),
  ]);
  const today = nzDate(now);
  const { documents, salesCents, billLines, billCents, pendingLines, unbilledLines } = waiting;
  const sides = [
    {
      kind: "sales",
      title: "Sales",
      description: "Your invoices and credit notes, by their dates.",
      ready:
        documents > 0 && `${spellCount(documents, "document")} to export, for ${formatCents(salesCents)} with GST.`,
      held: uninvoiced.count > 0 && `Left out until invoiced: ${spellCount(uninvoiced.count, "charge")}.`,
    },
    {
      kind: "bills",
      title: "Bills",
      description: "The registry’s whole invoices, by the day of their last line.",
      ready: billLines > 0 && `${spellCount(billLines, "line")} to export, for ${formatCents(billCents)} plus GST.`,
      held:
        pendingLines + unbilledLines > 0 &&
        `Left out until the registry’s invoice or month is whole: ${spellCount(pendingLines + unbilledLines, "line")}.`,
    },
  ] as const;

  return (
    <>
      <PageHeader
        title="Export to Xero"
        description="Each export is kept as a batch, and leaves out whatever an earlier batch holds."
        actions={canWrite && <IssueDialog today={today} />}
      />
      <UnfinishedJobs jobs={jobs} mayStop={canWrite} />
      <div className="space-y-4">
        {batch && <BatchNotice batch={batch} />}
        <div className="grid gap-4 md:grid-cols-2">
          {sides.map(({ kind, title, description, ready, held }) => (
            <Card key={kind} title={title} description={description}>
              <div className="space-y-4">
                <div className="md:min-h-10">
                  <p className="font-medium">{ready || "There is nothing new to export."}</p>
                  {held && <p className="text-muted">{held}</p>}
                </div>
                {canWrite && <ExportForm key={page.total} kind={kind} today={today} />}
              </div>
            </Card>
          ))}
        </div>
        <Notice tone="neutral">
          These files follow Xero’s templates, but none has been tried in Xero itself. They arrive there as drafts:
          check the first batch’s totals, credit notes and macrons before you approve it.
        </Notice>
        <Card flush title="Batches" description="Open one to download it again, exactly as it was.">
          <Paged
            page={page}
            noun="batch"
            plural="batches"
            link={(changes) => href("/billing/export", changes)}
            newestFirst
            empty={<EmptyState icon={FileDown} title="Nothing has been exported yet" />}
          >
            <BatchesTable batches={page.rows} />
          </Paged>
        </Card>
      </div>
    </>
  );
}
