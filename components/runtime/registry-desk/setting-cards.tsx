import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { Table } from "@/components/ui/table";
import { nzDate } from "@/lib/platform/calendar";
import type { RegistryDesk } from "@/lib/runtime/sandbox/desk/read-desk";
import { AddRegistrarDialog, ParameterDialog, RegistryPriceDialog } from "./desk-dialogs";

export function RegistrarsCard({ registrars }: Pick<RegistryDesk, "registrars">): ReactNode {
  const freeId = Math.max(...registrars.map(({ id }) => Number(id))) + 1;
  return (
    <Card
      flush
      title="Registrars"
      description="Give other software an account of its own."
      actions={<AddRegistrarDialog freeId={freeId} />}
    >
      <Table
        label="Registrars"
        rows={registrars}
        rowKey={({ id }) => id}
        columns={[
          { header: "Name", cell: ({ name }) => <span className="font-medium wrap-anywhere">{name}</span> },
          { header: "Id", align: "right", cell: ({ id }) => <span className="tabular-nums">{id}</span> },
          { header: "Keys", align: "right", cell: ({ keys }) => <span className="tabular-nums">{keys}</span> },
        ]}
      />
    </Card>
  );
}

export function PricesCard({ prices, now }: Pick<RegistryDesk, "prices" | "now">): ReactNode {
  const current = prices.findLast(({ from }) => !from || from <= now);
  const was = Object.fromEntries(prices.map(({ from, cents }) => [from?.toISOString() ?? "", cents]));
  return (
    <Card
      flush
      title="Price"
      description="For one name for a month, without GST."
      actions={<RegistryPriceDialog today={nzDate(now)} was={was} />}
    >
      <Table
        label="Prices"
        rows={prices.toReversed()}
        rowKey={({ from }) => from?.getTime() ?? 0}
        columns={[
          {
            header: "From",
            cell: (price) => (
              <span className="flex flex-wrap items-center gap-x-2">
                {price.from ? <NzDate value={price.from} /> : "The start"}
                {price === current && <Badge tone="success">Current</Badge>}
              </span>
            ),
          },
          { header: "Price", align: "right", cell: ({ cents }) => <Money cents={cents} /> },
        ]}
      />
    </Card>
  );
}

const units: Record<string, string | undefined> = { Period: "days", Term: "months", Size: "bytes" };
const unitOf = ({ name, value }: RegistryDesk["parameters"][number]): string | undefined =>
  /^\d+$/.test(value) ? units[/(Period|Term|Size)$/.exec(name)?.[0] ?? ""] : undefined;

export function ParametersCard({ parameters }: Pick<RegistryDesk, "parameters">): ReactNode {
  return (
    <Card flush title="System parameters" description="The registry’s grace periods and limits.">
      <Table
        label="System parameters"
        rows={parameters}
        rowKey={({ name }) => name}
        columns={[
          { header: "Parameter", cell: ({ name }) => <span className="wrap-anywhere">{name}</span> },
          {
            header: "Value",
            cell: (parameter) => (
              <span className={unitOf(parameter) ? "tabular-nums" : "wrap-anywhere"}>
                {parameter.value} <span className="text-muted">{unitOf(parameter)}</span>
              </span>
            ),
          },
          {
            ...{ header: "Change", hideHeader: true, align: "right" },
            cell: (parameter) => <ParameterDialog {...parameter} unit={unitOf(parameter)} />,
          },
        ]}
      />
    </Card>
  );
}
