"use client";

import type { ReactNode } from "react";
import { bringIn } from "@/app/(staff)/billing/statements/actions";
import { Figures } from "@/components/bulk/figures";
import { Form, FormError, SubmitButton } from "@/components/form/form";
import { useActionForm } from "@/components/form/use-action-form";
import { Card } from "@/components/ui/card";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { Table } from "@/components/ui/table";
import { TakeFocus } from "@/components/ui/take-focus";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import type { StatementPreview } from "@/lib/statements/import-statement";
import { formatDay } from "./format-day";

export interface Previewed {
  input: Parameters<typeof bringIn>[0];
  found: StatementPreview;
}

export function StatementPreviewCard({
  input,
  found,
  onImported,
}: Previewed & { onImported(result: StatementPreview): void }): ReactNode {
  const form = useActionForm({ initial: {}, action: () => bringIn(input), onDone: onImported });
  const { problems, notes, lines, cents, added, known, sample } = found;
  if (problems.length > 0) {
    return (
      <TakeFocus>
        <Notice tone="danger" title="Nothing can be imported until this is put right">
          <ul className="list-disc space-y-1 pl-4">
            {problems.map((problem) => (
              <li key={problem}>{problem}</li>
            ))}
          </ul>
        </Notice>
      </TakeFocus>
    );
  }
  return (
    <Card
      title="Preview"
      description={`${spellCount(lines, "line")}, from ${formatDay(found.firstDay)} to ${formatDay(found.lastDay)}. ${notes.join(" ")}`}
    >
      <TakeFocus>
        <Form form={form} label="Import the statement">
          <Figures
            figures={{ "Total without GST": formatCents(cents), "New lines": added, "In the ledger already": known }}
          />
          <div className="overflow-hidden rounded-lg border">
            <Table
              label="The first lines"
              rows={sample.map((line, index) => ({ ...line, index }))}
              rowKey={({ index }) => index}
              columns={[
                { header: "Date", cell: ({ day }) => formatDay(day) },
                {
                  header: "Domain",
                  cell: ({ domainName }) => <span className="wrap-anywhere">{domainName || "None"}</span>,
                },
                {
                  header: "For",
                  from: "sm",
                  cell: ({ description }) => <span className="wrap-anywhere">{description}</span>,
                },
                { header: "Net", align: "right", cell: (line) => <Money cents={line.cents} /> },
              ]}
            />
          </div>
          <p className="text-muted">
            {lines > sample.length && `These are the first ${sample.length}. `}A line cannot be taken out of the ledger
            once it is in.
          </p>
          <FormError />
          <SubmitButton>Import {spellCount(added, "new line")}</SubmitButton>
        </Form>
      </TakeFocus>
    </Card>
  );
}
