"use client";

import { type ReactNode, useState } from "react";
import { Figures } from "@/components/bulk/actions/figures";
import { useJob } from "@/components/platform/use-job";
import { Card } from "@/components/ui/card";
import { callAction } from "@/components/ui/form/call-action";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { Table } from "@/components/ui/table";
import { TakeFocus } from "@/components/ui/take-focus";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import type { RowClass } from "@/lib/reconciliation/statements/fields";
import type { StatementPreview } from "@/lib/reconciliation/statements/import-statement";
import { bringIn, preview } from "@/server/actions/reconciliation/statements";
import { formatDay } from "./format-day";
import { LooseRows } from "./loose-rows";

export interface Previewed {
  input: Parameters<typeof bringIn>[0];
  found: StatementPreview;
}

export function StatementPreviewCard({
  input,
  found,
  onRevised,
  onImported,
}: Previewed & { onRevised(previewed: Previewed): void; onImported(result: StatementPreview): void }): ReactNode {
  const importing = useJob("It carries on if you leave. If it is stopped, nothing is imported.");
  const rereading = useJob("Nothing is changed yet.");
  const shown = { added: found.added, addedCents: found.addedCents };
  const form = useActionForm({
    initial: { covers: found.covers },
    action: async ({ covers }) => importing.follow(await bringIn({ ...input, covers, shown })),
    onDone: onImported,
  });
  const [revising, setRevising] = useState(false);
  const [refusal, setRefusal] = useState<string>();
  async function classRow(row: number, as: RowClass): Promise<void> {
    if (revising) return;
    setRevising(true);
    const revised = { ...input, rows: { ...input.rows, [row]: as } };
    const outcome = await rereading.follow(await callAction(preview, revised));
    const problem = outcome.ok ? outcome.result.problems[0] : outcome.message;
    setRefusal(problem);
    if (outcome.ok && !problem) onRevised({ input: revised, found: outcome.result });
    setRevising(false);
  }
  const { problems, notes, lines, cents, added, known, sample, loose = [] } = found;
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
                  cell: ({ unicodeName }) => <span className="wrap-anywhere">{unicodeName || "None"}</span>,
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
          {lines > sample.length && <p className="text-muted">These are the first {sample.length}.</p>}
          {loose.length > 0 && <LooseRows rows={loose} onClass={(row, as) => void classRow(row, as)} />}
          {rereading.progress}
          {refusal && <Notice tone="danger">{refusal}</Notice>}
          <div className="space-y-2">
            <h3 className="font-medium">The days that it covers</h3>
            <p className="text-muted">
              A charge of yours on these days that has no line becomes an exception. Other days wait for their own
              statement.
            </p>
            <div className="grid gap-4 sm:max-w-md sm:grid-cols-2">
              <TextField name="covers.from" label="First day" type="date" />
              <TextField name="covers.to" label="Last day" type="date" />
            </div>
          </div>
          {importing.progress}
          <FormError />
          <SubmitButton disabled={revising}>Import {spellCount(added, "new line")}</SubmitButton>
        </Form>
      </TakeFocus>
    </Card>
  );
}
