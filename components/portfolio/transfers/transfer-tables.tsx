import type { ReactNode } from "react";
import { CustomerLink } from "@/components/accounts/customers/customer-link";
import { OperationBadge } from "@/components/registry/operations/operation-state";
import { Badge } from "@/components/ui/badge";
import { NzDate } from "@/components/ui/nz-date";
import { RowLink, Table } from "@/components/ui/table";
import type { WaitingTransfer } from "@/lib/platform/database";
import { describeRegistrar } from "@/lib/portfolio/transfers/follow-transfer";
import type { TransferInRow, TransferOutRow } from "@/lib/portfolio/transfers/list-transfers";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { AnswerButtons } from "./answer-buttons";

function State({ row: { state, wait } }: { row: TransferInRow }): ReactNode {
  if (!wait || wait === "approved") return <OperationBadge state={state} />;
  if (wait === "waiting") return <Badge tone="info">Undecided</Badge>;
  return wait === "rejected" ? <Badge tone="danger">Rejected</Badge> : <Badge>Withdrawn</Badge>;
}

function Outcome({ row: { id, state, domainName, fault, notDone, wait } }: { row: TransferInRow }): ReactNode {
  return (
    <>
      <RowLink
        href={state === "done" && (wait ?? "approved") === "approved" ? `/domains/${domainName}` : `/operations/${id}`}
      >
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
        { header: "State", cell: (row) => <State row={row} /> },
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

export function UndecidedTable({ rows, mayAnswer }: { rows: WaitingTransfer[]; mayAnswer: boolean }): ReactNode {
  return (
    <Table
      label="Undecided transfers"
      rows={rows}
      rowKey={({ id }) => id}
      columns={[
        {
          header: "Domain",
          cell: ({ name, operationId, otherRegistrar, decidedAt }) => (
            <>
              <RowLink href={operationId ? `/operations/${operationId}` : `/domains/${name}`}>
                {unicodeOf(name)}
              </RowLink>
              <p className="text-xs text-muted">
                {operationId
                  ? `We asked. ${describeRegistrar(otherRegistrar)} has`
                  : `${describeRegistrar(otherRegistrar)} asked. We have`}{" "}
                until <NzDate value={decidedAt} time />
              </p>
            </>
          ),
        },
        {
          header: "Direction",
          from: "sm",
          cell: ({ operationId }) =>
            operationId ? <Badge tone="info">To us</Badge> : <Badge tone="warning">Away</Badge>,
        },
        { header: "Asked", from: "md", cell: ({ requestedAt }) => <NzDate value={requestedAt} /> },
        {
          header: "Actions",
          hideHeader: true,
          align: "right",
          cell: ({ name, operationId }) =>
            mayAnswer && (
              <div className="flex flex-wrap justify-end gap-2">
                <AnswerButtons name={name} unicodeName={unicodeOf(name)} ours={operationId !== null} />
              </div>
            ),
        },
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
