"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { spellCount } from "@/lib/platform/spell-count";
import { discard, start } from "@/server/actions/bulk/imports";

interface Props {
  id: string;
  kind: string;
}

export function DiscardImport({ id, kind }: Props): ReactNode {
  const router = useRouter();
  return (
    <ActionButton action={discard} input={{ id }} onDone={() => router.replace(`/import?kind=${kind}`)}>
      Discard
    </ActionButton>
  );
}

export function StartImport({ id, kind, label, differs }: Props & { label: string; differs: number }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    initial: { id, reason: "", update: false },
    action: start,
    onDone: () => router.refresh(),
  });
  return (
    <Form form={form} label="Start the import">
      {differs > 0 && (
        <CheckboxField
          name="update"
          label={`Update ${spellCount(differs, "customer")} from the file`}
          hint="A blank cell clears nothing. Contacts at the registry stay as they are."
        />
      )}
      <TextField name="reason" label="Reason" hint="For the audit log." className="max-w-md" />
      <FormError />
      <div className="flex flex-wrap gap-2">
        <SubmitButton>{label}</SubmitButton>
        <DiscardImport id={id} kind={kind} />
      </div>
    </Form>
  );
}
