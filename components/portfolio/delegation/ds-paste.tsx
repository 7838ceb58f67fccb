"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { TextareaField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import type { DsRecord } from "@/lib/registry/model";
import { readDs } from "@/server/actions/portfolio/domains";

interface Props {
  /** The domain, whose name is part of each digest. */
  name: string;
  onRead: (records: DsRecord[]) => void;
}

export function DsPaste({ name, onRead }: Props): ReactNode {
  return (
    <FormDialog
      wide
      title="Paste DS or DNSKEY records"
      description="A DS record is worked out for each key-signing key. Nothing is sent to the registry yet."
      trigger={<Button size="sm">Paste DS or DNSKEY</Button>}
      label="Paste records"
      initial={{ text: "" }}
      action={({ text }) => readDs({ name, text })}
      onDone={onRead}
      submit="Add to the list"
    >
      <TextareaField
        name="text"
        label="Records"
        rows={7}
        hint={`As dig prints them, such as from dig ${name} DNSKEY.`}
        className="[&>textarea]:font-mono"
      />
    </FormDialog>
  );
}
