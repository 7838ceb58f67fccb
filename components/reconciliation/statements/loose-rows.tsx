import type { ReactNode } from "react";
import { Select } from "@/components/ui/input";
import { Money } from "@/components/ui/money";
import { Table } from "@/components/ui/table";
import type { RowClass } from "@/lib/reconciliation/statements/fields";
import type { LooseRow } from "@/lib/reconciliation/statements/read-statement";

const options = [
  { value: "charge", label: "A charge" },
  { value: "credit", label: "A credit" },
  { value: "omit", label: "Left out" },
];

interface Props {
  rows: LooseRow[];
  onClass(row: number, as: RowClass): void;
}

export function LooseRows({ rows, onClass }: Props): ReactNode {
  return (
    <div className="space-y-2">
      <h3 className="font-medium">Rows that name no domain</h3>
      <p className="text-muted">Check how each is taken. Money that you paid in is not a credit, so leave it out.</p>
      <div className="overflow-hidden rounded-lg border">
        <Table
          label="Rows that name no domain"
          rows={rows}
          rowKey={({ row }) => row}
          columns={[
            { header: "For", cell: ({ words }) => <span className="wrap-anywhere">{words}</span> },
            { header: "Row", from: "sm", cell: ({ row }) => row },
            { header: "Amount", align: "right", cell: ({ cents }) => <Money cents={cents} /> },
            {
              header: "Taken as",
              cell: ({ row, as }) => (
                <div className="w-28">
                  <Select
                    aria-label={`Row ${row} is taken as`}
                    options={options}
                    value={as}
                    onChange={({ target }) => onClass(row, target.value as RowClass)}
                  />
                </div>
              ),
            },
          ]}
        />
      </div>
    </div>
  );
}
