"use client";

import { type ReactNode, useState } from "react";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/input";
import type { Layout } from "@/lib/platform/files/find-layout";

interface Props {
  layout: Pick<Layout<string>, "sheet" | "otherSheets">;
  /** The message of an error that this throws is shown. */
  onSheet(name: string): Promise<void>;
}

/** Nothing, unless the file has more than one sheet. */
export function SheetChooser({ layout, onSheet }: Props): ReactNode {
  const [error, setError] = useState<string>();
  if (layout.otherSheets.length === 0) return null;
  const sheets = [layout.sheet, ...layout.otherSheets.map(({ name }) => name)].sort();
  return (
    <Field label="Sheet" error={error} className="sm:max-w-xs">
      {(control) => (
        <Select
          {...control}
          options={sheets.map((name) => ({ value: name, label: name }))}
          value={layout.sheet}
          onChange={({ target }) => void onSheet(target.value).catch((failure: Error) => setError(failure.message))}
        />
      )}
    </Field>
  );
}
