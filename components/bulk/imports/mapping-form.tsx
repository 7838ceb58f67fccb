"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Disclosure } from "@/components/ui/disclosure";
import { SheetChooser } from "@/components/ui/files/sheet-chooser";
import { SelectField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import { fieldsOf, type ImportField, type ImportKind } from "@/lib/bulk/imports/fields";
import { columnLetter } from "@/lib/platform/files/cells";
import type { Layout } from "@/lib/platform/files/find-layout";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { preview } from "@/server/actions/bulk/imports";

interface Props {
  kind: ImportKind;
  upload: Uploaded;
  layout: Layout<ImportField>;
  onSheet(name: string): Promise<void>;
  onBack(): void;
}

const NONE = -1;
/** A heading that is repeated, until the user says which column is meant. */
const UNDECIDED = -2;

const usual: Record<ImportKind, ImportField[]> = {
  domains: ["domain", "udai", "expiry", "name", "reference", "email"],
  customers: ["name", "reference", "email", "phone", "line1", "line2", "city", "postcode", "country"],
};

export function MappingForm({ kind, upload, layout, onSheet, onBack }: Props): ReactNode {
  const router = useRouter();
  const fields = fieldsOf(kind);
  const keys = Object.keys(fields) as ImportField[];
  const form = useActionForm({
    initial: {
      mapping: Object.fromEntries(
        keys.map((key) => [key, layout.mapping[key] ?? (layout.repeated[key] ? UNDECIDED : NONE)]),
      ),
    },
    action({ mapping }) {
      const decided = Object.entries(mapping).filter(([, column]) => column !== UNDECIDED);
      const columns = Object.fromEntries(decided.map(([key, column]) => [key, column === NONE ? null : column]));
      return preview({ kind, uploadId: upload.id, sheet: layout.sheet, mapping: columns });
    },
    onDone: ({ id }) => router.push(`/import/${id}`),
  });

  const columns = layout.headers.flatMap((heading, value) =>
    heading || layout.sample.some((cells) => cells[value])
      ? { value, label: `${columnLetter(value)}: ${heading || "no heading"}` }
      : [],
  );
  const choosers = (shown: ImportField[]): ReactNode => (
    <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-3">
      {shown.map((key) => {
        const sample = layout.sample.flatMap((cells) => cells[form.values.mapping[key] ?? NONE] || []).join(", ");
        return (
          <SelectField
            key={key}
            name={`mapping.${key}`}
            label={fields[key].label.replace(/^./, (first) => first.toUpperCase())}
            hint={sample && <span className="block truncate">{sample}</span>}
            options={[
              ...(layout.repeated[key] ? [{ value: UNDECIDED, label: "Choose which column" }] : []),
              { value: NONE, label: "Not in this file" },
              ...columns,
            ]}
          />
        );
      })}
    </div>
  );
  const isShown = (key: ImportField): boolean =>
    usual[kind].includes(key) || key in layout.mapping || key in layout.repeated;
  const others = keys.filter((key) => !isShown(key));

  return (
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
          {layout.notes.length > 0 && <Notice>{layout.notes.join(" ")}</Notice>}
          <SheetChooser layout={layout} onSheet={onSheet} />
          {choosers(keys.filter(isShown))}
          {others.length > 0 && (
            <Disclosure
              summary="More fields"
              open={others.some((key) => form.values.mapping[key] !== NONE) || undefined}
            >
              {choosers(others)}
            </Disclosure>
          )}
          <FormError />
          <div className="flex flex-wrap gap-2">
            <SubmitButton>Preview</SubmitButton>
            <Button onClick={onBack}>Choose another file</Button>
          </div>
        </Form>
      </TakeFocus>
    </Card>
  );
}
