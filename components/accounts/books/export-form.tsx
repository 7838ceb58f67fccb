"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useJob } from "@/components/platform/use-job";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import type { XeroExportKind } from "@/lib/platform/database";
import { makeExport } from "@/server/actions/reconciliation/xero";

/** Give it a new React key for each batch, since its own key stands for one. */
export function ExportForm({ kind, today }: { kind: XeroExportKind; today: string }): ReactNode {
  const router = useRouter();
  const { follow, progress } = useJob("It carries on if you leave. If it is stopped, no batch is made.");
  const form = useActionForm({
    initial: { kind, from: "", to: today, again: false },
    action: async (values) => follow(await makeExport(values)),
    onDone: ({ id }) => router.push(`/billing/export?batch=${id}`),
  });
  return (
    <Form form={form} label={`Export ${kind}`}>
      <div className="grid grid-cols-2 gap-3">
        <TextField name="from" label="From" optional type="date" />
        <TextField name="to" label="To" type="date" />
      </div>
      <CheckboxField name="again" label="Include what has been exported before" hint="Xero may then hold it twice." />
      {progress}
      <FormError />
      <SubmitButton variant={kind === "sales" ? "primary" : "secondary"}>Export {kind}</SubmitButton>
    </Form>
  );
}
