import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ListPager } from "@/components/ui/paged";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { Tabs } from "@/components/ui/tabs";
import type { ImportView } from "@/lib/bulk/imports/control-import";
import type { ImportRowQuery, ImportRowView } from "@/lib/bulk/imports/list-import-rows";
import { outcomeLabel, type RowOutcome, spellChange } from "@/lib/bulk/imports/outcomes";
import type { ImportTally } from "@/lib/bulk/imports/tally-import";
import { href, type Query } from "@/lib/platform/href";
import type { Page } from "@/lib/platform/keyset";

const tones: Record<RowOutcome, Tone> = {
  broughtIn: "success",
  transfer: "info",
  transferred: "success",
  added: "success",
  moved: "warning",
  updated: "success",
  differs: "warning",
  alreadyWithUs: "neutral",
  repeated: "neutral",
  notRegistered: "warning",
  needsUdai: "warning",
  transferFailed: "danger",
  invalid: "danger",
  stopped: "warning",
};

function Result({ row }: { row: ImportRowView }): ReactNode {
  const { outcome, applied, detail, warning, changes } = row;
  return (
    <div className="flex flex-wrap items-baseline gap-x-2 gap-y-0.5 wrap-anywhere">
      <Badge tone={!applied && tones[outcome] === "success" ? "info" : tones[outcome]}>
        {outcomeLabel(outcome, applied)}
      </Badge>
      {detail && <span className="text-muted">{detail}</span>}
      {warning && <span className="text-warning">{warning}</span>}
      {changes.length > 0 && (
        <ul className="w-full">
          {changes.map((change) => (
            <li key={change.field}>{spellChange(change)}</li>
          ))}
        </ul>
      )}
    </div>
  );
}

function Name({ row: { name, label, outcome, applied } }: { row: ImportRowView }): ReactNode {
  const isOurs =
    ["alreadyWithUs", "moved"].includes(outcome) || (applied && ["broughtIn", "transferred"].includes(outcome));
  return name && isOurs ? (
    <RowLink href={`/domains/${name}`}>{label}</RowLink>
  ) : (
    <span className="font-medium wrap-anywhere">{label}</span>
  );
}

function Customer({ row: { customer, applied } }: { row: ImportRowView }): ReactNode {
  if (!customer) return null;
  return (
    <span className="wrap-anywhere">
      {applied ? <RowLink href={`/customers/${customer.id}`}>{customer.name}</RowLink> : customer.name}{" "}
      {customer.isNew && <Badge tone="info">New</Badge>}
    </span>
  );
}

interface Props {
  job: ImportView;
  tally: ImportTally;
  page: Page<ImportRowView>;
  show: ImportRowQuery["show"];
}

export function ImportRows({ job, tally, page, show }: Props): ReactNode {
  const link = (query: Query): string => href(`/import/${job.id}`, query);
  const views = [
    { label: "All", show: undefined, count: undefined },
    { label: "Needs attention", show: "attention", count: tally.attention },
    ...Object.entries(tally.counts).map(([outcome, rows]) => ({
      label: outcomeLabel(outcome as RowOutcome, job.state === "done" || job.state === "stopped"),
      show: outcome,
      count: rows,
    })),
  ];
  const wide = (cell: ReactNode): ReactNode => <div className="min-w-24 sm:min-w-40">{cell}</div>;
  const domain: Column<ImportRowView> = { header: "Domain", cell: (row) => wide(<Name row={row} />) };
  const columns: Column<ImportRowView>[] = [
    { header: "Row", cell: ({ line }) => <span className="text-muted tabular-nums">{line}</span> },
    ...(job.kind === "domains"
      ? [
          domain,
          { header: "Customer", from: "md" as const, cell: (row: ImportRowView) => wide(<Customer row={row} />) },
        ]
      : [
          {
            header: "Customer",
            cell: (row: ImportRowView) => wide(row.customer ? <Customer row={row} /> : <Name row={row} />),
          },
        ]),
    { header: "Result", cell: (row) => <Result row={row} /> },
  ];

  return (
    <>
      <Tabs
        label="Rows"
        tabs={views.map((view) => ({ ...view, href: link({ show: view.show }), current: view.show === show }))}
      />
      <Card flush>
        {page.rows.length === 0 ? (
          <EmptyState icon={CircleCheck} title={show === "attention" ? "No row needs attention" : "No rows here"} />
        ) : (
          <>
            <Table label="Rows" columns={columns} rows={page.rows} rowKey={({ id }) => id} />
            <ListPager page={page} noun="row" link={(cursor) => link({ show, ...cursor })} />
          </>
        )}
      </Card>
    </>
  );
}
