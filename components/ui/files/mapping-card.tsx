"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Disclosure } from "@/components/ui/disclosure";
import { Field } from "@/components/ui/field";
import { SelectField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import type { FormState } from "@/components/ui/form/use-action-form";
import { Select } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import { columnLetter } from "@/lib/platform/files/cells";
import type { Fields } from "@/lib/platform/files/columns";
import type { Layout } from "@/lib/platform/files/find-layout";
import type { Uploaded } from "@/lib/platform/files/uploads";

export const NONE = -1;
/** A heading that is repeated, until the user says which column is meant. */
export const UNDECIDED = -2;

export interface ChosenFile {
  upload: Uploaded;
  /** The message of an error that this throws is shown. */
  onSheet: (name: string) => Promise<void>;
  onBack: () => void;
}

interface Props<Key extends string> extends ChosenFile {
  form: FormState<{ mapping: Record<string, number> }>;
  layout: Layout<Key>;
  fields: Fields<Key>;
  /** Those to put under "More fields". */
  rare?: Key[];
  /** Another button on the page is now the main one. */
  previewed?: boolean;
  /** Further choices. */
  children?: ReactNode;
}

/** The form that says which column of a file holds what. */
export function MappingCard<Key extends string>(props: Props<Key>): ReactNode {
  const { form, upload, layout, fields, rare = [], previewed, children, onSheet, onBack } = props;
  const { mapping } = form.values;
  const [opened] = useState(mapping);
  const [sheetError, setSheetError] = useState<string>();
  const sheets = [layout.sheet, ...layout.otherSheets.map(({ name }) => name)].sort();
  const columns = layout.headers.flatMap((heading, value) =>
    heading || layout.sample.some((cells) => cells[value])
      ? { value, label: `${columnLetter(value)}: ${heading || "no heading"}` }
      : [],
  );
  const choosers = (keys: Key[]): ReactNode => (
    <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-3 xl:grid-cols-4">
      {keys.map((key) => {
        const sample = layout.sample.flatMap((cells) => cells[mapping[key] ?? NONE] || []).join(" · ");
        return (
          <SelectField
            key={key}
            name={`mapping.${key}`}
            label={fields[key].label.replace(/^./, (first) => first.toUpperCase())}
            hint={sample && <span className="block truncate">{sample}</span>}
            options={[
              ...(opened[key] === UNDECIDED ? [{ value: UNDECIDED, label: "Choose which column" }] : []),
              { value: NONE, label: fields[key].required ? "Choose a column" : "Not in this file" },
              ...columns,
            ]}
          />
        );
      })}
    </div>
  );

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
          {sheets.length > 1 && (
            <Field label="Sheet" error={sheetError} className="sm:max-w-xs">
              {(control) => (
                <Select
                  {...control}
                  options={sheets.map((name) => ({ value: name, label: name }))}
                  value={layout.sheet}
                  onChange={({ target }) =>
                    void onSheet(target.value).catch(({ message }: Error) => setSheetError(message))
                  }
                />
              )}
            </Field>
          )}
          {choosers((Object.keys(fields) as Key[]).filter((key) => !rare.includes(key)))}
          {rare.length > 0 && (
            <Disclosure summary="More fields" open={rare.some((key) => mapping[key] !== NONE) || undefined}>
              {choosers(rare)}
            </Disclosure>
          )}
          {children}
          <FormError />
          <div className="flex flex-wrap gap-2">
            <SubmitButton variant={previewed ? "secondary" : "primary"}>Preview</SubmitButton>
            <Button onClick={onBack}>Choose another file</Button>
          </div>
        </Form>
      </TakeFocus>
    </Card>
  );
}
