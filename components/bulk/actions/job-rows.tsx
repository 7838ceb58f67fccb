import { ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { OperationBadge } from "@/components/registry/operations/operation-state";
import { Badge, type Tone } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Link } from "@/components/ui/link";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { ListPager } from "@/components/ui/paged";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { Tabs } from "@/components/ui/tabs";
import type { BulkJobView, BulkRowQuery, BulkRowView } from "@/lib/bulk/actions/get-bulk-job";
import { addMonths } from "@/lib/platform/calendar";
import type { BulkRowState } from "@/lib/platform/database";
import { href } from "@/lib/platform/href";
import type { Page } from "@/lib/platform/keyset";

const states: Record<BulkRowState, { label: string; tone: Tone }> = {
  ready: { label: "Ready", tone: "info" },
  underWay: { label: "Under way", tone: "info" },
  done: { label: "Done", tone: "success" },
  failed: { label: "Failed", tone: "danger" },
  stopped: { label: "Not sent", tone: "warning" },
  skipped: { label: "Skipped", tone: "neutral" },
  repeated: { label: "Repeat", tone: "neutral" },
  unchecked: { label: "Unchecked", tone: "neutral" },
};

function RowState({ row: { state, operationState, operationId, label } }: { row: BulkRowView }): ReactNode {
  const badge = operationState ? (
    <OperationBadge state={operationState} />
  ) : (
    <Badge tone={states[state].tone}>{states[state].label}</Badge>
  );
  if (!operationId) return badge;
  return (
    <Link
      href={`/operations/${operationId}`}
      title="See the operation"
      className="inline-flex h-6 items-center rounded-sm hover:opacity-80"
    >
      {badge}
      <span className="sr-only">: the operation for {label}</span>
    </Link>
  );
}

function columnsOf({ action, previewedCents }: BulkJobView): Column<BulkRowView>[] {
  const arriving = action.type === "register" || action.type === "transfer";
  const promised = ({ state }: BulkRowView): boolean => ["ready", "underWay", "done"].includes(state);
  const expiry = (row: BulkRowView): ReactNode =>
    action.type === "renew" &&
    row.expiresAt &&
    promised(row) && (
      <>
        <span className="text-muted">
          <NzDate value={row.expiresAt} /> to{" "}
        </span>
        <NzDate value={row.newExpiresAt ?? addMonths(row.expiresAt, action.termMonths)} />
      </>
    );
  const columns: (Column<BulkRowView> | false)[] = [
    {
      header: "Domain",
      cell: (row) => (
        <div className="wrap-anywhere">
          {row.name && (arriving ? row.state === "done" : row.state !== "skipped") ? (
            <RowLink href={`/domains/${row.name}`}>{row.label}</RowLink>
          ) : (
            <span className="font-medium">{row.label || "No name"}</span>
          )}
          {row.presentNameServers && (
            <p className="text-xs text-muted">
              {row.state === "ready" ? "Has now" : "Had"}: {row.presentNameServers.replaceAll("\n", ", ")}
            </p>
          )}
          {row.message && (
            <p className="text-xs text-muted">
              {row.line && row.state !== "ready" && `Line ${row.line}: `}
              {row.message}
            </p>
          )}
        </div>
      ),
    },
    { header: "State", cell: (row) => <RowState row={row} /> },
    {
      header: "Customer",
      from: "xl",
      cell: ({ customerName }) => <span className="line-clamp-1 wrap-anywhere text-muted">{customerName}</span>,
    },
    action.type === "renew" && { header: "Expiry", from: "md", cell: expiry },
    previewedCents !== 0 && {
      header: action.type === "cancel" ? "Refund" : "Price",
      align: "right",
      cell: (row) => promised(row) && row.cents !== null && <Money cents={Math.abs(row.cents)} />,
    },
  ];
  return columns.filter((column) => column !== false);
}

export function JobRows({
  job,
  page,
  show,
}: {
  job: BulkJobView;
  page: Page<BulkRowView>;
  show: BulkRowQuery["show"];
}): ReactNode {
  const path = `/bulk/${job.id}`;
  const views = [
    { label: "Second look", show: "cautions", count: job.startedAt ? 0 : job.cautions },
    ...Object.entries(states).map(([show, { label }]) => ({ label, show, count: job.counts[show as BulkRowState] })),
  ].filter((view) => view.count > 0 || view.show === show);
  return (
    <>
      <Tabs
        label="Rows to show"
        tabs={[{ label: "All", show: undefined, count: job.rows }, ...views].map((view) => ({
          ...view,
          href: href(path, { show: view.show }),
          current: view.show === show,
        }))}
      />
      <Card flush>
        {page.rows.length === 0 ? (
          <EmptyState icon={ListChecks} title="No rows here" />
        ) : (
          <>
            <Table label="Rows" columns={columnsOf(job)} rows={page.rows} rowKey={({ position }) => position} />
            <ListPager page={page} noun="row" link={(cursor) => href(path, { show, ...cursor })} />
          </>
        )}
      </Card>
    </>
  );
}
