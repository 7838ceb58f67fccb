"use client";

import type { ReactNode } from "react";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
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
  const write = useWriteForm({ initial: { name }, action });
  if (write.accepted) return <WriteResult operation={write.accepted} doneTitle={doneTitle} codeLabel={codeLabel} />;
  return (
    <WriteDialogForm write={write} label={label} close="Not now">
      {children}
    </WriteDialogForm>
  );
}
