"use client";

import { type ReactNode, useState } from "react";
import { useJob } from "@/components/platform/use-job";
import { Disclosure } from "@/components/ui/disclosure";
import { type ChosenFile, MappingCard, NONE } from "@/components/ui/files/mapping-card";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { SelectField } from "@/components/ui/form/fields";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { type ReadingChoices, statementFieldNames, statementFields } from "@/lib/reconciliation/statements/fields";
import type { Inspection, StatementPreview } from "@/lib/reconciliation/statements/import-statement";
import { preview } from "@/server/actions/reconciliation/statements";
import type { Outcome } from "@/server/outcome";
import { type Previewed, StatementPreviewCard } from "./statement-preview-card";

interface Props extends ChosenFile {
  connectionId: string;
  inspection: Inspection;
  onImported(result: StatementPreview): void;
}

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

export function StatementForm({ connectionId, inspection, onImported, ...file }: Props): ReactNode {
  const { layout, choices, remembered } = inspection;
  const [previewed, setPreviewed] = useState<Previewed & { values: object }>();
  const { follow, progress } = useJob("Nothing is changed yet.");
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
    async action(values): Promise<Outcome<StatementPreview>> {
      const shown: object = form.values;
      const mapping = Object.fromEntries(Object.entries(values.mapping).filter(([, column]) => column !== NONE));
      const rows = previewed?.found.problems.length === 0 ? previewed.input.rows : undefined;
      const input = { ...values, mapping, rows, connectionId, uploadId: file.upload.id, sheet: layout.sheet };
      setPreviewed(undefined);
      const outcome = await follow(await preview(input));
      if (outcome.ok) setPreviewed({ input, found: outcome.result, values: shown });
      return outcome;
    },
  });
  // Any change to the form withdraws the preview, so what is imported is always what was shown.
  const current = previewed?.values === form.values ? previewed : undefined;
  const importable = current?.found.problems.length === 0;

  const notes = [...layout.notes, ...(remembered ? ["The columns and choices are those of the last statement."] : [])];
  const unusual = habits.some(
    ({ name, options }) => form.values[name as keyof typeof form.values] !== Object.keys(options)[0],
  );

  return (
    <>
      <MappingCard {...file} form={form} layout={{ ...layout, notes }} fields={statementFields} previewed={importable}>
        <ChoiceField name="gst" label="The amounts are" options={gstOptions} />
        <Disclosure
          summary="How it is written"
          open={
            unusual || previewed?.found.problems.some((problem) => problem.includes("How it is written")) || undefined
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
        {progress}
      </MappingCard>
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
