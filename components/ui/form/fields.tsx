"use client";

import type { ComponentProps, ReactNode } from "react";
import { CheckField } from "@/components/ui/check-field";
import { Field, FieldError, type FieldProps } from "@/components/ui/field";
import { Input, type Option, Select, Textarea } from "@/components/ui/input";
import { useField } from "./form";

/** `name` is a dotted path into the form's values, and into the action's field errors. */
type Named<Extra = unknown> = FieldProps & { name: string } & Extra;

export function TextField(props: Named<ComponentProps<"input">>): ReactNode {
  const { name, label, hint, optional, hideLabel, className, ...input } = props;
  const { value, error, set } = useField<string | undefined>(name);
  return (
    <Field {...{ label, hint, optional, hideLabel, className, error }}>
      {(control) => (
        <Input
          autoComplete="off"
          {...input}
          {...control}
          data-field={name}
          value={value ?? ""}
          onChange={(event) => set(event.target.value)}
        />
      )}
    </Field>
  );
}

export function TextareaField({ name, rows, ...field }: Named<{ rows?: number }>): ReactNode {
  const { value, error, set } = useField<string | undefined>(name);
  return (
    <Field {...field} error={error}>
      {(control) => (
        <Textarea
          {...control}
          rows={rows}
          data-field={name}
          value={value ?? ""}
          onChange={(event) => set(event.target.value)}
        />
      )}
    </Field>
  );
}

/** Keeps the chosen option's value as it was given, so a number stays a number. */
export function SelectField({
  name,
  options,
  ...field
}: Named<{ options: readonly Option<string | number>[] }>): ReactNode {
  const { value, error, set } = useField<string | number | undefined>(name);
  return (
    <Field {...field} error={error}>
      {(control) => (
        <Select
          {...control}
          data-field={name}
          options={options}
          value={value ?? ""}
          onChange={(event) => set(options[event.target.selectedIndex]?.value)}
        />
      )}
    </Field>
  );
}

export function CheckboxField({ name, label, hint }: Named): ReactNode {
  const { value, error, set } = useField<boolean | undefined>(name);
  return (
    <CheckField
      {...{ label, hint, error }}
      data-field={name}
      checked={value ?? false}
      onChange={(event) => set(event.target.checked)}
    />
  );
}

/** The error of a list or group as a whole, such as too many name servers. */
export function GroupError({ name }: { name: string }): ReactNode {
  const { error } = useField(name);
  return (
    <div data-field={name} data-error={error ? "" : undefined} tabIndex={-1} className="outline-none empty:hidden">
      {error && <FieldError>{error}</FieldError>}
    </div>
  );
}
