"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Disclosure } from "@/components/ui/disclosure";
import { SheetChooser } from "@/components/ui/files/sheet-chooser";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { SelectField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import { columnLetter } from "@/lib/platform/files/cells";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { type ReadingChoices, statementFieldNames, statementFields } from "@/lib/reconciliation/statements/fields";
import type { Inspection, StatementPreview } from "@/lib/reconciliation/statements/import-statement";
import { preview } from "@/server/actions/reconciliation/statements";
import { type Previewed, StatementPreviewCard } from "./statement-preview-card";

interface Props {
  connectionId: string;
  upload: Uploaded;
  inspection: Inspection;
  onSheet(name: string): Promise<void>;
  onBack(): void;
  onImported(result: StatementPreview): void;
}

const NONE = -1;

const gstOptions = [
  { value: "without", label: "Without GST" },
  { value: "with", label: "With GST", hint: "It is taken out, at the rate of each line’s day or by the GST column." },
];

const habits: { name: string; label: string; options: Record<string, string> }[] = [
  {
    name: "decimals",
    label: "Decimal mark",
    options: { auto: "As the file shows", point: "A point: 1,234.50", comma: "A comma: 1.234,50" },
  },
  {
    name: "dates",
    label: "Order of dates",
    options: { auto: "As the file shows", dayFirst: "Day first: 31/03/2027", monthFirst: "Month first: 03/31/2027" },
  },
  { name: "charges", label: "Charges are", options: { positive: "Positive", negative: "Negative" } },
  { name: "terms", label: "Terms are", options: { auto: "As the file says", months: "In months", years: "In years" } },
];

export function StatementForm({ connectionId, upload, inspection, onSheet, onBack, onImported }: Props): ReactNode {
  const { layout, choices, remembered } = inspection;
  const [previewed, setPreviewed] = useState<Previewed & { values: object }>();
  const form = useActionForm({
    initial: {
      // The action refuses it until one is chosen.
      gst: choices.gst as ReadingChoices["gst"],
      decimals: choices.decimals ?? "auto",
      dates: choices.dates ?? "auto",
      charges: choices.charges ?? "positive",
      terms: choices.terms ?? "auto",
      mapping: Object.fromEntries(statementFieldNames.map((key) => [key, choices.mapping?.[key] ?? NONE])),
    },
    async action(values): ReturnType<typeof preview> {
      const shown: object = form.values;
      const mapping = Object.fromEntries(Object.entries(values.mapping).filter(([, column]) => column !== NONE));
      const rows = previewed?.found.problems.length === 0 ? previewed.input.rows : undefined;
      const input = { ...values, mapping, rows, connectionId, uploadId: upload.id, sheet: layout.sheet };
      setPreviewed(undefined);
      const outcome = await preview(input);
      if (outcome.ok) setPreviewed({ input, found: outcome.result, values: shown });
      return outcome;
    },
  });
  // Any change to the form withdraws the preview, so what is imported is always what was shown.
  const current = previewed?.values === form.values ? previewed : undefined;
  const importable = current?.found.problems.length === 0;

  const columns = layout.headers.flatMap((heading, value) =>
    heading || layout.sample.some((cells) => cells[value])
      ? { value, label: `${columnLetter(value)}: ${heading || "no heading"}` }
      : [],
  );
  const notes = [...layout.notes, ...(remembered ? ["The columns and choices are those of the last statement."] : [])];
  const unusual = habits.some(
    ({ name, options }) => form.values[name as keyof typeof form.values] !== Object.keys(options)[0],
  );

  return (
    <>
      <Card
        title="Match the columns"
        description={
          <span className="wrap-anywhere">
            The header of {upload.name} is in row {layout.headerLine}.
          </span>
        }
      >
        <TakeFocus>
          <Form form={form} label="Match the columns">
            {notes.length > 0 && <Notice>{notes.join(" ")}</Notice>}
            <SheetChooser layout={layout} onSheet={onSheet} />
            <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-3 xl:grid-cols-4">
              {statementFieldNames.map((key) => {
                const { label, required } = statementFields[key];
                const sample = layout.sample
                  .flatMap((cells) => cells[form.values.mapping[key] ?? NONE] || [])
                  .join(" · ");
                return (
                  <SelectField
                    key={key}
                    name={`mapping.${key}`}
                    label={label.replace(/^./, (first) => first.toUpperCase())}
                    hint={sample && <span className="block truncate">{sample}</span>}
                    options={[{ value: NONE, label: required ? "Choose a column" : "Not in this file" }, ...columns]}
                  />
                );
              })}
            </div>
            <ChoiceField name="gst" label="The amounts are" options={gstOptions} />
            <Disclosure
              summary="How it is written"
              open={
                unusual ||
                previewed?.found.problems.some((problem) => problem.includes("How it is written")) ||
                undefined
              }
            >
              <div className="grid gap-4 sm:grid-cols-2 xl:grid-cols-4">
                {habits.map(({ name, label, options }) => (
                  <SelectField
                    key={name}
                    name={name}
                    label={label}
                    options={Object.entries(options).map(([value, words]) => ({ value, label: words }))}
                  />
                ))}
              </div>
            </Disclosure>
            <FormError />
            <div className="flex flex-wrap gap-2">
              <SubmitButton variant={importable ? "secondary" : "primary"}>Preview</SubmitButton>
              <Button onClick={onBack}>Choose another file</Button>
            </div>
          </Form>
        </TakeFocus>
      </Card>
      {current && (
        <StatementPreviewCard
          {...current}
          onRevised={(revised) => setPreviewed({ ...current, ...revised })}
          onImported={onImported}
        />
      )}
    </>
  );
}
