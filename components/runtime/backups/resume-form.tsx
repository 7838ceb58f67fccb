"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import type { Checklist } from "@/lib/runtime/backups/resume";
import { resumeWork } from "@/server/actions/runtime/restore";

export function ResumeForm({ checklist, unfinished }: { checklist: Checklist; unfinished: boolean }): ReactNode {
  const router = useRouter();
  const { next, restoredAt } = checklist;
  // The numbers start blank, so that nobody accepts the backup's without looking.
  const form = useActionForm({
    initial: {
      nextInvoice: "",
      nextCreditNote: "",
      nextBatch: "",
      anyway: false,
      restoredAt: restoredAt.toISOString(),
    },
    action: resumeWork,
    onDone: () => router.refresh(),
  });
  const hint = (number: number): string => `${number}, if none went out after the backup.`;
  return (
    <Form form={form} label="Resume work">
      <div className="grid gap-4 sm:grid-cols-3">
        <TextField name="nextInvoice" label="Next invoice" hint={hint(next.nextInvoice)} />
        <TextField name="nextCreditNote" label="Next credit note" hint={hint(next.nextCreditNote)} />
        <TextField name="nextBatch" label="Next Xero batch" hint={hint(next.nextBatch)} />
      </div>
      {unfinished && (
        <CheckboxField
          name="anyway"
          label="Resume without the steps that are not done"
          hint="For a registry that cannot be reached. The audit log will say so."
        />
      )}
      <FormError />
      <div>
        <SubmitButton>Set the numbers and resume</SubmitButton>
      </div>
    </Form>
  );
}
