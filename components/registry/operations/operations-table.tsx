import type { ReactNode } from "react";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { portalActor } from "@/lib/platform/audit";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { OperationBadge } from "./operation-state";

const columns: Column<OperationView>[] = [
  {
    header: "Operation",
    cell: ({ id, summary, state, fault, actorName }) => (
      <>
        <RowLink href={`/operations/${id}`} quiet={state === "done" && actorName === portalActor.name}>
          {summary}
        </RowLink>
        {fault && state !== "done" && <p className="line-clamp-1 text-xs wrap-anywhere text-muted">{fault.message}</p>}
      </>
    ),
  },
  { header: "State", cell: ({ state, fault }) => <OperationBadge state={state} fault={fault} /> },
  {
    header: "By",
    from: "md",
    cell: ({ actorName }) => <span className="whitespace-nowrap text-muted">{actorName}</span>,
  },
  {
    header: "Asked",
    from: "sm",
    align: "right",
    cell: ({ createdAt }) => (
      <span className="whitespace-nowrap text-muted tabular-nums">
        <NzDate value={createdAt} time />
      </span>
    ),
  },
];

export function OperationsTable({ operations }: { operations: OperationView[] }): ReactNode {
  return <Table label="Operations" columns={columns} rows={operations} rowKey={({ id }) => id} />;
}
