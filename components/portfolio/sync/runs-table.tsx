import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import type { SyncRun } from "@/lib/platform/database";
import { spellCount } from "@/lib/platform/spell-count";
import { describeChecked } from "./sync-progress";

export function RunBadge({ run: { state, failure, differences, reportOnly } }: { run: SyncRun }): ReactNode {
  if (state === "running") return failure ? <Badge tone="warning">Held up</Badge> : <Badge tone="info">Running</Badge>;
  if (state === "stopped") return <Badge>Stopped</Badge>;
  if (differences === 0) return <Badge tone="success">No differences</Badge>;
  return <Badge tone={reportOnly ? "warning" : "info"}>{spellCount(differences, "difference")}</Badge>;
}

const columns: Column<SyncRun>[] = [
  {
    header: "Started",
    cell: ({ id, startedAt }) => (
      <RowLink href={`/sync/${id}`}>
        <NzDate value={startedAt} time />
      </RowLink>
    ),
  },
  { header: "Kind", cell: ({ reportOnly }) => (reportOnly ? "Report" : "Sync") },
  { header: "By", from: "md", cell: ({ actorName }) => <span className="text-muted">{actorName}</span> },
  {
    header: "Checked",
    from: "md",
    cell: (run) => <span className="text-muted tabular-nums">{describeChecked(run)}</span>,
  },
  { header: "Result", align: "right", cell: (run) => <RunBadge run={run} /> },
];

export function RunsTable({ runs }: { runs: SyncRun[] }): ReactNode {
  return <Table label="Syncs" columns={columns} rows={runs} rowKey={({ id }) => id} />;
}
