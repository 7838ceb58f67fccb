"use client";

import { type ReactNode, useState } from "react";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { useField } from "@/components/ui/form/form";
import { useSearch } from "@/components/ui/form/use-search";
import type { HandleSummary } from "@/lib/portfolio/handles/search-handles";
import { holderName } from "@/lib/registry/contacts/holder";

/** Holds a handle's id at `name`. Until something is typed, it lists the handles of `customerId`. */
export function HandlePicker({
  name,
  label,
  customerId,
  zone,
}: {
  name: string;
  label: string;
  customerId?: string;
  /** Only the handles of its registry are offered. */
  zone?: string;
}): ReactNode {
  const { value, error, set } = useField<string>(name);
  const [chosen, setChosen] = useState<string>();
  const { found, ...search } = useSearch<HandleSummary>(
    "/api/handles",
    { customerId, zone },
    "No handle found. Search by name, email or id.",
  );
  return (
    <div data-field={name}>
      <Field label={label} hideLabel error={error}>
        {(control) => (
          <Combobox
            {...control}
            {...search}
            chosen={value ? (chosen ?? value) : undefined}
            placeholder="Choose a handle"
            searchLabel="Search handles"
            options={found.map(({ handleId, contact }) => ({
              value: handleId,
              label: holderName(contact),
              detail: [handleId, contact.email, contact.privacy && "private"].filter(Boolean).join(" · "),
            }))}
            onChoose={(option) => {
              set(option.value);
              setChosen(`${option.label} (${option.value})`);
            }}
          />
        )}
      </Field>
    </div>
  );
}
