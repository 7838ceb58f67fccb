import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { spellMonth } from "@/lib/platform/months";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import type { MonthRow, RegistryInvoice } from "@/lib/reconciliation/matching/read-reconciliation";
import { periodHref } from "./period-href";

function MonthBadge({ state, exceptions }: MonthRow): ReactNode {
  if (state === "exceptions") return <Badge tone="warning">{spellCount(exceptions, "exception")}</Badge>;
  if (state === "closed") return <Badge tone="success">Closed</Badge>;
  if (state === "ready") return <Badge tone="info">Ready to close</Badge>;
  if (state === "unimported") return <Badge>Needs a statement</Badge>;
  return <Badge>{state === "current" ? "Under way" : "Needs a fetch"}</Badge>;
}

export function MonthsTable({ connectionId, months }: { connectionId: string; months: MonthRow[] }): ReactNode {
  const columns: Column<MonthRow>[] = [
    {
      header: "Month",
      cell: ({ month }) => <RowLink href={periodHref({ connectionId, month })}>{spellMonth(month)}</RowLink>,
    },
    { header: "State", cell: (row) => <MonthBadge {...row} /> },
    { header: "Registry billed", align: "right", from: "sm", cell: (row) => <Money cents={row.registryCents} /> },
    { header: "You charged", align: "right", from: "sm", cell: (row) => <Money cents={row.oursCents} /> },
    { header: "Difference", align: "right", cell: (row) => <Money cents={row.oursCents - row.registryCents} /> },
  ];
  return <Table label="Months" columns={columns} rows={months} rowKey={({ month }) => month} />;
}

export function RegistryInvoicesTable(props: { connectionId: string; invoices: RegistryInvoice[] }): ReactNode {
  const { connectionId, invoices } = props;
  const columns: Column<RegistryInvoice>[] = [
    {
      header: "Invoice",
      cell: ({ invoiceId }) => <RowLink href={periodHref({ connectionId, invoiceId })}>{invoiceId}</RowLink>,
    },
    {
      header: "Lines dated",
      from: "sm",
      cell: ({ from, to }) => (
        <span className="text-muted">
          <NzDate value={from} /> to <NzDate value={to} />
        </span>
      ),
    },
    { header: "Lines", align: "right", cell: ({ lines }) => spellNumber(lines) },
    { header: "Total", align: "right", cell: ({ cents }) => <Money cents={cents} /> },
  ];
  return (
    <Table label="The registry’s invoices" columns={columns} rows={invoices} rowKey={({ invoiceId }) => invoiceId} />
  );
}
