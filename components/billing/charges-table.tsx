import type { ReactNode } from "react";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, Table } from "@/components/ui/table";
import { describeTerm } from "@/lib/domains/terms";
import type { Charge, ChargeKind } from "@/lib/platform/database";

const kinds: Record<ChargeKind, string> = {
  registration: "Registration",
  renewal: "Renewal",
  autoRenewal: "Automatic renewal",
  credit: "Credit",
  adjustment: "Adjustment",
};

export const chargeColumns: Column<Charge>[] = [
  { header: "Date", cell: ({ chargedAt }) => <NzDate value={chargedAt} /> },
  {
    header: "For",
    cell: ({ kind, termMonths, reason }) =>
      reason ? `${kinds[kind]}: ${reason}` : `${kinds[kind]}, ${describeTerm(Math.abs(termMonths))}`,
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
