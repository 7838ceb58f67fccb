"use client";

import { Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { OverrideField } from "@/lib/registry/zones/get-zone";
import { override } from "@/server/actions/registry/zones";

export function OverrideDialog({
  zone,
  title,
  fields,
}: {
  zone: string;
  title: string;
  fields: OverrideField[];
}): ReactNode {
  const typed = Object.fromEntries(fields.map((field) => [field.name, field.typed]));
  return (
    <FormDialog
      title={`Override: ${title}`}
      description="This changes what Rehita offers, checks and expects. It changes nothing at the registry, which still has the last word."
      trigger={
        <Button size="sm" icon={Pencil} aria-label={`Override: ${title}`}>
          Override
        </Button>
      }
      initial={{ zone, typed }}
      was={typed}
      action={override}
      submit="Save overrides"
    >
      {fields.map(({ name, label, hint }) => (
        <TextField key={name} name={`typed.${name}`} {...{ label, hint }} {...verbatim} />
      ))}
    </FormDialog>
  );
}
