import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { spellCount } from "@/lib/platform/spell-count";
import type { Sync } from "@/lib/portfolio/sync/list-syncs";
import { describeChecked } from "./sync-progress";

export function RunBadge({
  run: {
    job: { state, failure },
    differences,
    reportOnly,
  },
}: {
  run: Sync;
}): ReactNode {
  if (state === "running") return failure ? <Badge tone="warning">Held up</Badge> : <Badge tone="info">Running</Badge>;
  if (state === "stopped") return <Badge>Stopped</Badge>;
  if (differences === 0) return <Badge tone="success">No differences</Badge>;
  return <Badge tone={reportOnly ? "warning" : "info"}>{spellCount(differences, "difference")}</Badge>;
}

const columns: Column<Sync>[] = [
  {
    header: "Started",
    cell: ({ id, job }) => (
      <RowLink href={`/sync/${id}`}>
        <NzDate value={job.createdAt} time />
      </RowLink>
    ),
  },
  { header: "Kind", cell: ({ reportOnly }) => (reportOnly ? "Report" : "Sync") },
  { header: "By", from: "md", muted: true, cell: ({ job }) => job.actorName },
  {
    header: "Checked",
    from: "md",
    cell: (run) => <span className="text-muted tabular-nums">{describeChecked(run)}</span>,
  },
  { header: "Result", align: "right", cell: (run) => <RunBadge run={run} /> },
];

export function RunsTable({ runs }: { runs: Sync[] }): ReactNode {
  return <Table label="Syncs" columns={columns} rows={runs} rowKey={({ id }) => id} />;
}
