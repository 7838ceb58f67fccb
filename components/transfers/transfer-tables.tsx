import type { ReactNode } from "react";
import { CustomerLink } from "@/components/customers/customer-link";
import { OperationBadge } from "@/components/operations/operation-state";
import { NzDate } from "@/components/ui/nz-date";
import { RowLink, Table } from "@/components/ui/table";
import { unicodeOf } from "@/lib/domains/domain-name";
import type { TransferInRow, TransferOutRow } from "@/lib/transfers/list-transfers";

function Outcome({ row: { id, state, domainName, fault, notDone } }: { row: TransferInRow }): ReactNode {
  return (
    <>
      <RowLink href={state === "done" ? `/domains/${domainName}` : `/operations/${id}`}>
        {unicodeOf(domainName ?? "")}
      </RowLink>
      {fault && <p className="text-xs wrap-anywhere text-muted">{fault.message}</p>}
      {notDone.map((sentence) => (
        <p key={sentence} className="text-xs text-warning">
          They were told: {sentence}
        </p>
      ))}
    </>
  );
}

export function TransfersInTable({ rows }: { rows: TransferInRow[] }): ReactNode {
  return (
    <Table
      label="Transfers in"
      rows={rows}
      rowKey={({ id }) => id}
      columns={[
        { header: "Domain", cell: (row) => <Outcome row={row} /> },
        { header: "State", cell: ({ state }) => <OperationBadge state={state} /> },
        { header: "Customer", from: "md", cell: ({ customer }) => <CustomerLink customer={customer} /> },
        {
          header: "Asked by",
          from: "xl",
          cell: ({ actorName }) => <span className="line-clamp-1 wrap-anywhere text-muted">{actorName}</span>,
        },
        { header: "Date", from: "sm", cell: ({ createdAt }) => <NzDate value={createdAt} /> },
      ]}
    />
  );
}

export function TransfersOutTable({ rows }: { rows: TransferOutRow[] }): ReactNode {
  return (
    <Table
      label="Transfers out"
      rows={rows}
      rowKey={({ id }) => id}
      columns={[
        { header: "Domain", cell: (row) => <RowLink href={`/domains/${row.name}`}>{row.unicodeName}</RowLink> },
        { header: "Customer", from: "sm", cell: ({ customer }) => <CustomerLink customer={customer} /> },
        { header: "Left", cell: ({ leftAt }) => <NzDate value={leftAt} /> },
      ]}
    />
  );
}
