"use client";

import type { ReactNode } from "react";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteError } from "@/components/registry/operations/write-error";
import { DialogButtons } from "@/components/ui/dialog";
import { Form, SubmitButton } from "@/components/ui/form/form";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Outcome } from "@/server/outcome";
import { WriteResult } from "./write-result";

interface Props {
  name: string;
  action: (input: { key: string; name: string }) => Promise<Outcome<OperationView>>;
  label: string;
  doneTitle: string;
  codeLabel?: string;
  children?: ReactNode;
}

/** A write to a domain that needs nothing but a yes. */
export function ConfirmWrite({ name, action, label, doneTitle, codeLabel, children }: Props): ReactNode {
  const { form, accepted, refused } = useWriteForm({ initial: { name }, action });
  if (accepted) return <WriteResult operation={accepted} doneTitle={doneTitle} codeLabel={codeLabel} />;
  return (
    <Form form={form} label={label}>
      {children}
      <WriteError refused={refused} />
      <DialogButtons close="Not now">
        <SubmitButton>{label}</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
