import type { ReactNode } from "react";
import { Money } from "@/components/ui/money";
import { type Column, Table } from "@/components/ui/table";
import type { Plan } from "@/lib/reconciliation/matching/settle";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { SignedMoney } from "./signed-money";

interface Props {
  plans: Plan[];
  customers: { id: string; name: string }[];
  movesMoney: boolean;
}

export function PlansTable({ plans, customers, movesMoney }: Props): ReactNode {
  const names = new Map(customers.map(({ id, name }) => [id, name]));
  const columns: Column<Plan>[] = [
    {
      header: "Domain",
      cell: ({ name, obstacle, moves }) => (
        <div className="wrap-anywhere">
          <p className="font-medium">{unicodeOf(name) || "No domain"}</p>
          <p className="text-muted">{obstacle ?? names.get(moves.at(-1)?.customerId ?? "")}</p>
        </div>
      ),
    },
    { header: "Registry billed", align: "right", from: "sm", cell: (plan) => <Money cents={plan.registryCents} /> },
    { header: "You charged", align: "right", from: "sm", cell: (plan) => <Money cents={plan.oursCents} /> },
    {
      header: movesMoney ? "Adjustment" : "Difference",
      align: "right",
      cell: ({ obstacle, cents, oursCents, registryCents }) =>
        obstacle ? (
          <span className="whitespace-nowrap text-muted">Left out</span>
        ) : (
          <span className="font-medium">
            <SignedMoney cents={movesMoney ? cents : oursCents - registryCents} />
          </span>
        ),
    },
  ];
  return <Table label="Exceptions" columns={columns} rows={plans} rowKey={({ caseId }) => caseId} />;
}
