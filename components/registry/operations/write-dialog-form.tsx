import type { ReactNode } from "react";
import { DialogButtons } from "@/components/ui/dialog";
import { Form, SubmitButton } from "@/components/ui/form/form";
import type { WriteForm } from "./use-write-form";
import { WriteError } from "./write-error";

interface Props {
  write: WriteForm<unknown> & { refreshing?: boolean };
  label: string;
  /** The button's words, if they are not the label. */
  submit?: string;
  close?: string;
  danger?: boolean;
  children?: ReactNode;
}

/** A dialog's form for a write to the registry: its fields, then any refusal, then its buttons. */
export function WriteDialogForm({ write, label, submit = label, close, danger, children }: Props): ReactNode {
  return (
    <Form form={write.form} label={label}>
      {children}
      <WriteError refused={write.refused} />
      <DialogButtons close={close}>
        <SubmitButton variant={danger ? "danger" : "primary"} disabled={write.refreshing}>
          {submit}
        </SubmitButton>
      </DialogButtons>
    </Form>
  );
}
