import type { ReactNode } from "react";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import type { BulkJobView } from "@/lib/bulk/actions/get-bulk-job";
import { spellNumber } from "@/lib/platform/spell-count";
import { JobBadge } from "./job-badge";

const columns: Column<BulkJobView>[] = [
  {
    header: "Job",
    cell: (job) => (
      <>
        <RowLink href={`/bulk/${job.id}`}>{job.title}</RowLink>
        <p className="line-clamp-1 text-xs wrap-anywhere text-muted">{job.startedAt ? job.reason : job.source}</p>
      </>
    ),
  },
  { header: "State", cell: (job) => <JobBadge job={job} /> },
  {
    header: "Done",
    from: "sm",
    align: "right",
    cell: ({ startedAt, counts, toDo }) =>
      startedAt && (
        <span className="whitespace-nowrap tabular-nums">
          {spellNumber(counts.done)} of {spellNumber(toDo)}
        </span>
      ),
  },
  { header: "By", from: "md", muted: true, cell: (job) => job.header.actorName },
  { header: "When", from: "md", muted: true, cell: (job) => <NzDate time value={job.startedAt ?? job.createdAt} /> },
];

export function JobsTable({ jobs }: { jobs: BulkJobView[] }): ReactNode {
  return <Table label="Bulk jobs" columns={columns} rows={jobs} rowKey={({ id }) => id} />;
}
