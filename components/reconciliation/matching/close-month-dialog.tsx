"use client";

import { Lock } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";
import { spellMonth } from "@/lib/platform/months";
import type { Reconciliation } from "@/lib/reconciliation/matching/read-reconciliation";
import { close } from "@/server/actions/reconciliation/matching";

type Props = Pick<Reconciliation, "bridge" | "comparison"> & { connectionId: string; month: string };

export function CloseMonthDialog(props: Props): ReactNode {
  return (
    <Dialog
      title={`Close ${spellMonth(props.month)}?`}
      description="Its lines and settlements will never change, and it cannot be opened again. Whatever arrives later shows in the next open month."
      trigger={
        <Button variant="primary" icon={Lock}>
          Close month
        </Button>
      }
    >
      <CloseForm {...props} />
    </Dialog>
  );
}

function CloseForm({ connectionId, month, bridge, comparison }: Props): ReactNode {
  const router = useRouter();
  const form = useActionForm({ initial: { connectionId, month }, action: close, onDone: () => router.refresh() });
  return (
    <Form form={form} label="Close the month">
      <p>
        The registry billed {formatCents(bridge.registryCents)}, and customers were charged{" "}
        {formatCents(bridge.oursCents)}, both without GST.
      </p>
      {comparison && comparison.differenceCents !== 0 && (
        <Notice tone="warning">
          The invoice total that was entered differs from the month’s lines by{" "}
          {formatCents(Math.abs(comparison.differenceCents))}.
        </Notice>
      )}
      <FormError />
      <DialogButtons>
        <SubmitButton>Close {spellMonth(month)}</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
