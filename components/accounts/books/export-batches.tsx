import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Disclosure } from "@/components/ui/disclosure";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { RowLink, Table } from "@/components/ui/table";
import { formatCents } from "@/lib/platform/money";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import type { ExportView } from "@/lib/reconciliation/xero/list-exports";

const path = (id: number, file?: number): string => `/api/billing/exports/${id}${file ? `?file=${file}` : ""}`;

/** A batch's totals, to check against Xero's, and its files. */
export function BatchNotice({ batch }: { batch: ExportView }): ReactNode {
  const { id, kind, files, documents, lines, repeats, netCents, gstCents } = batch;
  const whole = (
    <ButtonLink href={path(id)} download icon={Download}>
      Download {kind} CSV
    </ButtonLink>
  );
  return (
    <Notice tone="success" title={`Batch ${id} is ready`} actions={whole}>
      <p>
        {spellCount(documents, kind === "sales" ? "document" : "bill")}, with {spellCount(lines, "line")} in all:{" "}
        {formatCents(netCents)} plus {formatCents(gstCents)} GST is {formatCents(netCents + gstCents)}. When Xero asks,
        say that the amounts are tax exclusive.
      </p>
      {repeats > 0 && <p className="font-medium">An earlier batch holds {spellCount(repeats, "line")} of these too.</p>}
      {files > 1 && (
        <Disclosure open={files <= 20} summary={`Xero advises 500 rows a file, so here it is in ${files} parts`}>
          <div className="flex flex-wrap gap-1.5">
            {Array.from({ length: files }, (_, index) => (
              <ButtonLink key={index} size="sm" href={path(id, index + 1)} download>
                Part {index + 1}
              </ButtonLink>
            ))}
          </div>
        </Disclosure>
      )}
    </Notice>
  );
}

export function BatchesTable({ batches }: { batches: ExportView[] }): ReactNode {
  return (
    <Table
      label="Batches"
      rows={batches}
      rowKey={({ id }) => id}
      columns={[
        {
          header: "Batch",
          cell: ({ id, kind }) => (
            <RowLink href={`/billing/export?batch=${id}`}>
              Batch {id}, {kind}
            </RowLink>
          ),
        },
        {
          header: "Covers",
          from: "md",
          cell: ({ scope, repeats }) => (
            <>
              {scope} {repeats > 0 && <Badge tone="warning">Has repeats</Badge>}
            </>
          ),
        },
        {
          header: "Made",
          from: "sm",
          cell: ({ createdAt, actorName }) => (
            <span className="wrap-anywhere text-muted">
              <NzDate value={createdAt} /> by {actorName}
            </span>
          ),
        },
        { header: "Lines", align: "right", cell: ({ lines }) => spellNumber(lines) },
        { header: "With GST", align: "right", cell: ({ netCents, gstCents }) => <Money cents={netCents + gstCents} /> },
      ]}
    />
  );
}
