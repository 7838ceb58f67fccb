"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { TextareaField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import type { DsRecord } from "@/lib/registry/model";
import { readDs } from "@/server/actions/portfolio/domains";

interface Props {
  /** The domain, whose name is part of each digest. */
  name: string;
  onRead: (records: DsRecord[]) => void;
}

function PasteForm({ name, onRead }: Props): ReactNode {
  const form = useActionForm({ initial: { text: "" }, action: ({ text }) => readDs({ name, text }), onDone: onRead });
  return (
    <Form form={form} label="Paste records">
      <TextareaField
        name="text"
        label="Records"
        rows={7}
        hint={`As dig prints them, such as from dig ${name} DNSKEY.`}
        className="[&>textarea]:font-mono"
      />
      <FormError />
      <DialogButtons>
        <SubmitButton>Add to the list</SubmitButton>
      </DialogButtons>
    </Form>
  );
}

export function DsPaste({ name, onRead }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog
      wide
      title="Paste DS or DNSKEY records"
      description="A DS record is worked out for each key-signing key. Nothing is sent to the registry yet."
      trigger={<Button size="sm">Paste DS or DNSKEY</Button>}
      open={open}
      onOpenChange={setOpen}
    >
      <PasteForm
        name={name}
        onRead={(records) => {
          onRead(records);
          setOpen(false);
        }}
      />
    </Dialog>
  );
}
