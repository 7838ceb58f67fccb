import { FileUp } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { UnfinishedJobs } from "@/components/platform/unfinished-jobs";
import { formatDay } from "@/components/reconciliation/statements/format-day";
import { StatementImport } from "@/components/reconciliation/statements/statement-import";
import { UndoImportDialog } from "@/components/reconciliation/statements/undo-import-dialog";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { type Column, Table } from "@/components/ui/table";
import { can } from "@/lib/office/access/permissions";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { listUnfinished } from "@/lib/platform/jobs/form-job";
import { spellNumber } from "@/lib/platform/spell-count";
import { type ImportedStatement, listStatements } from "@/lib/reconciliation/statements/list-statements";
import { statementImportJob } from "@/lib/reconciliation/statements/statement-jobs";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Registry statements" };

const columns: Column<ImportedStatement>[] = [
  {
    header: "File",
    cell: ({ fileName, undoneAt, undoneBy }) => (
      <div className="wrap-anywhere">
        <p className="font-medium">{fileName}</p>
        {undoneAt && (
          <p className="text-muted">
            Undone on <NzDate value={undoneAt} /> by {undoneBy}
          </p>
        )}
      </div>
    ),
  },
  {
    header: "Covers",
    from: "md",
    cell: ({ covers }) => covers && `${formatDay(covers.from)} to ${formatDay(covers.to)}`,
  },
  {
    header: "Imported",
    from: "sm",
    cell: ({ createdAt, actorName }) => (
      <span className="wrap-anywhere text-muted">
        <NzDate value={createdAt} /> by {actorName}
      </span>
    ),
  },
  {
    header: "New lines",
    from: "sm",
    align: "right",
    cell: ({ preview }) => `${spellNumber(preview.added)} of ${spellNumber(preview.lines)}`,
  },
  { header: "Added", align: "right", cell: ({ preview }) => <Money cents={preview.addedCents} /> },
];

const undoColumn: Column<ImportedStatement> = {
  header: "Undo",
  hideHeader: true,
  align: "right",
  cell: ({ id, fileName, undoneAt }) => !undoneAt && <UndoImportDialog fileId={id} fileName={fileName} />,
};

export default async function StatementsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  // Jobs are read first, so that an import that ends meanwhile is in one list or both.
  const jobs = await listUnfinished(getPortal(), statementImportJob);
  const { connections, imported } = await listStatements(getPortal());
  return (
    <>
      <PageHeader
        title="Registry statements"
        description="For a registry that gives its charges only as a download. A line that the ledger has already is never added twice."
      />
      <UnfinishedJobs jobs={jobs} mayStop={can(role, "billing:write")} />
      <div className="space-y-4">
        {connections.length === 0 ? (
          <Notice>A statement can be imported once its registry is connected.</Notice>
        ) : (
          can(role, "billing:write") && (
            <StatementImport
              first={(await readQuery(searchParams)).connection}
              connections={connections.map(({ id, name }) => ({ value: id, label: name }))}
            />
          )
        )}
        <Card flush title="Latest imports">
          {imported.length === 0 ? (
            <EmptyState icon={FileUp} title="No statement has been imported" />
          ) : (
            <Table
              label="Latest imports"
              columns={can(role, "billing:write") ? [...columns, undoColumn] : columns}
              rows={imported}
              rowKey={({ id }) => id}
            />
          )}
        </Card>
      </div>
    </>
  );
}
