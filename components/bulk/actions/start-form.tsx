"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useTransition } from "react";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { start } from "@/server/actions/bulk/actions";

interface Props {
  jobId: string;
  reason: string;
  label: string;
  danger: boolean;
  /** Other buttons. */
  children: ReactNode;
}

export function StartForm({ jobId, reason, label, danger, children }: Props): ReactNode {
  const router = useRouter();
  const [refreshing, startRefreshing] = useTransition();
  const form = useActionForm({
    initial: { jobId, reason },
    action: start,
    onDone: () =>
      startRefreshing(() => {
        // The preview's tabs empty as the job runs.
        router.replace(`/bulk/${jobId}`);
        router.refresh();
      }),
  });
  return (
    <Form form={form} label="Start">
      <TextField
        name="reason"
        label="Reason"
        hint="Kept in the audit log, and sent to the registry with each change."
      />
      <FormError />
      <div className="flex flex-wrap gap-2">
        <SubmitButton variant={danger ? "danger" : "primary"} busy={form.pending || refreshing}>
          {label}
        </SubmitButton>
        {children}
      </div>
    </Form>
  );
}
