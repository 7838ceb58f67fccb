"use client";

import { type ReactNode, useId } from "react";
import { FieldError } from "@/components/ui/field";
import { Checkbox, type Option } from "@/components/ui/input";
import { useField } from "./form";

interface Props {
  name: string;
  label: string;
  options: (Option & { hint?: string })[];
}

/** Radio buttons, for a choice whose options each need explaining. */
export function ChoiceField({ name, label, options }: Props): ReactNode {
  const { value, error, set } = useField<string | undefined>(name);
  const id = useId();
  return (
    <fieldset
      role="radiogroup"
      data-field={name}
      data-error={error && ""}
      tabIndex={-1}
      aria-describedby={error && id}
      className="space-y-2.5 outline-none"
    >
      <legend className="font-medium">{label}</legend>
      {options.map((option) => (
        <Checkbox
          key={option.value}
          type="radio"
          name={id}
          label={option.label}
          hint={option.hint}
          checked={value === option.value}
          onChange={() => set(option.value)}
        />
      ))}
      {error && <FieldError id={id}>{error}</FieldError>}
    </fieldset>
  );
}
