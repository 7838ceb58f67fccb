"use client";

import { type ReactNode, useState } from "react";
import { Field, type FieldProps } from "@/components/ui/field";
import { useField } from "@/components/ui/form/form";

/** Three of these, as base64, fit in one form. */
const MAX_BYTES = 200_000;

async function base64Of(file: File): Promise<string> {
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
}

/** Small files, which travel inside the form as base64, with commas between them. */
export function FileField(props: FieldProps & { name: string; multiple?: boolean; files?: string }): ReactNode {
  const { name, multiple, files: what = "Key and certificate files", ...field } = props;
  const { error, set } = useField<string>(name);
  const [refusal, setRefusal] = useState<string>();

  async function read(input: HTMLInputElement): Promise<void> {
    const files = [...(input.files ?? [])];
    const tooLarge = files.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES;
    const texts = tooLarge ? undefined : await Promise.all(files.map(base64Of)).catch(() => undefined);
    const usable = texts?.every(Boolean) ? texts : undefined;
    if (!usable) input.value = "";
    const why = tooLarge ? `${what} are limited to 200 kB.` : "That file is empty, or cannot be read.";
    setRefusal(usable ? undefined : why);
    set(usable?.join(",") ?? "");
  }

  return (
    <Field {...field} error={refusal ?? error}>
      {(control) => (
        <input
          {...control}
          type="file"
          multiple={multiple}
          data-field={name}
          onChange={(event) => void read(event.target)}
          className="w-full rounded-md text-muted file:mr-3 file:h-9 file:rounded-md file:border file:border-line-strong file:bg-surface file:px-3.5 file:font-medium file:text-ink hover:file:bg-hover"
        />
      )}
    </Field>
  );
}
