import type { ReactNode } from "react";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, Table } from "@/components/ui/table";
import { chargeKindNames } from "@/lib/accounts/billing/describe-charge";
import type { Charge } from "@/lib/platform/database";
import { describeTerm } from "@/lib/registry/names/terms";

export const chargeColumns: Column<Charge>[] = [
  { header: "Date", cell: ({ chargedAt }) => <NzDate value={chargedAt} /> },
  {
    header: "For",
    cell: ({ kind, termMonths, reason }) =>
      reason ? (
        <span className="wrap-anywhere">{`${chargeKindNames[kind]}: ${reason}`}</span>
      ) : (
        `${chargeKindNames[kind]}, ${describeTerm(Math.abs(termMonths))}`
      ),
  },
  {
    header: "Period",
    from: "md",
    cell: ({ termMonths, periodStart, periodEnd }) =>
      termMonths !== 0 && (
        <span className="text-muted">
          <NzDate value={periodStart} /> to <NzDate value={periodEnd} />
        </span>
      ),
  },
  { header: "Net", align: "right", from: "sm", cell: ({ netCents }) => <Money cents={netCents} /> },
  { header: "GST", align: "right", from: "sm", cell: ({ gstCents }) => <Money cents={gstCents} /> },
  {
    header: "Total",
    align: "right",
    cell: ({ netCents, gstCents }) => (
      <span className="font-medium">
        <Money cents={netCents + gstCents} />
      </span>
    ),
  },
];

export function ChargesTable({ charges }: { charges: Charge[] }): ReactNode {
  return <Table label="Charges" columns={chargeColumns} rows={charges} rowKey={({ id }) => id} />;
}
